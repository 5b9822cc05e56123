//! How a function is held as a value, and the routines that apply one of unknown arity.
//!
//! Every value is one 64-bit word. A function's is the address of its closure:
//!
//! | Word | Closure of `fun x₁ … xₙ -> e` | Partial application |
//! |---|---|---|
//! | 0 | code that takes one argument | the same |
//! | 1 | `n` | 1 |
//! | 2 | code that takes all `n` | the closure that was applied |
//! | 3… | the free variables of `e` | the argument |
//!
//! Code takes its own closure before its arguments.

use keiko_ir::{
    Call, Callee, Comparison, Expr, ExprKind, Function, FunctionId, GlobalId, LocalId, Place,
    Program, Stmt, StmtKind, Type, Variable,
};
use rustc_hash::FxHashMap;

const TAKE_ONE: usize = 0;
const ARITY: usize = 1;
const TAKE_ALL: usize = 2;
const APPLIED: usize = 2;
const ARGUMENT: usize = 3;
const FIRST_CAPTURED: usize = 3;

/// The program being built, with the routines made for it so far.
pub(super) struct Runtime {
    pub(super) program: Program,
    /// Fills in the closures that capture nothing, before anything else runs.
    pub(super) prologue: Vec<Stmt>,
    curriers: FxHashMap<usize, FunctionId>,
    appliers: FxHashMap<usize, FunctionId>,
}

impl Runtime {
    pub(super) fn new(program: Program) -> Self {
        Self {
            program,
            prologue: Vec::new(),
            curriers: FxHashMap::default(),
            appliers: FxHashMap::default(),
        }
    }

    /// Declares code that takes a closure and then one word for each name, and gives those
    /// parameters.
    pub(super) fn declare(
        &mut self,
        name: &str,
        names: &[&str],
        line: u32,
    ) -> (FunctionId, Vec<LocalId>) {
        let mut parameters = vec![Variable::new("closure", Type::Pointer, line)];
        parameters.extend(
            names
                .iter()
                .map(|&name| Variable::new(name, Type::Int64, line)),
        );
        let code =
            self.program
                .add_function(Function::new(name, parameters, Some(Type::Int64), line));
        (code, self.program.locals(code).collect())
    }

    pub(super) fn load(&self, local: LocalId) -> Expr {
        self.program.load(Place::Local(local))
    }

    /// Free variable number `index` of a closure.
    pub(super) fn captured(&mut self, closure: Expr, index: usize) -> Expr {
        self.read(closure, FIRST_CAPTURED + index)
    }

    /// The one closure of `code` that has no free variables.
    pub(super) fn static_closure(&mut self, code: FunctionId) -> GlobalId {
        let words = self.header(code);
        let ty = self.program.array_type(Type::Int64, words.len() as u32);
        let (name, line) = (
            format!("{}_closure", self.program[code].name),
            self.program[code].line,
        );
        let global = self.program.add_global(Variable::new(name, ty, line));
        let fill = self.fill(&Expr::address(Place::Global(global)), words);
        self.prologue.extend(fill);
        global
    }

    /// Statements that make a closure of `code` on the heap, and leave its address in `target`.
    pub(super) fn new_closure(
        &mut self,
        target: LocalId,
        code: FunctionId,
        captured: Vec<Expr>,
    ) -> Vec<Stmt> {
        let mut words = self.header(code);
        words.extend(captured);
        self.allocate(target, words)
    }

    /// Applies a function of unknown arity to one argument or more.
    pub(super) fn apply(&mut self, function: Expr, mut arguments: Vec<Expr>) -> Expr {
        let is_variable = matches!(function.kind, ExprKind::Load(_));
        let closure = function.cast(Type::Pointer);
        if is_variable && arguments.len() == 1 {
            return self.enter(closure, TAKE_ONE, arguments);
        }
        let applier = self.applier(arguments.len());
        arguments.insert(0, closure);
        Expr::call(Call::direct(applier, arguments), Type::Int64)
    }

    fn header(&mut self, code: FunctionId) -> Vec<Expr> {
        let arity = self.program[code].parameters().len() - 1;
        let take_one = if arity == 1 {
            code
        } else {
            self.currier(arity)
        };
        vec![
            Expr::function(take_one),
            Expr::int64(arity as i64),
            Expr::function(code),
        ]
    }

