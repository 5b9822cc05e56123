//! What must be known of the whole program before any function is translated.

use keiko_ir::{
    Arm, Call, Callee, Expr, ExprKind, FunctionId, LocalId, Place, Program, Stmt, StmtKind,
};
use std::collections::{BTreeSet, HashSet};

// The optimiser's time grows faster than a function does, or than a chain of calls that it inlines.
const MAX_OPTIMISED_FUNCTIONS: usize = 1_000;
const MAX_OPTIMISED_FUNCTION_WEIGHT: usize = 20_000;
const MAX_OPTIMISED_WEIGHT: usize = 100_000;

#[derive(Clone, Default)]
pub(super) struct Facts {
    /// Other functions are nested in it, so it has a frame for their static links to point to.
    pub(super) encloses: bool,
    /// It may follow its own static link.
    pub(super) follows_link: bool,
    /// It calls one of the program's functions, so it must check the stack.
    pub(super) calls: bool,
    /// It is passed as a procedure parameter.
    pub(super) passed: bool,
    /// It is packed into an integer.
    pub(super) packed: bool,
    /// A packed closure may need its frame.
    pub(super) lends_frame: bool,
    /// Its nodes, counted again for each loop around them and each static link that they follow.
    weight: usize,
}

pub(super) struct Survey {
    functions: Vec<Facts>,
    /// The variables that a nested function uses.
    pub(super) captured: HashSet<LocalId>,
    /// The numbers of arguments with which packed closures are called.
    pub(super) packed_arities: BTreeSet<usize>,
}

impl Survey {
    pub(super) fn of(program: &Program) -> Self {
        let mut survey = Self {
            functions: vec![Facts::default(); program.functions().len()],
            captured: HashSet::new(),
            packed_arities: BTreeSet::new(),
        };
        for (current, function) in program.functions() {
            let mut walk = Walk {
                survey: &mut survey,
                program,
                current,
                loop_depth: 0,
            };
            walk.block(&function.body);
        }
        for (id, function) in program.functions() {
            if let Some(parent) = function.parent {
                let borrows = survey[id].packed && survey[id].follows_link;
                let parent = &mut survey.functions[parent.index()];
                parent.encloses = true;
                parent.lends_frame |= borrows;
            }
        }
        survey
    }

    /// Whether the optimiser would finish in reasonable time.
    pub(super) fn is_small(&self) -> bool {
        let weights = || self.functions.iter().map(|facts| facts.weight);
        self.functions.len() <= MAX_OPTIMISED_FUNCTIONS
            && weights().all(|weight| weight <= MAX_OPTIMISED_FUNCTION_WEIGHT)
            && weights().sum::<usize>() <= MAX_OPTIMISED_WEIGHT
    }
}

impl std::ops::Index<FunctionId> for Survey {
    type Output = Facts;

    fn index(&self, id: FunctionId) -> &Facts {
        &self.functions[id.index()]
    }
}

struct Walk<'a> {
    survey: &'a mut Survey,
    program: &'a Program,
    current: FunctionId,
    loop_depth: usize,
}

impl Walk<'_> {
    fn facts(&mut self, id: FunctionId) -> &mut Facts {
        &mut self.survey.functions[id.index()]
    }

    fn count_node(&mut self) {
        self.facts(self.current).weight += 1 + self.loop_depth;
    }

    /// Notes the static links that lead from here to an enclosing function's frame.
    fn reach(&mut self, owner: FunctionId) {
        let mut at = Some(self.current);
        while let Some(inner) = at.filter(|&id| id != owner) {
            self.facts(inner).follows_link = true;
            self.facts(self.current).weight += 1;
            at = self.program[inner].parent;
        }
    }

    fn mention(&mut self, function: FunctionId) {
        // A function that calls itself only hands its link on.
        if let Some(parent) = self.program[function].parent
            && function != self.current
        {
            self.reach(parent);
        }
    }

    fn block(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|each| self.statement(each));
    }

    fn arm(&mut self, arm: &Arm) {
        self.expr(&arm.test);
        self.block(&arm.body);
    }

    fn in_loop(&mut self, walk: impl FnOnce(&mut Self)) {
        self.loop_depth += 1;
        walk(self);
        self.loop_depth -= 1;
    }

    fn statement(&mut self, statement: &Stmt) {
        self.count_node();
        match &statement.kind {
            StmtKind::Assign { target, value, .. } => {
                self.place(target);
                self.expr(value);
            }
            StmtKind::Copy { target, source } => {
                self.place(target);
                self.place(source);
            }
            StmtKind::Clear(place) => self.place(place),
            StmtKind::Call(call) => self.call(call),
            StmtKind::Discard(value) | StmtKind::Return(Some(value)) => self.expr(value),
            StmtKind::If(arms, otherwise) => {
                arms.iter().for_each(|arm| self.arm(arm));
                self.block(otherwise);
            }
            StmtKind::While(arms) => self.in_loop(|this| arms.iter().for_each(|arm| this.arm(arm))),
            StmtKind::Repeat(arm) => self.in_loop(|this| this.arm(arm)),
            StmtKind::Loop(_, body) => self.in_loop(|this| this.block(body)),
            StmtKind::Case(selector, arms, otherwise) => {
                self.expr(selector);
                arms.iter().for_each(|arm| self.block(&arm.body));
                self.block(otherwise);
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr) {
        self.count_node();
        match &expr.kind {
            ExprKind::Procedure(id) => {
                self.facts(*id).passed = true;
                self.mention(*id);
            }
            ExprKind::Packed(id) => {
                self.facts(*id).packed = true;
                self.mention(*id);
            }
            ExprKind::Load(place) | ExprKind::Address(place) => self.place(place),
            ExprKind::Unary(_, operand)
            | ExprKind::Cast(operand)
            | ExprKind::NonNull(operand, _)
            | ExprKind::NewVector(_, operand)
            | ExprKind::Length(operand) => self.expr(operand),
            ExprKind::Binary { left, right, .. }
            | ExprKind::Compare(_, left, right)
            | ExprKind::Logical(_, left, right) => {
                self.expr(left);
                self.expr(right);
            }
            ExprKind::If(test, then, otherwise) => {
                self.expr(test);
                self.expr(then);
                self.expr(otherwise);
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::Block(statements, value) => {
                self.block(statements);
                self.expr(value);
            }
            _ => {}
        }
    }

    fn place(&mut self, place: &Place) {
        match place {
            Place::Local(local) if local.function() != self.current => {
                self.survey.captured.insert(*local);
                self.reach(local.function());
            }
            Place::Deref { pointer, .. } => self.expr(pointer),
            Place::Field { record, .. } => self.place(record),
            Place::Element { array, index, .. } => {
                self.place(array);
                self.expr(index);
            }
            Place::Slot { vector, index, .. } => {
                self.expr(vector);
                self.expr(index);
            }
            _ => {}
        }
    }

    fn call(&mut self, call: &Call) {
        self.facts(self.current).calls |= !matches!(call.callee, Callee::Builtin(_));
        match &call.callee {
            Callee::Direct(id) => self.mention(*id),
            Callee::Pointer(callee) | Callee::Procedure(callee) => self.expr(callee),
            Callee::Packed(callee) => {
                self.survey.packed_arities.insert(call.arguments.len());
                self.expr(callee);
            }
            _ => {}
        }
        call.arguments.iter().for_each(|each| self.expr(each));
    }
}
