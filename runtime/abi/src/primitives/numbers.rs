//! Arithmetic that is not inline, and numbers as text.

#[macro_export]
macro_rules! number_primitives {
    ($declare:ident) => {
        $declare! {

        }
    };
}
