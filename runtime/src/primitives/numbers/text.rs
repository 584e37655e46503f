//! Numbers to strings and back.

use super::representation::{load, store};
use crate::fault::{Fault, Outcome};
use crate::heap::Heap;
use crate::instance::Instance;
use crate::value::{Text, Value};
use alloc::string::String;
use leveret_abi::layout::Kind;

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

fn check_radix(radix: i64) -> Outcome<u32> {
    match radix {
        2..=36 => Ok(radix as u32),
        _ => Err(Fault::about("expected a radix from 2 to 36, got", Value::fixnum(radix))),
    }
}

pub fn number_to_string(instance: &mut Instance, z: Value, radix: i64) -> Outcome<Text> {
    match (z.as_fixnum(), check_radix(radix)?) {
        // With the radix a constant, the divisions become multiplications.
        (Some(n), 10) => fixnum_to_string(&mut instance.heap, n, 10),
        (Some(n), radix) => fixnum_to_string(&mut instance.heap, n, radix.into()),
        (None, radix) => {
            let z = load(z);
            instance.heap.admit(z.bits() / radix.ilog2() as usize * size_of::<char>())?;
            instance.heap.string(&z.to_string_in(radix))
        }
    }
}

#[inline(always)]
fn fixnum_to_string(heap: &mut Heap, n: i64, radix: u64) -> Outcome<Text> {
    let (mut rest, sign_length) = (n.unsigned_abs(), usize::from(n < 0));
    let digits = rest.checked_ilog(radix).unwrap_or(0) as usize + 1;
    let mut text = heap.array::<u32>(Kind::String, sign_length + digits)?;
    text[..sign_length].fill('-'.into());
    for place in text[sign_length..].iter_mut().rev() {
        *place = DIGITS[(rest % radix) as usize].into();
        rest /= radix;
    }
    Ok(text)
}

/// `#f` for text that is not a number, or that has no value, as R7RS asks.
pub fn string_to_number(
    instance: &mut Instance,
    text: Text,
    radix: i64,
    hash_digits: bool,
) -> Outcome<Value> {
    match leveret_number::parse_with(
        &text.chars().collect::<String>(),
        check_radix(radix)?,
        hash_digits,
    ) {
        Ok(Some(number)) => store(&mut instance.heap, &number),
        Ok(None) | Err(_) => Ok(Value::FALSE),
    }
}
