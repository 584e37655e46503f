//! The addresses of the runtime's routines, in the copy of it that is part of the compiler.

use leveret_abi::context::routine;
use leveret_abi::foreign;

type Routine = (&'static str, unsafe extern "C" fn());

/// Only their addresses are taken, so their signatures do not matter.
macro_rules! addresses {
    ($($effect:ident $name:literal $function:ident($($parameter:ident: $type:ident),*) -> $result:ident;)*) => {
        &[$((concat!("leveret_", stringify!($function)), {
            unsafe extern "C" {
                #[link_name = concat!("leveret_", stringify!($function))]
                fn $function();
            }
            $function
        })),*]
    };
}

unsafe extern "C" {
    fn leveret_remember();
    fn leveret_resume();
    fn leveret_call_c();
    fn leveret_wide_integer();
}

const PRIMITIVES: &[&[Routine]] = leveret_abi::all_primitives!(addresses);
const OTHERS: &[Routine] = &[
    (routine::REMEMBER, leveret_remember),
    (routine::RESUME, leveret_resume),
    (foreign::routine::CALL_C, leveret_call_c),
    (foreign::routine::WIDE_INTEGER, leveret_wide_integer),
];

pub fn address(name: &str) -> Option<usize> {
    let mut all = PRIMITIVES.iter().copied().flatten().chain(OTHERS);
    all.find(|routine| routine.0 == name)
        .map(|routine| routine.1 as usize)
        .or_else(|| c_symbol(name))
}

fn c_symbol(name: &str) -> Option<usize> {
    let name = std::ffi::CString::new(name).ok()?;
    // SAFETY: the name is a C string, and looking it up runs nothing.
    let address = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
    (!address.is_null()).then_some(address as usize)
}
