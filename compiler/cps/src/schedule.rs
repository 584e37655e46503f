//! The order of the passes, with the reasons for it.

use crate::close::*;
use crate::ir::Program;
use crate::optimise::*;
use crate::speculate::{prune_fallbacks, speculate};
use crate::types::specialise_to_types;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Only what code generation needs: every call is an unknown one.
    None,
    /// Every pass, but only trivial procedures are inlined.
    Some,
    Full,
}

/// Told the name of each pass when it has run; an error from it ends the compilation.
pub type Observer<'a> = dyn FnMut(&'static str, &Program) -> Result<(), String> + 'a;

/// Each round makes direct the calls that the one before passed as arguments, so this many levels of
/// higher-order procedures can dissolve.
const ROUNDS: usize = 4;

struct Schedule<'a, 'b> {
    program: &'a mut Program,
    observer: &'a mut Observer<'b>,
}

impl Schedule<'_, '_> {
    fn run(&mut self, name: &'static str, pass: impl FnOnce(&mut Program)) -> Result<(), String> {
        pass(self.program);
        (self.observer)(name, self.program)
    }

    /// Clears up after a pass that left jumps, parameters and definitions with nothing to do.
    fn tidy(&mut self) -> Result<(), String> {
        self.run("thread", thread_jumps)?;
        self.run("parameters", remove_redundant_parameters)?;
        self.run("dead code", remove_dead_code)
    }
}

pub fn optimise(
    program: &mut Program,
    level: Level,
    observer: &mut Observer,
) -> Result<(), String> {
    let mut passes = Schedule { program, observer };
    let optimising = level > Level::None;
    passes.run("dead code", remove_dead_code)?;
    if optimising {
        for round in 0..ROUNDS {
            // Sizes mean little until the likes of `car` are inlined and the loops are found.
            let inlining =
                if level == Level::Full && round > 0 { Inlining::Full } else { Inlining::Trivial };
            passes.run("simplify", |program| simplify(program, inlining))?;
            // Contification must not see the calls from code that has just died.
            passes.run("dead code", remove_dead_code)?;
            passes.run("cold code", mark_cold_continuations)?;
            passes.run("contify", contify)?;
            // These two need the closures over a variable to have become loops.
            passes.run("escapes", escapes_to_returns)?;
            passes.run("boxes", remove_boxes)?;
            passes.run("common expressions", share_common_expressions)?;
            if round == 0 && level == Level::Full {
                passes.run("static arguments", split_static_arguments)?;
            }
            passes.tidy()?;
        }
        if level == Level::Full {
            // After the last removal of boxes, which must see whether the program has a `call/cc`.
            let mut specialised = false;
            passes.run("captures", |program| specialised = specialise_captures(program))?;
            if specialised {
                passes.run("simplify", |program| simplify(program, Inlining::Trivial))?;
                passes.run("dead code", remove_dead_code)?;
                passes.run("contify", contify)?;
                passes.tidy()?;
            }
            passes.run("unroll", unroll_recursion)?;
            passes.run("thread", thread_jumps)?;
        }
        passes.run("simplify", |program| simplify(program, Inlining::Trivial))?;
        passes.run("dead code", remove_dead_code)?;
    }

    // Only now is it known which procedures are still used as values.
    passes.run("entries", add_generic_entries)?;
    passes.run("dead code", remove_dead_code)?;
    passes.run("contify", contify)?;
    let mut outcome = Ok(());
    passes.run("closures", |program| outcome = convert_closures(program))?;
    outcome?;
    passes.run("dead code", remove_dead_code)?;

    if optimising {
        // After the last inlining, since nothing may come between a return and its reading of the buffer.
        passes.run("multiple values", spread_multiple_values)?;
        // Inference follows variables, so equal values should be one variable first.
        passes.run("simplify", |program| simplify(program, Inlining::Off))?;
        passes.run("common expressions", share_common_expressions)?;
        passes.run("types", specialise_to_types)?;
        passes.run("dead code", remove_dead_code)?;
        passes.tidy()?;
    }
    if level == Level::Full {
        // After inference, so that only what it could not prove is guessed at.
        passes.run("cold code", mark_cold_continuations)?;
        passes.run("speculate", speculate)?;
        passes.run("types", specialise_to_types)?;
        passes.run("dead code", remove_dead_code)?;
        passes.run("speculate", prune_fallbacks)?;
        passes.tidy()?;
        passes.run("simplify", |program| simplify(program, Inlining::Off))?;
        passes.run("common expressions", share_common_expressions)?;
        passes.run("dead code", remove_dead_code)?;
    }
    passes.run("cold code", mark_cold_continuations)?;
    // This late, since the passes above may replace one variable by another of a different form.
    passes.run("unbox", unbox_flonums)?;
    passes.run("dead code", remove_dead_code)?;
    // After all that can make closures adjacent.
    passes.run("closure groups", split_closure_groups)
}
