//! The middle language, which starts as equations and ends as a code generator.
//!
//! Every pass rewrites this one form. The early operations speak of states, environments and
//! functions; by the end only [`Op::Machine`] and compile-time control are left.

use crate::domain::{Domain, Domains};
use crate::passes::Rule;
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::Span;
use rustc_hash::FxHashMap;

/// One procedure for each valuator. The first is for the whole program.
pub(crate) type Generator = Vec<Procedure>;

#[derive(Clone)]
pub(crate) struct Procedure {
    pub name: String,
    /// What it gives once it has all its arguments.
    pub result: Domain,
    /// The compile-time part of that, which is all that its Rust returns.
    pub returns: Vec<Sort>,
    /// There is at least one, and all have the same parameters.
    pub cases: Vec<Case>,
}

#[derive(Clone)]
pub(crate) struct Case {
    /// The alternative of the first parameter that it is for, or `None` for any.
    pub form: Option<usize>,
    pub parameters: Vec<Var>,
    pub parts: Vec<Var>,
    pub variables: Vec<Variable>,
    pub body: Block,
    /// The rules that the latest pass used here.
    pub fired: Vec<Rule>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Var(pub usize);

#[derive(Clone)]
pub(crate) struct Variable {
    pub name: String,
    pub domain: Domain,
    pub sort: Sort,
}

/// What a variable holds while the generator runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Node,
    Int,
    Bool,
    Environment,
    State,
    /// The place of a run-time value.
    Register,
    Label,
}

impl Sort {
    pub(crate) fn of(domain: Domain, domains: &Domains) -> Self {
        match domain {
            Domain::INT => Self::Int,
            Domain::BOO => Self::Bool,
            Domain::ENVIRONMENT => Self::Environment,
            Domain::STATE => Self::State,
            _ if domains.as_category(domain).is_some() => Self::Node,
            _ => Self::Register,
        }
    }

    /// Whether the generator works it out for itself, and plants no code for it.
    pub(crate) fn is_static(self) -> bool {
        matches!(
            self,
            Self::Node | Self::Int | Self::Bool | Self::Environment
        )
    }

