//! Labels, jumps, templates and failures.

use super::values::array;
use super::{Comparison, Label, Machine, Node, Reg};
use crate::backend::step::{Action, THUNK_TAG, Word};
use crate::wording;

impl Machine<'_> {
    /// A label for code that has not been planted yet.
    pub fn forward(&mut self) -> Label {
        self.code.label()
    }

    /// Makes a forward label stand for the code that is planted next.
    pub fn fix_here(&mut self, label: Label) {
        self.plant(Action::Place(label).alone());
    }

    /// A label for the code that is planted next.
    pub fn here(&mut self) -> Label {
        let label = self.forward();
        self.fix_here(label);
        label
    }

    /// Plants a jump, which is left out if its target turns out to come next.
    pub fn jump(&mut self, label: Label) {
        self.plant(Action::Jump(label).alone());
    }

    fn branch(&mut self, comparison: Comparison, word: Word, constant: i32, label: Label) {
        self.plant(
            Action::Branch(comparison, label).on(vec![word, Word::Const(constant)], Vec::new()),
        );
    }

    /// Plants a jump that is taken if a truth value is false.
    pub fn jump_if_false(&mut self, truth: Reg, label: Label) {
        self.branch(Comparison::Equal, truth.word, 0, label);
    }

    /// Plants a jump that is taken if a truth value is true.
    pub fn jump_if_true(&mut self, truth: Reg, label: Label) {
        self.branch(Comparison::NotEqual, truth.word, 0, label);
    }

    fn registers(&mut self, count: usize) -> Vec<Reg> {
        (0..count).map(|_| self.register()).collect()
    }

    /// A continuation as a run-time value, given its label and its destinations.
    pub fn label_value(&mut self, label: Label, destinations: &[Reg]) -> Reg {
        let (entry, skip, arguments) = (
            self.forward(),
            self.forward(),
            self.registers(destinations.len()),
        );
        self.jump(skip);
        self.plant(
            Action::Entry {
                label: entry,
                is_template: false,
            }
            .on(Vec::new(), Reg::variables(&arguments)),
        );
        self.load_all(destinations, &arguments);
        self.jump(label);
        self.fix_here(skip);
        self.closure(entry)
    }

    /// Continues with the value of a continuation.
    pub fn jump_through(&mut self, continuation: Reg, arguments: &[Reg]) {
        self.plant(Action::Goto.on(
            [Reg::words(arguments), vec![continuation.word]].concat(),
            Vec::new(),
        ));
    }

    /// The function whose code starts at [`entry`](Self::entry) with this label.
    pub fn closure(&self, entry: Label) -> Reg {
        Reg::plain(Word::Closure(entry))
    }

    /// A thunk for a template that takes nothing and gives one value. It remembers the value, so
    /// the template runs at most once.
    pub fn suspension(&mut self, entry: Label) -> Reg {
        let memory = Reg::plain(self.allocate(3));
        self.thunks.insert(entry, memory);
        Reg::new(Word::Closure(entry), Word::Const(THUNK_TAG)).perhaps_suspended()
    }

    /// Starts the code of a template, apart from the code around it, and gives its parameters.
    pub fn entry<const N: usize>(&mut self, label: Label) -> [Reg; N] {
        array(self.enter(label, N))
    }

    pub(crate) fn enter(&mut self, label: Label, count: usize) -> Vec<Reg> {
        self.outer.push(std::mem::take(&mut self.unit));
        let parameters = self.registers(count);
        self.plant(
            Action::Entry {
                label,
                is_template: true,
            }
            .on(Vec::new(), Reg::variables(&parameters)),
        );
        self.unit.memory = self.thunks.remove(&label);
        if let Some(memory) = self.unit.memory {
            self.recall(memory);
        }
        parameters.into_iter().map(Reg::perhaps_suspended).collect()
    }

    /// Returns a thunk's value at once if it is known. Its memory is the value, and then a flag.
    fn recall(&mut self, memory: Reg) {
        let (unknown, is_known) = (self.forward(), self.field(memory, 2));
        self.jump_if_false(Reg::plain(is_known), unknown);
        let value = self.components(memory, 1);
        self.plant(Action::Return.on(Reg::words(&value), Vec::new()));
        self.fix_here(unknown);
    }

    /// Ends the code of a template, which returns these values.
    pub fn exit(&mut self, results: &[Reg]) {
        if let (Some(memory), [value]) = (self.unit.memory, results) {
            self.fill(memory.word, vec![value.word, value.tag, Word::Const(1)]);
        }
        self.plant(Action::Return.on(Reg::words(results), Vec::new()));
        let steps = self.close_unit();
        self.code.steps.extend(steps);
    }

    /// Calls a template, and gives its results.
    pub fn call<const N: usize>(&mut self, function: Reg, arguments: &[Reg]) -> [Reg; N] {
        array(self.invoke(function, arguments, N))
    }

    pub(crate) fn invoke(&mut self, function: Reg, arguments: &[Reg], count: usize) -> Vec<Reg> {
        let results = self.registers(count);
        self.plant(Action::Call.on(
            [Reg::words(arguments), vec![function.word]].concat(),
            Reg::variables(&results),
        ));
        results
    }

    /// The value in a register, after calling it if it is a thunk.
    pub fn force(&mut self, value: Reg) -> Reg {
        if value.is_evaluated {
            return value;
        }
        let (result, ready, done) = (self.register(), self.forward(), self.forward());
        self.branch(Comparison::NotEqual, value.tag, THUNK_TAG, ready);
        let [computed] = self.call(value, &[]);
        self.load(result, computed);
        self.jump(done);
        self.fix_here(ready);
        self.load(result, value);
        self.fix_here(done);
        result
    }

    fn failure(&mut self, message: &str, node: Node) -> Label {
        let text = self
            .code
            .texts
            .number(&wording::on_line(message, self.tree.line(node)));
        *self
            .unit
            .failures
            .entry(text)
            .or_insert_with(|| self.code.label())
    }

    /// Stops the program with a run-time error that is blamed on `node`.
    pub fn fail(&mut self, message: &str, node: Node) {
        let label = self.failure(message, node);
        self.jump(label);
    }

    /// Like [`fail`](Self::fail), but only if a truth value is false.
    pub fn require(&mut self, truth: Reg, message: &str, node: Node) {
        let label = self.failure(message, node);
        self.jump_if_false(truth, label);
    }

    /// Ends the program.
    pub fn stop(&mut self) {
        self.plant(Action::Stop.alone());
    }
}
