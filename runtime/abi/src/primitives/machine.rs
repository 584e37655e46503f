//! Allocation, symbols, continuations and backtraces.

#[macro_export]
macro_rules! machine_primitives {
    ($declare:ident) => {
        $declare! {

        }
    };
}
