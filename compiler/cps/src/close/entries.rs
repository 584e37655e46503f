//! Gives each procedure that is used as a value a second function, which takes the generic calling
//! convention, checks the argument count, and tail-calls the procedure or the clause that fits. Known
//! calls skip all that; where there are none, contification joins the two.

use crate::hooks::Hook;
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use leveret_abi::context::REGISTER_ARGUMENTS;
use smallvec::smallvec;

pub fn add_generic_entries(program: &mut Program) {
    let values = program.functions.values().flat_map(Function::atoms).filter_map(Atom::func);
    let mut values: Vec<Func> = values.chain([program.main]).collect();
    values.sort_unstable();
    values.dedup();
    let mut entries: SecondaryMap<Func, Option<Func>> = SecondaryMap::new();
    for func in values {
        entries[func] = Some(generic_entry(program, func));
    }
    program.main = entries[program.main].expect("the top level is among the values");
    for cont in program.functions.values_mut().flat_map(|function| function.conts.values_mut()) {
        for atom in cont.atoms_mut() {
            *atom = atom.func().and_then(|func| entries[func]).map_or(*atom, Atom::Func);
        }
        for statement in std::mem::take(&mut cont.body) {
            if let Op::Lambda(func) = statement.op
                && let Some(entry) = entries[func]
            {
                let op = Op::Lambda(entry);
                let result =
                    program.vars.push(VarData { types: op.result_types(), unboxed: false });
                cont.body.push(Statement { result, op, ..statement.clone() });
            }
            cont.body.push(statement);
        }
    }
}

fn generic_entry(program: &mut Program, func: Func) -> Func {
    let entry = program.functions.next_key();
    let Function { ref name, description, site, nested, ref clauses, .. } = program.functions[func];
    let (name, clauses) = (name.clone(), clauses.clone().unwrap_or(vec![func]));
    let params: Vec<Var> = (0..2 + REGISTER_ARGUMENTS).map(|_| program.new_var()).collect();
    let count = Atom::Var(params[1]);
    program.vars[params[1]].types = leveret_abi::types::Types::Fixnum;
    let registers: Atoms = params[2..].iter().map(|&param| Atom::Var(param)).collect();

    let mut conts = Conts::new();
    let mut label = conts.push(Cont::new(params, Exit::Unreachable));
    for &clause in &clauses {
        program.functions[clause].generic_entry = Some(entry);
        let (required, variadic) =
            (program.functions[clause].required(), program.functions[clause].variadic);
        let mut body = Vec::new();
        let mut args: Atoms = registers.iter().copied().take(required).collect();
        args.extend(
            (args.len()..required)
                .map(|index| program.emit(&mut body, Op::Argument(index as u32), &[], site)),
        );
        if variadic {
            program.emit(&mut body, Op::SaveArguments, &registers, site);
            let rest_list = Op::Runtime(Routine::named("%rest-list"));
            args.push(program.emit(
                &mut body,
                rest_list,
                &[Atom::fixnum(required as i64), count],
                site,
            ));
        }
        // The default site, so that a backtrace shows nothing of this call.
        let exit =
            Exit::Call { callee: Callee::Direct(clause), args, next: None, site: Site::default() };
        let targets =
            [conts.push(Cont { body, exit, ..Cont::default() }), conts.push(Cont::default())];
        let test = Test::Fixnum(if variadic { Comparison::LessOrEqual } else { Comparison::Equal });
        conts[label].exit = Exit::Branch {
            test,
            args: smallvec![Atom::fixnum(required as i64), count],
            targets,
            site,
        };
        label = targets[1];
    }

    let expected = describe_counts(clauses.iter().map(|&clause| &program.functions[clause]));
    let args = smallvec![
        match description {
            Some(description) => Atom::Literal(description),
            None => name.as_deref().map_or(Atom::FALSE, |name| program.string(name)),
        },
        program.string(&expected),
        count
    ];
    let next = Some(conts.push(Cont::new([program.new_var()], Exit::Unreachable)));
    conts[label].exit = Exit::Call {
        callee: Callee::Direct(program.hooks[Hook::WrongArgumentCount]),
        args,
        next,
        site,
    };
    let mut function = Function {
        name,
        description,
        arity: arity(clauses.iter().map(|&clause| &program.functions[clause])),
        site,
        conts,
        nested,
        convention: Convention::Generic,
        ..Function::default()
    };
    function.reorder(Label::ENTRY);
    program.functions.push(function)
}

fn arity<'a>(mut clauses: impl Iterator<Item = &'a Function> + Clone) -> (u32, Option<u32>) {
    let counts = clauses.clone().map(|clause| clause.required() as u32);
    let most = counts.clone().max().filter(|_| !clauses.any(|clause| clause.variadic));
    (counts.min().unwrap_or_default(), most)
}

/// Such as "1 or 2 arguments".
fn describe_counts<'a>(clauses: impl Iterator<Item = &'a Function> + Clone) -> String {
    let mut least_variadic =
        clauses.clone().filter(|clause| clause.variadic).map(Function::required).min();
    let mut fixed: Vec<usize> = clauses
        .map(Function::required)
        .filter(|&n| least_variadic.is_none_or(|least| n < least))
        .collect();
    fixed.sort_unstable();
    fixed.dedup();
    while let Some(last) = fixed.pop_if(|last| least_variadic == Some(*last + 1)) {
        least_variadic = Some(last);
    }
    let Some(last) = least_variadic.or(fixed.last().copied()) else {
        return "no call at all".into();
    };
    let counts: Vec<String> = fixed
        .iter()
        .map(usize::to_string)
        .chain(least_variadic.map(|n| format!("at least {n}")))
        .collect();
    format!(
        "{} argument{}",
        counts.join(" or "),
        if last == 1 && counts.len() == 1 { "" } else { "s" }
    )
}