    /// Stands for a compile-time result on a path that the program cannot take.
    pub(crate) fn placeholder(self) -> Atom {
        match self {
            Self::Node => Atom::NoNode,
            Self::Bool => Atom::Bool(false),
            Self::Environment => Atom::EmptyEnvironment,
            _ => Atom::Int(0),
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Atom {
    Var(Var),
    Int(i32),
    Bool(bool),
    Text(String),
    Operator(Operator),
    Comparison(Comparison),
    List(Vec<Atom>),
    EmptyEnvironment,
    NoNode,
}

/// The last statement gives the block's results.
pub(crate) type Block = Vec<Statement>;

#[derive(Clone)]
pub(crate) struct Statement {
    pub results: Vec<Var>,
    pub op: Op,
    pub operands: Vec<Atom>,
    pub blocks: Vec<Block>,
    /// Whether the compiled program never goes on from it to the next statement.
    pub ends: bool,
    pub span: Span,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Op {
    Give,
    /// Of one of the generator's own procedures.
    Call(usize),
    /// Of the first operand to the others.
    Apply,
    /// At compile time or at run time, according to the sort of the operand.
    If,
    Group,
    /// Its one result names it, in its own body too.
    Lambda(Lambda),
    InitialState,
    /// Table, key and phrase, where the table is an environment or a state.
    Consult,
    /// Table, value and key.
    Update,
    /// An environment that a later `Send` supplies.
    Unknown,
    /// A list of destinations, and a list of what goes to them.
    Send,
    /// With a continuation whose arguments have been sent.
    Continue,
    /// Compile-time arithmetic.
    Calculate(Operator),
    /// A compile-time comparison.
    Decide(Comparison),
    Machine(Routine),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Lambda {
    pub role: Role,
    pub parameters: Vec<Var>,
    /// The domains of the body's results.
    pub gives: Vec<Domain>,
    /// Where a template leaves them.
    pub destinations: Vec<Var>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Not yet known to be a continuation or a template.
    Function,
    Thunk,
    Continuation,
    Template,
}

macro_rules! routines {
    ($($variant:ident $name:literal)*) => {
        /// A method of [`Machine`](crate::machine::Machine).
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Routine { $($variant,)* }

        impl Routine {
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

routines! {
    Value "value" Name "name" Selector "selector"
    Register "register" Load "load" LoadAll "load_all" Shared "shared"
    Number "number" Truth "truth" Text "text" String "string"
    Arithmetic "arithmetic" Compare "compare" Same "same" Not "not"
    Inject "inject" Project "project" IsIn "is_in" Pack "pack" Unpack "unpack"
    Variable "variable" NewLocation "new_location"
    Contents "contents" TaggedContents "tagged_contents"
    Update "update" TaggedUpdate "tagged_update"
    Print "print" Keiko "keiko"
    Forward "forward" Here "here" FixHere "fix_here"
    Jump "jump" JumpIfFalse "jump_if_false" JumpIfTrue "jump_if_true"
    LabelValue "label_value" JumpThrough "jump_through"
    Closure "closure" Suspension "suspension" Entry "entry" Exit "exit" Call "call" Force "force"
    Fail "fail" Require "require" Stop "stop"
    Declare "declare" LookUp "look_up"
    ForwardEnvironment "forward_environment" BindEnvironment "bind_environment"
}

impl Routine {
    /// Whether it can be left out when nothing uses its result.
    pub(crate) fn is_pure(self) -> bool {
        use Routine::*;
        matches!(
            self,
            Value | Name | Selector | Register | Number | Truth | Text | String
        ) || matches!(
            self,
            Compare | Same | Not | Inject | Project | IsIn | Pack | Unpack
        ) || matches!(self, Variable | Contents | Forward | Declare)
    }

    /// Whether it returns an array, however many results it has.
    pub(crate) fn returns_array(self) -> bool {
        matches!(self, Self::Unpack | Self::Keiko | Self::Entry | Self::Call)
    }
}

impl Atom {
    pub(crate) fn as_var(&self) -> Option<Var> {
        match self {
            &Self::Var(var) => Some(var),
            _ => None,
        }
    }

    /// The members of a list.
    pub(crate) fn members(&self) -> &[Atom] {
        match self {
            Self::List(members) => members,
            _ => &[],
        }
    }

    fn visit(&self, action: &mut impl FnMut(Var)) {
        match self {
            &Self::Var(var) => action(var),
            _ => self
                .members()
                .iter()
                .for_each(|member| member.visit(action)),
        }
    }

    fn substitute(&mut self, replacements: &FxHashMap<Var, Atom>) {
        while let Some(replacement) = self.as_var().and_then(|var| replacements.get(&var)) {
            *self = replacement.clone();
        }
        if let Self::List(members) = self {
            members
                .iter_mut()
                .for_each(|member| member.substitute(replacements));
        }
    }
}

pub(crate) fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::Var).collect()
}

impl Statement {
    pub(crate) fn new(op: Op, operands: Vec<Atom>, span: Span) -> Self {
        use Routine::{Fail, Jump, JumpThrough, Stop};
        let ends = matches!(
            op,
            Op::Continue | Op::Machine(Fail | Jump | JumpThrough | Stop)
        );
        Self {
            results: Vec::new(),
            op,
            operands,
            blocks: Vec::new(),
            ends,
            span,
        }
    }

    pub(crate) fn machine(routine: Routine, operands: Vec<Atom>, span: Span) -> Self {
        Self::new(Op::Machine(routine), operands, span)
    }

    pub(crate) fn giving(self, results: Vec<Var>) -> Self {
        Self { results, ..self }
    }

    pub(crate) fn around(self, blocks: Vec<Block>) -> Self {
        Self { blocks, ..self }
    }

    pub(crate) fn is(&self, routine: Routine) -> bool {
        self.op == Op::Machine(routine)
    }

    /// The variable that is one of its operands, if that operand is a variable.
    pub(crate) fn var(&self, index: usize) -> Option<Var> {
        self.operands.get(index)?.as_var()
    }

    /// Visits each use of a variable, in its blocks too.
    pub(crate) fn visit_uses(&self, action: &mut impl FnMut(Var)) {
        self.operands
            .iter()
            .for_each(|operand| operand.visit(action));
        self.blocks
            .iter()
            .flatten()
            .for_each(|inner| inner.visit_uses(action));
    }
}

/// Whether the compiled program never leaves a block at its end.
pub(crate) fn ends(block: &[Statement]) -> bool {
    block.last().is_some_and(|last| last.ends)
}

pub(crate) fn substitute(block: &mut Block, replacements: &FxHashMap<Var, Atom>) {
    for statement in block {
        statement
            .operands
            .iter_mut()
            .for_each(|operand| operand.substitute(replacements));
        statement
            .blocks
            .iter_mut()
            .for_each(|inner| substitute(inner, replacements));
    }
}

impl Case {
    pub(crate) fn fresh(&mut self, name: &str, domain: Domain, sort: Sort) -> Var {
        self.variables.push(Variable {
            name: name.to_owned(),
            domain,
            sort,
        });
        Var(self.variables.len() - 1)
    }

    pub(crate) fn label(&mut self, name: &str) -> Var {
        self.fresh(name, Domain::ANSWER, Sort::Label)
    }

    pub(crate) fn variable(&self, var: Var) -> &Variable {
        &self.variables[var.0]
    }

    pub(crate) fn sort(&self, atom: &Atom) -> Sort {
        match atom {
            &Atom::Var(var) => self.variable(var).sort,
            Atom::Bool(_) => Sort::Bool,
            Atom::EmptyEnvironment => Sort::Environment,
            Atom::NoNode => Sort::Node,
            _ => Sort::Int,
        }
    }

    /// Whether a statement is a choice that the generator makes, not the compiled program.
    pub(crate) fn is_static_choice(&self, statement: &Statement) -> bool {
        statement.op == Op::If && self.sort(&statement.operands[0]) == Sort::Bool
    }

    /// How many times each variable is used in a block.
    pub(crate) fn uses(&self, block: &[Statement]) -> Vec<usize> {
        let mut counts = vec![0; self.variables.len()];
        block
            .iter()
            .for_each(|statement| statement.visit_uses(&mut |var| counts[var.0] += 1));
        counts
    }

    pub(crate) fn fire(&mut self, rule: Rule) {
        self.fired.push(rule);
    }

    /// Replaces the body with what `rewrite` makes of it.
    pub(crate) fn rewrite(&mut self, rewrite: impl FnOnce(&mut Self, Block) -> Block) {
        let body = std::mem::take(&mut self.body);
        self.body = rewrite(self, body);
    }

    /// Rewrites every block, the innermost first.
    pub(crate) fn rewrite_blocks(&mut self, rewrite: &mut impl FnMut(&mut Self, Block) -> Block) {
        self.rewrite(|case, body| case.rewrite_within(body, rewrite));
    }

    fn rewrite_within(
        &mut self,
        mut block: Block,
        rewrite: &mut impl FnMut(&mut Self, Block) -> Block,
    ) -> Block {
        for inner in block.iter_mut().flat_map(|statement| &mut statement.blocks) {
            *inner = self.rewrite_within(std::mem::take(inner), rewrite);
        }
        rewrite(self, block)
    }
}
