//! What a linker would do to machine code, for the units that are loaded into the compiler's own memory.

use crate::Target;
use cranelift_codegen::binemit::Reloc;

/// Whether the reference is to a word that holds the address, and not to the address itself.
pub fn is_indirect(kind: Reloc) -> bool {
    matches!(
        kind,
        Reloc::X86GOTPCRel4
            | Reloc::Aarch64AdrGotPage21
            | Reloc::Aarch64Ld64GotLo12Nc
            | Reloc::RiscvGotHi20
    )
}

/// Makes the code that `bytes` starts with, and that will be at `place`, refer to `address`.
pub fn patch(bytes: &mut [u8], kind: Reloc, place: i64, address: i64) -> Result<(), String> {
    let distance = address - place;
    let mut fill = |index: usize, field: i64, shift: u32| {
        let word = &mut bytes.as_chunks_mut().0[index];
        *word = (u32::from_le_bytes(*word) | (field as u32) << shift).to_le_bytes();
    };
    match kind {
        Reloc::X86CallPCRel4 | Reloc::X86CallPLTRel4 | Reloc::X86PCRel4 | Reloc::X86GOTPCRel4 => {
            bytes[..4].copy_from_slice(&(distance as i32).to_le_bytes());
        }
        Reloc::Arm64Call if distance.abs() < 1 << 27 => fill(0, distance >> 2 & 0x3ff_ffff, 0),
        Reloc::Aarch64AdrGotPage21 => {
            let pages = (address >> 12) - (place >> 12);
            fill(0, pages & 3, 29);
            fill(0, pages >> 2 & 0x7_ffff, 5);
        }
        Reloc::Aarch64Ld64GotLo12Nc => fill(0, (address & 0xfff) >> 3, 10),
        // Cranelift puts the instruction with the low bits, which are signed, straight after.
        Reloc::RiscvCallPlt | Reloc::RiscvGotHi20 => {
            fill(0, (distance + 0x800) >> 12, 12);
            fill(1, distance, 20);
        }
        kind => return Err(format!("cannot load a relocation of kind {kind}")),
    }
    Ok(())
}

/// The runtime is too far away for a relative call. This changes no register that code keeps a value in.
pub fn far_jump(address: usize) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
    let mut code: Vec<u8> = match Target::HOST {
        // jmp [rip]
        Target::X86_64 => vec![0xff, 0x25, 0, 0, 0, 0],
        // ldr x16, . + 8; br x16
        Target::Aarch64 => words(&[0x5800_0050, 0xd61f_0200]),
        // auipc t6, 0; ld t6, 16(t6); jr t6; nop
        Target::Riscv64 => words(&[0x0000_0f97, 0x010f_bf83, 0x000f_8067, 0x0000_0013]),
    };
    code.extend(address.to_le_bytes());
    code
}
