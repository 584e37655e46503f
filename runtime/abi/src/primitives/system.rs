//! Files, clocks and the process.

#[macro_export]
macro_rules! system_primitives {
    ($declare:ident) => {
        $declare! {

        }
    };
}
