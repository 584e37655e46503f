//! The program tests, which `tests/programs.rs` describes.

use libtest_mimic::Failed;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const RUN_TIME_FAILURE: i32 = 70;
/// For other targets' runtimes, so that tests leave the user's cache alone.
pub const CACHE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/runtimes");

#[derive(Clone)]
pub struct Program {
    pub name: String,
    source: PathBuf,
    /// With other extensions, the files of its input and its expected results.
    expected: PathBuf,
}

pub fn all() -> Vec<Program> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let areas = entries(&root.join("tests/programs")).into_iter().map(|area| (area.clone(), area));
    let mut programs = Vec::new();
    for (sources, expectations) in
        areas.chain([(root.join("examples"), root.join("tests/examples"))])
    {
        for source in entries(&sources)
            .into_iter()
            .filter(|path| path.extension().is_some_and(|end| end == "scm"))
        {
            let expected = expectations.join(source.file_name().unwrap());
            let name = format!(
                "{}/{}",
                sources.file_name().unwrap().display(),
                source.file_stem().unwrap().display()
            );
            programs.push(Program { name, source, expected });
        }
    }
    programs
}

pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

impl Program {
    /// Builds it with these options, and runs it with each setting of `LEVERET_GC_STRESS`.
    pub fn check(
        &self,
        options: &[&str],
        stresses: &[&str],
        start: impl Fn(&Path) -> Command,
    ) -> Result<(), Failed> {
        let Program { source, expected, .. } = self;
        let scratch = tempfile::tempdir()?;
        let executable = scratch.path().join("program");
        let built = Command::new(env!("CARGO_BIN_EXE_leveret"))
            .current_dir(source.parent().unwrap())
            .env("LEVERET_CACHE", CACHE)
            .arg("build")
            .args(options)
            .arg("-o")
            .arg(&executable)
            .arg(source.file_name().unwrap())
            .output()?;
        if !built.status.success() {
            return Err(
                format!("it did not build:\n{}", String::from_utf8_lossy(&built.stderr)).into()
            );
        }

        let text = fs::read_to_string(source)?;
        let variables =
            text.lines().next().and_then(|line| line.strip_prefix(";; env: ")).unwrap_or_default();
        let error = fs::read_to_string(expected.with_extension("err")).ok();
        for stress in stresses {
            let folder = tempfile::tempdir()?;
            let ran = start(&executable)
                .current_dir(folder.path())
                .env("LEVERET_GC_STRESS", stress)
                .envs(variables.split_whitespace().filter_map(|setting| setting.split_once('=')))
                .stdin(File::open(expected.with_extension("in")).map_or(Stdio::null(), Stdio::from))
                .output()?;
            let context = |problem: String| {
                format!("with LEVERET_GC_STRESS={stress}, {}: {problem}", ran.status)
            };
            compare("standard error", &ran.stderr, error.as_deref().unwrap_or_default())
                .map_err(context)?;
            compare("output", &ran.stdout, &fs::read_to_string(expected.with_extension("out"))?)
                .map_err(context)?;
            if ran.status.code() != Some(if error.is_some() { RUN_TIME_FAILURE } else { 0 }) {
                return Err(context("that is the wrong status".into()).into());
            }
        }
        Ok(())
    }
}

fn compare(what: &str, actual: &[u8], expected: &str) -> Result<(), String> {
    let actual = String::from_utf8_lossy(actual);
    if actual == expected {
        return Ok(());
    }
    let same = actual.lines().zip(expected.lines()).take_while(|(a, b)| a == b).count();
    let from_there =
        |text: &str| text.lines().skip(same).take(4).collect::<Vec<_>>().join("\n    ");
    let (actual, expected) = (from_there(&actual), from_there(expected));
    Err(format!(
        "its {what} differs from line {}\n  expected:\n    {expected}\n  actual:\n    {actual}",
        same + 1
    ))
}