    /// `apply_n f x₁ … xₙ` calls `f` at once if it takes just `n` arguments, so that no partial
    /// applications are made, and otherwise passes them one at a time.
    fn applier(&mut self, count: usize) -> FunctionId {
        if let Some(&code) = self.appliers.get(&count) {
            return code;
        }
        let names: Vec<String> = (1..=count).map(|number| format!("x{number}")).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let (code, parameters) = self.declare(&format!("apply{count}"), &names, 0);
        let closure = self.load(parameters[0]);
        let mut arguments: Vec<Expr> = parameters[1..].iter().map(|&x| self.load(x)).collect();
        let mut body = Vec::new();
        if count > 1 {
            let arity = self.read(closure.clone(), ARITY);
            let fits = Expr::compare(Comparison::Equal, arity, Expr::int64(count as i64));
            let at_once = self.enter(closure.clone(), TAKE_ALL, arguments.clone());
            body.push(Stmt::if_else(fits, vec![give(at_once, 0)], Vec::new(), 0));
        }
        let last = arguments.split_off(count - 1);
        for argument in arguments {
            let partial = self.enter(closure.clone(), TAKE_ONE, vec![argument]);
            body.push(Stmt::assign(
                Place::Local(parameters[0]),
                partial.cast(Type::Pointer),
                0,
            ));
        }
        body.push(give(self.enter(closure, TAKE_ONE, last), 0));
        self.program[code].body = body;
        self.appliers.insert(count, code);
        code
    }

    /// The code that takes the first of `arity` arguments. Each stage but the last makes a partial
    /// application whose code is the next stage.
    fn currier(&mut self, arity: usize) -> FunctionId {
        if let Some(&code) = self.curriers.get(&arity) {
            return code;
        }
        let mut next = self.last_stage(arity);
        for stage in (1..arity).rev() {
            let (code, parameters) = self.declare(&format!("curry{arity}_{stage}"), &["x"], 0);
            let partial = self
                .program
                .add_local(code, Variable::new("partial", Type::Pointer, 0));
            let (applied, x) = (self.load(parameters[0]), self.load(parameters[1]));
            let mut body = self.allocate(
                partial,
                vec![Expr::function(next), Expr::int64(1), applied, x],
            );
            body.push(give(self.load(partial), 0));
            self.program[code].body = body;
            next = code;
        }
        self.curriers.insert(arity, next);
        next
    }

    /// Follows the partial applications back to the function, gathering their arguments.
    fn last_stage(&mut self, arity: usize) -> FunctionId {
        let (code, parameters) = self.declare(&format!("curry{arity}_{arity}"), &["x"], 0);
        let closure = self.load(parameters[0]);
        let (mut body, mut arguments) = (Vec::new(), vec![self.load(parameters[1])]);
        for number in (1..arity).rev() {
            let x = self
                .program
                .add_local(code, Variable::new(format!("x{number}"), Type::Int64, 0));
            body.push(Stmt::assign(
                Place::Local(x),
                self.read(closure.clone(), ARGUMENT),
                0,
            ));
            let applied = self.read(closure.clone(), APPLIED).cast(Type::Pointer);
            body.push(Stmt::assign(Place::Local(parameters[0]), applied, 0));
            arguments.push(self.load(x));
        }
        arguments.reverse();
        body.push(give(self.enter(closure, TAKE_ALL, arguments), 0));
        self.program[code].body = body;
        code
    }

    /// Calls the code in word `entry` of a closure, which is evaluated twice.
    fn enter(&mut self, closure: Expr, entry: usize, mut arguments: Vec<Expr>) -> Expr {
        let callee = Callee::Pointer(self.read(closure.clone(), entry).cast(Type::Pointer));
        arguments.insert(0, closure);
        Expr::call(Call { callee, arguments }, Type::Int64)
    }

    fn allocate(&mut self, target: LocalId, words: Vec<Expr>) -> Vec<Stmt> {
        let block = Expr::new_block(self.program.array_type(Type::Int64, words.len() as u32));
        let mut statements = vec![Stmt::assign(Place::Local(target), block, 0)];
        statements.extend(self.fill(&self.load(target), words));
        statements
    }

    fn fill(&mut self, closure: &Expr, words: Vec<Expr>) -> Vec<Stmt> {
        let store = |(index, value): (usize, Expr)| {
            Stmt::assign(
                self.word(closure.clone(), index),
                value.cast(Type::Int64),
                0,
            )
        };
        words.into_iter().enumerate().map(store).collect()
    }

    fn read(&mut self, closure: Expr, index: usize) -> Expr {
        let word = self.word(closure, index);
        self.program.load(word)
    }

    fn word(&mut self, closure: Expr, index: usize) -> Place {
        let words = self.program.array_type(Type::Int64, index as u32 + 1);
        Place::deref(closure, words).element(Expr::int32(index as i32), Type::Int64, 0)
    }
}

/// Returns a value of any type, as a word.
pub(super) fn give(value: Expr, line: u32) -> Stmt {
    Stmt::new(StmtKind::Return(Some(value.cast(Type::Int64))), line)
}
