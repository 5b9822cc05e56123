//! What must be known of the whole program before any function is translated.

use keiko_ir::{Call, Callee, ExprKind, FunctionId, LocalId, Part, Place, Program, StmtKind};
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
            for statement in &function.body {
                walk.visit(Part::Stmt(statement));
            }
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

    fn visit(&mut self, part: Part<'_>) {
        let outer_depth = self.loop_depth;
        match part {
            Part::Stmt(statement) => self.statement(&statement.kind),
            Part::Expr(expr) => self.expression(&expr.kind),
            Part::Place(&Place::Local(local)) if local.function() != self.current => {
                self.survey.captured.insert(local);
                self.reach(local.function());
            }
            _ => {}
        }
        for inner in part.parts() {
            self.visit(inner);
        }
        self.loop_depth = outer_depth;
    }

    fn statement(&mut self, kind: &StmtKind) {
        self.count_node();
        match kind {
            StmtKind::Call(call) => self.call(call),
            StmtKind::While(_) | StmtKind::Repeat(_) | StmtKind::Loop(..) => self.loop_depth += 1,
            _ => {}
        }
    }

    fn expression(&mut self, kind: &ExprKind) {
        self.count_node();
        match kind {
            ExprKind::Procedure(id) => {
                self.facts(*id).passed = true;
                self.mention(*id);
            }
            ExprKind::Packed(id) => {
                self.facts(*id).packed = true;
                self.mention(*id);
            }
            ExprKind::Call(call) => self.call(call),
            _ => {}
        }
    }

    fn call(&mut self, call: &Call) {
        self.facts(self.current).calls |= !matches!(call.callee, Callee::Builtin(_));
        match call.callee {
            Callee::Direct(id) => self.mention(id),
            Callee::Packed(_) => {
                self.survey.packed_arities.insert(call.arguments.len());
            }
            _ => {}
        }
    }
}
