//! What the scheduler needs of the system: a clock that preempts, and a way to wait.

#[macro_export]
macro_rules! scheduling_primitives {
    ($declare:ident) => {
        $declare! {
            polled "%start-slice!" start_slice() -> Unspecified;
            effect "%await-streams" await_streams(handles: Vector, nanoseconds: Fixnum) -> Unspecified;
        }
    };
}
