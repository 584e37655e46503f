//! The machines to compile for.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable, SettingKind};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Target {
    X86_64,
    Aarch64,
    Riscv64,
}

/// The processor that every machine of a target can stand in for.
const BASELINE: &str = "generic";
const NATIVE: &str = "native";

/// Processors that Cranelift has no preset for, and their extensions beyond the baseline.
const PROCESSORS: &[(Target, &[&str], &[&str])] = &[
    (Target::Aarch64, &["cortex-a53", "cortex-a57", "cortex-a72"], &[]),
    (
        Target::Aarch64,
        &["apple-m1", "cortex-a55", "cortex-a76", "neoverse-n1", "neoverse-n2", "neoverse-v1"],
        &["has_lse", "has_fp16", "has_dotprod"],
    ),
    (Target::Riscv64, &["generic-rv64", "rva20u64", "sifive-u74"], &[]),
    (Target::Riscv64, &["rva22u64"], &["has_zba", "has_zbb", "has_zbs"]),
    (
        Target::Riscv64,
        &["rva23u64"],
        &["has_zba", "has_zbb", "has_zbs", "has_zcb", "has_zfa", "has_zicond"],
    ),
];

impl Target {
    pub const ALL: [Target; 3] = [Target::X86_64, Target::Aarch64, Target::Riscv64];

    /// The runtime, which is part of the compiler, builds for no other architecture.
    pub const HOST: Target = if cfg!(target_arch = "aarch64") {
        Target::Aarch64
    } else if cfg!(target_arch = "riscv64") {
        Target::Riscv64
    } else {
        Target::X86_64
    };

    pub const fn triple(self) -> &'static str {
        match self {
            Target::X86_64 => "x86_64-unknown-linux-gnu",
            Target::Aarch64 => "aarch64-unknown-linux-gnu",
            Target::Riscv64 => "riscv64gc-unknown-linux-gnu",
        }
    }

    /// The architecture's name for `cond-expand`.
    pub const fn feature(self) -> &'static str {
        match self {
            Target::X86_64 => "x86-64",
            Target::Aarch64 => "aarch64",
            Target::Riscv64 => "riscv64",
        }
    }

    /// The names that [`Options::processor`](crate::Options::processor) takes.
    pub fn processors(self) -> Vec<&'static str> {
        let mut names = vec![BASELINE];
        names.extend((self == Target::HOST).then_some(NATIVE));
        let rows = PROCESSORS.iter().filter(|row| row.0 == self);
        names.extend(rows.flat_map(|row| row.1));
        // The other back ends' presets are extensions, not processors.
        if self == Target::X86_64 {
            let presets = self.builder().iter().collect::<Vec<_>>().into_iter();
            names.extend(presets.filter(|it| it.kind == SettingKind::Preset).map(|it| it.name));
        }
        names
    }

    fn builder(self) -> isa::Builder {
        isa::lookup_by_name(self.triple()).expect("Cargo.toml enables each target's back end")
    }

    pub(crate) fn isa(
        self,
        processor: Option<&str>,
        verify: bool,
    ) -> Result<OwnedTargetIsa, String> {
        let mut flags = settings::builder();
        let choices = [
            // Cranelift's optimiser could keep a value in a register across a call, where neither the
            // collector nor a continuation would find it. The CPS passes do its work instead.
            ("opt_level", "none"),
            ("enable_pinned_reg", if self == Target::Riscv64 { "false" } else { "true" }),
            ("preserve_frame_pointers", "true"),
            ("is_pic", "true"),
            ("unwind_info", "false"),
            ("enable_verifier", if verify { "true" } else { "false" }),
        ];
        for (name, value) in choices {
            flags.set(name, value).map_err(|error| error.to_string())?;
        }

        let mut builder = self.builder();
        let mut extensions = if self == Target::Riscv64 { vec!["has_c"] } else { Vec::new() };
        match processor.unwrap_or(BASELINE) {
            BASELINE => {}
            NATIVE => cranelift_native::infer_native_flags(&mut builder)?,
            name => match PROCESSORS.iter().find(|row| row.0 == self && row.1.contains(&name)) {
                Some(row) => extensions.extend(row.2),
                None => extensions.push(name),
            },
        }
        for name in extensions {
            builder.enable(name).map_err(|error| error.to_string())?;
        }
        let flags = settings::Flags::new(flags);
        let isa = builder.finish(flags.clone()).map_err(|error| error.to_string())?;
        // Some of Cranelift's presets have AVX2 and forget AVX, which is the one that flonums use.
        let is_avx2 =
            |flag: &settings::Value| flag.name == "has_avx2" && flag.as_bool() == Some(true);
        if isa.isa_flags().iter().any(is_avx2) && builder.enable("has_avx").is_ok() {
            return builder.finish(flags).map_err(|error| error.to_string());
        }
        Ok(isa)
    }
}
