//! An instance's own copy of the program's constants, and its global variables. The constants are
//! ordinary objects that never move or die, so a program may change one without harm to any other
//! instance.

use super::Heap;
use crate::program::Program;
use leveret_abi::context::IMAGE_OFFSET;
use leveret_abi::layout::{self, Kind, WORD};

#[derive(Clone, Copy)]
pub struct Image {
    pub constants: usize,
    pub globals: usize,
    pub end: usize,
}

impl Image {
    /// # Safety
    /// There must be room for the image after the context at this address.
    pub unsafe fn load(program: &Program, context: usize) -> Image {
        let (source, start) = (program.constants(), context + IMAGE_OFFSET);
        let words = source.len() + program.descriptor.globals as usize;
        // SAFETY: the caller's promise.
        let image = unsafe { core::slice::from_raw_parts_mut(start as *mut u64, words) };
        let (constants, globals) = image.split_at_mut(source.len());
        constants.copy_from_slice(source);
        globals.fill(layout::UNDEFINED);
        Image::relocate(constants, program, context);
        Image { constants: start, globals: start + source.len() * WORD, end: start + words * WORD }
    }

    fn relocate(constants: &mut [u64], program: &Program, context: usize) {
        let mut index = 0;
        while let Some(&word) = constants.get(index) {
            if word & 1 == 1 {
                constants[index] += context as u64;
            } else if word as u8 == Kind::Closure as u8 {
                index += 1;
                constants[index] += program.descriptor.code;
            } else if layout::is_header(word) && !layout::holds_values(word) {
                index += layout::object_words(word) - 1;
            }
            index += 1;
        }
    }
}

/// For code that arrives while the instance runs. Constants grow downwards and globals upwards, so
/// that the collector still finds one stretch of each.
impl Heap {
    pub fn image(&mut self) -> &mut Image {
        &mut self.image
    }

    /// # Safety
    /// There must be room below the constants, and the words must be objects as in a descriptor.
    pub unsafe fn add_constants(&mut self, words: &[u64], program: &Program) {
        self.image.constants -= size_of_val(words);
        // SAFETY: the caller's promise.
        let constants = unsafe {
            core::slice::from_raw_parts_mut(self.image.constants as *mut u64, words.len())
        };
        constants.copy_from_slice(words);
        Image::relocate(constants, program, self.nursery_end);
    }
}
