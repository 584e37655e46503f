//! The limits of an instance, and the environment variables that set them.

use crate::os::{self, allowance::Allowance};
use alloc::format;
use alloc::string::String;

pub const MAX_HEAP: &str = "LEVERET_MAX_HEAP";
pub const MAX_STACK: &str = "LEVERET_MAX_STACK";
const GC_STRESS: &str = "LEVERET_GC_STRESS";

/// A default limit is a multiple of this.
const LEAST_DEFAULT: usize = 256 << 10;

#[derive(Clone, Copy)]
pub struct Settings {
    /// The most live data, not counting the stack.
    pub max_heap: usize,
    pub max_stack: usize,
    /// Collect at nearly every allocation and overflow the stack every few calls, to expose faults.
    pub stress: bool,
}

impl Settings {
    /// For an instance that is about to reserve so much address space, whatever it goes on to use.
    pub fn from_environment(reservation: usize) -> Result<Settings, String> {
        let Allowance { memory, address_space } = os::allowance::find();
        // A full collection copies the heap, and the stack needs room as well. Address space is a limit
        // on this process alone, so less of it need be spared.
        let unreserved = address_space.saturating_sub(reservation);
        let share = (memory / 4).min(unreserved / 5 * 2).max(LEAST_DEFAULT);
        let share = share - share % LEAST_DEFAULT;
        Settings::with_defaults(share, share.min(1 << 30))
    }

    /// These limits, unless the environment has others.
    pub fn with_defaults(max_heap: usize, max_stack: usize) -> Result<Settings, String> {
        Ok(Settings {
            max_heap: size_variable(MAX_HEAP)?.unwrap_or(max_heap),
            max_stack: size_variable(MAX_STACK)?.unwrap_or(max_stack),
            stress: os::process::variable(GC_STRESS).is_some_and(|text| text != "0"),
        })
    }
}

fn size_variable(name: &str) -> Result<Option<usize>, String> {
    let Some(text) = os::process::variable(name) else { return Ok(None) };
    let problem = || format!("{name} is \"{text}\", but must be a size such as 512K, 256M or 4G");
    parse_size(&text).map(Some).ok_or_else(problem)
}

fn parse_size(text: &str) -> Option<usize> {
    let text = text.trim().to_ascii_uppercase();
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let shift = match unit.trim_start() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return None,
    };
    digits.parse::<usize>().ok()?.checked_mul(1 << shift).filter(|&size| size > 0)
}

/// A size as the variables take it, rounded down.
pub fn format_size(bytes: usize) -> String {
    match bytes {
        _ if bytes.is_multiple_of(1 << 30) => format!("{}G", bytes >> 30),
        _ if bytes.is_multiple_of(1 << 20) || bytes >= 64 << 20 => format!("{}M", bytes >> 20),
        _ if bytes.is_multiple_of(1 << 10) => format!("{}K", bytes >> 10),
        _ => format!("{bytes} bytes"),
    }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes() {
        assert_eq!(parse_size("256M"), Some(256 << 20));
        assert_eq!(parse_size(" 2 gib"), Some(2 << 30));
        assert_eq!(parse_size("4096"), Some(4096));
        for bad in ["", "M", "0", "-1", "1.5G", "12Q", "99999999999T"] {
            assert_eq!(parse_size(bad), None, "{bad}");
        }
    }
}
