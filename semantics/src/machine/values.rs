//! Run-time values: numbers, members of sums, tuples and the store.

use super::{Comparison, Machine, Node, Operator};
use crate::backend::step::{Action, FIRST_TAG, NO_TAG, Var, Word};
use crate::given::Given;
use crate::wording;
use keiko::{Instruction, Name, Opcode};
use keiko_source::Span;

/// Where a run-time value is: a word, and beside it a tag that says which summand it is in.
///
/// There is no end to registers. Each becomes a constant, a place on the stack or a frame slot.
#[derive(Clone, Copy, Debug)]
pub struct Reg {
    pub(super) word: Word,
    pub(super) tag: Word,
    /// Whether it is certain not to hold a thunk.
    pub(super) is_evaluated: bool,
    /// The number of the identifier, if it is the location of a global variable.
    global: Option<i32>,
}

impl Reg {
    pub(super) fn new(word: Word, tag: Word) -> Self {
        Self {
            word,
            tag,
            is_evaluated: true,
            global: None,
        }
    }

    pub(super) fn plain(word: Word) -> Self {
        Self::new(word, Word::Const(NO_TAG))
    }

    pub(super) fn perhaps_suspended(self) -> Self {
        Self {
            is_evaluated: false,
            ..self
        }
    }

    pub(super) fn words(registers: &[Self]) -> Vec<Word> {
        registers
            .iter()
            .flat_map(|each| [each.word, each.tag])
            .collect()
    }

    pub(super) fn variables(registers: &[Self]) -> Vec<Var> {
        Self::words(registers)
            .into_iter()
            .filter_map(Word::as_var)
            .collect()
    }
}

pub(super) fn array<const N: usize>(registers: Vec<Reg>) -> [Reg; N] {
    std::array::from_fn(|index| registers[index])
}

