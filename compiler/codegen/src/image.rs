//! Lays out the program's constants and globals, and numbers its symbols. Each instance copies the
//! image to just after its context, so generated code finds all of these at fixed offsets.

use cranelift_entity::SecondaryMap;
use leveret_abi::context::IMAGE_OFFSET;
use leveret_abi::layout::{self, Kind, WORD};
use leveret_cps::ir::{Atom, Func, Global, Op, Program};
use leveret_forms::{Literal, LiteralId, Name};
use leveret_number::{IBig, Number, Real};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Image {
    /// A pointer in them is an offset from the context.
    pub words: Vec<u64>,
    /// The words that are to hold a function's address.
    pub code_words: Vec<(usize, Func)>,
    pub symbols: Vec<Name>,
    pub global_count: usize,
    /// The offset from the context of the first word.
    start: usize,
    /// Each global's offset from the context.
    globals: SecondaryMap<Global, Option<usize>>,
    symbol_indices: FxHashMap<Name, usize>,
    values: FxHashMap<Atom, u64>,
    /// The words that are still to be given a literal's value.
    unfilled: Vec<(usize, LiteralId)>,
}

impl Image {
    pub fn lay_out(program: &Program) -> Image {
        Image::lay_out_at(program, IMAGE_OFFSET, FxHashMap::default())
    }

    /// `symbol_indices` has the symbols that an instance has numbered already.
    pub fn lay_out_at(
        program: &Program,
        start: usize,
        symbol_indices: FxHashMap<Name, usize>,
    ) -> Image {
        let mut image = Image { start, symbol_indices, ..Image::default() };
        image.add(program, Atom::Func(program.main));
        for function in program.functions.values() {
            function
                .atoms()
                .filter(|atom| atom.var().is_none())
                .for_each(|atom| _ = image.add(program, atom));
            for statement in function.statements() {
                if let Op::GetGlobal(global) | Op::SetGlobal(global) = statement.op
                    && image.globals[global].is_none()
                {
                    image.globals[global] = Some(image.global_count);
                    image.global_count += 1;
                }
            }
        }
        while let Some((index, literal)) = image.unfilled.pop() {
            let atom =
                Atom::immediate(&program.literals[literal]).unwrap_or(Atom::Literal(literal));
            image.words[index] = image.add(program, atom);
        }
        for (global, data) in &program.globals {
            let own = image.globals[global].map(|index| start + (image.words.len() + index) * WORD);
            image.globals[global] = data.slot.map(|offset| offset as usize).or(own);
        }
        image
    }

    /// A constant's word. If it has a pointer's tag, it is an offset from the context.
    pub fn value(&self, constant: Atom) -> u64 {
        match constant {
            Atom::Word(word) => word,
            _ => self.values[&constant],
        }
    }

    pub fn global_offset(&self, global: Global) -> usize {
        self.globals[global].expect("every global in use has a place")
    }

    fn add(&mut self, program: &Program, constant: Atom) -> u64 {
        let value = match (constant, self.values.get(&constant)) {
            (_, Some(&value)) | (Atom::Word(value), _) => return value,
            (Atom::Flonum(bits), _) => self.flonum(f64::from_bits(bits)),
            (Atom::Literal(literal), _) => self.literal(&program.literals[literal]),
            (Atom::Func(func), _) => {
                self.code_words.push((self.words.len() + 1, func));
                self.object(layout::PROCEDURE_TAG, [layout::header(Kind::Closure, 1), 0])
            }
            (Atom::Var(_), _) => unreachable!("a variable is not a constant"),
        };
        self.values.insert(constant, value);
        value
    }

    fn object(&mut self, tag: u64, words: impl IntoIterator<Item = u64>) -> u64 {
        let start = self.words.len();
        self.words.extend(words);
        self.words.resize(self.words.len().max(start + 2), 0);
        (self.start + start * WORD) as u64 | tag
    }

    fn bytes(&mut self, header: u64, bytes: &[u8]) -> u64 {
        let word = |chunk: &[u8]| chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
        self.object(layout::OBJECT_TAG, std::iter::once(header).chain(bytes.chunks(WORD).map(word)))
    }

    fn literal(&mut self, literal: &Literal) -> u64 {
        match literal {
            Literal::Symbol(name) => {
                layout::symbol(*self.symbol_indices.entry(name.clone()).or_insert_with(|| {
                    self.symbols.push(name.clone());
                    self.symbols.len() - 1
                }))
            }
            Literal::String(text) => {
                let bytes: Vec<u8> =
                    text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
                self.bytes(layout::header(Kind::String, text.chars().count()), &bytes)
            }
            Literal::Bytevector(bytes) => {
                self.bytes(layout::header(Kind::Bytevector, bytes.len()), bytes)
            }
            Literal::Pair(car, cdr) => {
                self.unfilled.extend([(self.words.len() + 1, *cdr), (self.words.len(), *car)]);
                self.object(layout::PAIR_TAG, [0, 0])
            }
            Literal::Vector(elements) => {
                self.unfilled.extend((self.words.len() + 1..).zip(elements.iter().copied()));
                let header = layout::header(Kind::Vector, elements.len());
                self.object(
                    layout::VECTOR_TAG,
                    std::iter::once(header).chain(elements.iter().map(|_| 0)),
                )
            }
            Literal::Number(Number::Real(real)) => self.real(real),
            Literal::Number(Number::Complex(real, imaginary)) => {
                let words =
                    [layout::header(Kind::Complex, 2), self.real(real), self.real(imaginary)];
                self.object(layout::OBJECT_TAG, words)
            }
            _ => unreachable!("an immediate is never a literal atom"),
        }
    }

    fn real(&mut self, real: &Real) -> u64 {
        match real {
            Real::Integer(n) => self.integer(n),
            Real::Float(x) => self.flonum(*x),
            Real::Ratio(numerator, denominator) => {
                let words = [
                    layout::header(Kind::Ratio, 2),
                    self.integer(numerator),
                    self.integer(&denominator.clone().into()),
                ];
                self.object(layout::OBJECT_TAG, words)
            }
        }
    }

    fn integer(&mut self, n: &IBig) -> u64 {
        if let Some(small) = i64::try_from(n).ok().filter(|&small| layout::fits_fixnum(small)) {
            return layout::fixnum(small);
        }
        let magnitude = n.as_sign_words().1;
        let start = [layout::header(Kind::Bignum, 1 + magnitude.len()), u64::from(*n < IBig::ZERO)];
        self.object(layout::OBJECT_TAG, start.into_iter().chain(magnitude.iter().copied()))
    }

    fn flonum(&mut self, x: f64) -> u64 {
        layout::encode_flonum(x).unwrap_or_else(|| {
            self.object(layout::OBJECT_TAG, [layout::header(Kind::Flonum, 1), x.to_bits()])
        })
    }
}
