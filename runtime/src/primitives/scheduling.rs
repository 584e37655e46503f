//! The system's part of the scheduler. The queues are in `(leveret scheduler)`.

use crate::fault::{Fault, Outcome};
use crate::instance::Instance;
use crate::os::ticker::Ticker;
use crate::value::Vector;
use core::sync::atomic::Ordering::Relaxed;

leveret_abi::scheduling_primitives!(export);

const SLICE_NANOSECONDS: u32 = 2_000_000;
const STRESS_SLICE_NANOSECONDS: u32 = 20_000;

/// Has the program preempted once more, a time slice from now.
fn start_slice(instance: &mut Instance) -> Outcome<()> {
    let word = &instance.heap.context.slice_ended;
    word.store(0, Relaxed);
    if instance.ticker.is_none() {
        let stressed = instance.heap.is_stressed();
        let slice = if stressed { STRESS_SLICE_NANOSECONDS } else { SLICE_NANOSECONDS };
        // SAFETY: an instance never moves, and drops its ticker while its context is still mapped.
        instance.ticker = unsafe { Ticker::new(word, slice) };
    }
    let refused = || Fault::new("the system refused the thread that times processes");
    instance.ticker.as_ref().map(Ticker::wind).ok_or_else(refused)
}

/// Returns when one of the streams has input, when the time is up, or when a signal comes.
fn await_streams(instance: &mut Instance, handles: Vector, nanoseconds: i64) {
    let handles = handles.iter().filter_map(|handle| handle.as_fixnum());
    instance.descriptors.await_input(handles.map(|handle| handle as usize), nanoseconds);
}
