//! What calls to and from C need of each architecture's file in `arch`, besides `routine::CALL_C`.
//!
//! That one makes a frame record, stores its address in the context's `foreign.frame`, and calls
//! `foreign.function` with the stack pointer at `foreign.stack` and the argument registers untouched. It
//! then zeroes `foreign.frame`, and returns if that still held its record; if not, it goes to the
//! underflow routine. Either way the result registers are kept.

use leveret_abi::context::Context;

unsafe extern "C" {
    /// Returns at once from the innermost `leveret_enter`, with any result.
    pub fn leveret_leave(context: *mut Context) -> !;
    /// Never called, but copied: `TRAMPOLINE_BYTES` of code that loads the word `TRAMPOLINE_DISTANCE`
    /// past its own start into the eighth register for float arguments, and jumps to the next word.
    pub fn leveret_trampoline();
}