impl Machine<'_> {
    /// A new destination. It must be loaded once on each path to where it is used.
    pub fn register(&mut self) -> Reg {
        Reg::new(
            Word::Var(self.code.variable()),
            Word::Var(self.code.variable()),
        )
    }

    /// The one destination that has this name.
    pub fn shared(&mut self, name: &str) -> Reg {
        let register = self
            .shared
            .get(name)
            .copied()
            .unwrap_or_else(|| self.register());
        self.shared.insert(name.to_owned(), register);
        register
    }

    /// Copies a value to a destination.
    pub fn load(&mut self, destination: Reg, value: Reg) {
        self.load_all(&[destination], &[value]);
    }

    /// Copies values to destinations, all at once.
    pub fn load_all(&mut self, destinations: &[Reg], values: &[Reg]) {
        let pairs = Reg::words(destinations).into_iter().zip(Reg::words(values));
        let (outputs, inputs) = pairs
            .filter_map(|(destination, value)| Some((destination.as_var()?, value)))
            .unzip();
        self.plant(Action::Move.on(inputs, outputs));
    }

    /// A constant in `N` or `H`.
    pub fn number(&self, value: i32) -> Reg {
        Reg::plain(Word::Const(value))
    }

    /// A constant in `T`.
    pub fn truth(&self, value: bool) -> Reg {
        self.number(value.into())
    }

    /// A constant in `Q`.
    pub fn text(&mut self, text: &str) -> Reg {
        Reg::plain(Word::Text(self.code.texts.number(text)))
    }

    /// The member of `Q` that a string in the program spells.
    pub fn string(&mut self, token: Node) -> Reg {
        Reg::plain(Word::Text(
            self.code
                .texts
                .number(self.tree.text(self.tree.value(token))),
        ))
    }

    fn compute(&mut self, action: Action, inputs: Vec<Word>) -> Word {
        let result = self.code.variable();
        self.plant(action.on(inputs, vec![result]));
        Word::Var(result)
    }

    fn read(&mut self, code: Vec<Instruction>, inputs: Vec<Word>) -> Word {
        self.compute(
            Action::Keiko {
                code,
                has_effect: false,
            },
            inputs,
        )
    }

    fn perform(&mut self, code: Vec<Instruction>, inputs: Vec<Word>) {
        self.plant(
            Action::Keiko {
                code,
                has_effect: true,
            }
            .on(inputs, Vec::new()),
        );
    }

    /// An operation on numbers. A zero divisor is blamed on `node`.
    pub fn arithmetic(&mut self, operator: Operator, left: Reg, right: Reg, node: Node) -> Reg {
        Reg::plain(self.compute(
            Action::Arithmetic(operator, self.tree.line(node)),
            vec![left.word, right.word],
        ))
    }

    /// Compares two members of one basic domain.
    pub fn compare(&mut self, comparison: Comparison, left: Reg, right: Reg) -> Reg {
        Reg::plain(self.compute(Action::Compare(comparison), vec![left.word, right.word]))
    }

    /// Whether two members of a sum are equal.
    pub fn same(&mut self, left: Reg, right: Reg) -> Reg {
        let tags = self.compare(
            Comparison::Equal,
            Reg::plain(left.tag),
            Reg::plain(right.tag),
        );
        let words = self.compare(Comparison::Equal, left, right);
        self.arithmetic(Operator::BitAnd, tags, words, Node::NONE)
    }

    /// The opposite of a truth value.
    pub fn not(&mut self, truth: Reg) -> Reg {
        self.compare(Comparison::Equal, truth, self.truth(false))
    }

    fn tag(&mut self, summand: &str) -> Word {
        Word::Const(FIRST_TAG + self.code.tags.number(summand) as i32)
    }

    /// A value as a member of a sum.
    pub fn inject(&mut self, value: Reg, summand: &str) -> Reg {
        Reg::new(value.word, self.tag(summand))
    }

    /// Whether a member of a sum is in one of these summands.
    pub fn is_in(&mut self, member: Reg, summands: &[&str]) -> Reg {
        let mut found = None;
        for summand in summands {
            let tag = self.tag(summand);
            let test = self.compare(Comparison::Equal, Reg::plain(member.tag), Reg::plain(tag));
            found = Some(found.map_or(test, |earlier| {
                self.arithmetic(Operator::BitOr, earlier, test, Node::NONE)
            }));
        }
        found.unwrap_or(self.truth(false))
    }

    pub(super) fn allocate(&mut self, words: usize) -> Word {
        let code = vec![
            Opcode::Const.with(4 * words as i32),
            Opcode::Const.with(0),
            Opcode::Global.with("lib.new"),
            Opcode::Pcallw.with(1),
        ];
        self.read(code, Vec::new())
    }

    /// A tuple on the heap.
    pub fn pack(&mut self, components: &[Reg]) -> Reg {
        let block = self.allocate(2 * components.len());
        self.fill(block, Reg::words(components));
        Reg::plain(block)
    }

    pub(super) fn fill(&mut self, block: Word, words: Vec<Word>) {
        for (word, offset) in words.into_iter().zip((0..).step_by(4)) {
            self.perform(vec![Opcode::Stnw.with(offset)], vec![word, block]);
        }
    }

    pub(super) fn field(&mut self, block: Reg, index: usize) -> Word {
        self.read(vec![Opcode::Ldnw.with(4 * index as i32)], vec![block.word])
    }

    /// The components of a tuple on the heap.
    pub fn unpack<const N: usize>(&mut self, tuple: Reg) -> [Reg; N] {
        array(self.components(tuple, N))
    }

    pub(crate) fn components(&mut self, tuple: Reg, count: usize) -> Vec<Reg> {
        (0..count)
            .map(|index| {
                Reg::new(
                    self.field(tuple, 2 * index),
                    self.field(tuple, 2 * index + 1),
                )
            })
            .collect()
    }

    fn global_name(&self, identifier: i32) -> Name {
        format!("_{}", self.tree.text(identifier)).into()
    }

    /// The location of the global variable that an identifier names.
    pub fn variable(&mut self, identifier: Node) -> Reg {
        let number = self.tree.value(identifier);
        let name = self.global_name(number);
        if self.globals.insert(number) {
            self.code.globals.push(name.clone());
        }
        Reg {
            global: Some(number),
            ..Reg::plain(self.read(vec![Opcode::Global.with(name)], Vec::new()))
        }
    }

    /// A location that has not been used before.
    pub fn new_location(&mut self) -> Reg {
        Reg::plain(self.allocate(2))
    }

    /// The word in a location, which starts as zero.
    pub fn contents(&mut self, location: Reg) -> Reg {
        Reg::plain(match location.global {
            Some(identifier) => self.read(
                vec![Opcode::Ldgw.with(self.global_name(identifier))],
                Vec::new(),
            ),
            None => self.read(vec![Opcode::Loadw.into()], vec![location.word]),
        })
    }

    /// The member of a sum in a location. If it has none yet, the program fails at `node`.
    pub fn tagged_contents(&mut self, location: Reg, node: Node) -> Reg {
        self.code.global_size = 8;
        let tag = self.field(location, 1);
        self.require(Reg::plain(tag), wording::UNASSIGNED, node);
        Reg::new(self.contents(location).word, tag)
    }

    /// Stores a word in a location.
    pub fn update(&mut self, location: Reg, value: Reg) {
        match location.global {
            Some(identifier) => self.perform(
                vec![Opcode::Stgw.with(self.global_name(identifier))],
                vec![value.word],
            ),
            None => self.perform(vec![Opcode::Storew.into()], vec![value.word, location.word]),
        }
    }

    /// Stores a member of a sum in a location.
    pub fn tagged_update(&mut self, location: Reg, value: Reg) {
        self.code.global_size = 8;
        self.update(location, value);
        self.perform(vec![Opcode::Stnw.with(4)], vec![value.tag, location.word]);
    }

    /// Prints a member of a sum on a line of its own.
    pub fn print(&mut self, member: Reg) {
        self.plant(Action::Print.on(Reg::words(&[member]), Vec::new()));
    }

    /// Plants instructions, separated by semicolons, that take words from the stack and leave `N`.
    pub fn keiko<const N: usize>(&mut self, instructions: &str, arguments: &[Reg]) -> [Reg; N] {
        array(self.primitive(instructions, arguments, N))
    }

    pub(crate) fn primitive(
        &mut self,
        instructions: &str,
        arguments: &[Reg],
        results: usize,
    ) -> Vec<Reg> {
        let outputs: Vec<Var> = (0..results).map(|_| self.code.variable()).collect();
        let key = (instructions.to_owned(), arguments.len(), results);
        let given = self.primitives.entry(key).or_insert_with(|| {
            Given::new(instructions, arguments.len(), results, Span::at(0)).map(Given::into_code)
        });
        match given.clone() {
            Ok(code) => self.plant(
                Action::Keiko {
                    code,
                    has_effect: true,
                }
                .on(
                    arguments.iter().map(|each| each.word).collect(),
                    outputs.clone(),
                ),
            ),
            Err(error) => self.error = Some(error),
        }
        outputs
            .into_iter()
            .map(|var| Reg::plain(Word::Var(var)))
            .collect()
    }
}
