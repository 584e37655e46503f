//! Rewrites the instructions that Cranelift's RISC-V back end lacks, so that the lowering need not know.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Function, Inst, InstBuilder, MemFlagsData, Opcode, Value};
use cranelift_entity::SecondaryMap;
use leveret_abi::layout::STACK_WINDOW_BITS;

pub fn for_riscv(function: &mut Function) {
    let graph = ControlFlowGraph::with_function(function);
    // The context's address at the end of each block, if it was found since the last call.
    let mut at_end: SecondaryMap<Block, Option<Value>> = SecondaryMap::new();
    let mut cursor = FuncCursor::new(function);
    while let Some(block) = cursor.next_block() {
        let mut ways_in = graph.pred_iter(block).map(|way| at_end[way.block]);
        let first = ways_in.next().flatten();
        let mut context = first.filter(|_| ways_in.all(|other| other == first));
        while let Some(inst) = cursor.next_inst() {
            match cursor.func.dfg.insts[inst].opcode() {
                Opcode::GetPinnedReg => {
                    let address = *context.get_or_insert_with(|| find_context(&mut cursor));
                    replace(&mut cursor, inst, &[address]);
                }
                opcode @ (Opcode::SaddOverflow | Opcode::SsubOverflow | Opcode::SmulOverflow) => {
                    let results = with_overflow(&mut cursor, opcode, inst);
                    replace(&mut cursor, inst, &results);
                }
                opcode if opcode.is_call() => context = None,
                _ => {}
            }
        }
        at_end[block] = context;
    }
    function.dfg.resolve_all_aliases();
}

fn find_context(cursor: &mut FuncCursor) -> Value {
    let frame = cursor.ins().get_frame_pointer(I64);
    let bits = cursor.ins().iconst(I64, i64::from(STACK_WINDOW_BITS));
    let number = cursor.ins().ushr(frame, bits);
    let window = cursor.ins().ishl(number, bits);
    cursor.ins().load(I64, MemFlagsData::trusted(), window, 0)
}

/// The result, and whether it overflowed.
fn with_overflow(cursor: &mut FuncCursor, opcode: Opcode, inst: Inst) -> [Value; 2] {
    let [left, right] = [0, 1].map(|index| cursor.func.dfg.inst_args(inst)[index]);
    if opcode == Opcode::SmulOverflow {
        let (high, low) = (cursor.ins().smulhi(left, right), cursor.ins().imul(left, right));
        let last_bit = cursor.ins().iconst(I64, 63);
        let sign = cursor.ins().sshr(low, last_bit);
        return [low, cursor.ins().icmp(IntCC::NotEqual, high, sign)];
    }
    // Each is negative if two signs differ that cannot both differ without an overflow.
    let (result, differences) = if opcode == Opcode::SaddOverflow {
        let sum = cursor.ins().iadd(left, right);
        (sum, [(sum, left), (sum, right)])
    } else {
        let difference = cursor.ins().isub(left, right);
        (difference, [(left, difference), (left, right)])
    };
    let [first, second] = differences.map(|(a, b)| cursor.ins().bxor(a, b));
    let (both, zero) = (cursor.ins().band(first, second), cursor.ins().iconst(I64, 0));
    [result, cursor.ins().icmp(IntCC::SignedLessThan, both, zero)]
}

fn replace(cursor: &mut FuncCursor, inst: Inst, values: &[Value]) {
    let results = cursor.func.dfg.inst_results(inst).to_vec();
    cursor.func.dfg.clear_results(inst);
    for (result, &value) in results.into_iter().zip(values) {
        cursor.func.dfg.change_to_alias(result, value);
    }
    cursor.remove_inst_and_step_back();
}
