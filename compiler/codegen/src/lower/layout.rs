//! Turns branches round so that the likely path is straight. Cranelift orders blocks by a search that
//! follows a branch's first target before its second, and so puts the second right after the branch.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{Block, Function, InstBuilder, InstructionData};
use cranelift_entity::EntitySet;

/// A branch falls through to a block that is not `distant`, if it has the choice.
pub fn orient_branches(function: &mut Function, distant: &EntitySet<Block>) {
    let mut cursor = FuncCursor::new(function);
    while let Some(block) = cursor.next_block() {
        let Some(branch) = cursor.func.layout.last_inst(block) else { continue };
        let InstructionData::Brif { opcode, arg, blocks: [first, second] } =
            cursor.func.dfg.insts[branch]
        else {
            continue;
        };
        let targets = [first, second].map(|call| call.block(&cursor.func.dfg.value_lists));
        let swap = match targets.map(|target| cursor.func.layout.is_cold(target)) {
            // A cold block moves to the end anyway. Searching it last keeps it from being the first
            // to find the blocks where it rejoins, which would tear them from the usual path.
            [first_is_cold, second_is_cold] if first_is_cold != second_is_cold => first_is_cold,
            _ => distant.contains(targets[1]) && !distant.contains(targets[0]),
        };
        if !swap {
            continue;
        }
        cursor.goto_inst(branch);
        let definition =
            cursor.func.dfg.value_def(arg).inst().map(|inst| cursor.func.dfg.insts[inst]);
        let opposite = match definition {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                cursor.ins().icmp(cond.complement(), a, b)
            }
            Some(InstructionData::FloatCompare { cond, args: [a, b], .. }) => {
                cursor.ins().fcmp(cond.complement(), a, b)
            }
            _ => {
                let ty = cursor.func.dfg.value_type(arg);
                let zero = cursor.ins().iconst(ty, 0);
                cursor.ins().icmp(IntCC::Equal, arg, zero)
            }
        };
        cursor.func.dfg.insts[branch] =
            InstructionData::Brif { opcode, arg: opposite, blocks: [second, first] };
    }
}
