//! Hash codes. Hashing a symbol by its name is slower, but gives the same code in every run.

#[macro_export]
macro_rules! hashing_primitives {
    ($declare:ident) => {
        $declare! {
            effect "%eqv-hash" eqv_hash(key: Any, symbols_by_name: Boolean) -> Fixnum;
            effect "%equal-hash" equal_hash(key: Any, symbols_by_name: Boolean) -> Fixnum;
        }
    };
}
