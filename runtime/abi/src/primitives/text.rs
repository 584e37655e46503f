//! Strings, bytevectors and Unicode.

#[macro_export]
macro_rules! text_primitives {
    ($declare:ident) => {
        $declare! {

        }
    };
}
