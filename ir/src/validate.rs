//! The check that a tree keeps the promises on which the back ends rely.

use crate::Type::{Bool, Byte, Int32, Int64, Pointer, Procedure};
use crate::nesting::{Nesting, nesting};
use crate::{
    Aggregate, Arm, Call, Callee, Expr, ExprKind, Function, FunctionId, LoopId, Place, Program,
    Stmt, StmtKind, Type, UnaryOperator,
};
use keiko_source::{limits::MAX_DEPTH, with_large_stack};
use std::cell::Cell;
use std::fmt;

/// Lowering may turn one level of the source into a few.
const MAX_HEIGHT: usize = 6 * MAX_DEPTH;

/// Each step along a static link is code, so deep nesting could make a small program's code huge.
const MAX_LINKS_FOLLOWED: usize = 1_000_000;

/// How a [`Program`] is too large or, by a fault in its front end, malformed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invalid {
    /// What is wrong.
    pub reason: String,
    /// The source line of the statement at fault.
    pub line: u32,
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot compile line {}: {}", self.line, self.reason)
    }
}

impl std::error::Error for Invalid {}

type Checked = Result<(), Invalid>;

impl Program {
    /// Checks types, scopes and jumps. Both back ends call this first.
    pub fn validate(&self) -> Result<(), Invalid> {
        let (nesting, links_followed) = (&nesting(self), &Cell::new(0));
        with_large_stack(|| {
            self.functions().try_for_each(|(current, function)| {
                let (loops, line) = (Vec::new(), function.line);
                Validator {
                    program: self,
                    current,
                    loops,
                    may_return: true,
                    line,
                    height: 0,
                    nesting,
                    links_followed,
                }
                .function(function)
            })
        })
    }
}

struct Validator<'a> {
    program: &'a Program,
    current: FunctionId,
    loops: Vec<LoopId>,
    may_return: bool,
    line: u32,
    height: usize,
    nesting: &'a [Nesting],
    links_followed: &'a Cell<usize>,
}

fn is_value(ty: Type) -> bool {
    !matches!(ty, Byte | Type::Aggregate(_))
}

impl<'a> Validator<'a> {
    fn invalid(&self, reason: impl Into<String>) -> Invalid {
        Invalid {
            reason: reason.into(),
            line: self.line,
        }
    }

    fn require(&self, holds: bool, reason: &str) -> Checked {
        if holds {
            Ok(())
        } else {
            Err(self.invalid(reason))
        }
    }

    fn same(&self, found: Type, expected: Type) -> Checked {
        if found == expected {
            return Ok(());
        }
        Err(self.invalid(format!("expected {expected}, found {found}")))
    }

    fn descend(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        self.height += 1;
        self.require(self.height <= MAX_HEIGHT, "the tree is too deep")?;
        check(self)?;
        self.height -= 1;
        Ok(())
    }

    fn function(&mut self, function: &Function) -> Checked {
        let nests_well = function
            .parent
            .is_none_or(|parent| parent != Program::MAIN && parent.index() < self.current.index());
        self.require(
            nests_well,
            "a function's parent must be an earlier one, and not MAIN",
        )?;
        let by_value = function
            .parameters()
            .iter()
            .all(|each| is_value(each.ty.loaded()));
        self.require(by_value, "an aggregate cannot be a parameter")?;
        let returnable = function
            .result
            .is_none_or(|ty| is_value(ty) && ty != Procedure);
        self.require(returnable, "the result's type cannot be returned")?;
        self.block(&function.body)
    }

    /// Checks that the current function is this one, or is nested in it.
    fn reach(&self, outer: FunctionId) -> Checked {
        let inner = self.nesting[self.current.index()];
        let links = self
            .nesting
            .get(outer.index())
            .and_then(|&outer| inner.links_to(outer));
        let links = links.ok_or_else(|| self.invalid("a variable or function is not in scope"))?;
        self.links_followed.update(|so_far| so_far + links);
        if self.links_followed.get() > MAX_LINKS_FOLLOWED {
            return Err(self.invalid(format!(
                "the procedures nest so deeply that their code would follow more than \
                 {MAX_LINKS_FOLLOWED} static links"
            )));
        }
        Ok(())
    }

    fn visible(&self, id: FunctionId) -> Result<&'a Function, Invalid> {
        let exists = id != Program::MAIN && id.index() < self.program.functions().len();
        self.require(exists, "there is no such function")?;
        let function = &self.program[id];
        function
            .parent
            .into_iter()
            .try_for_each(|parent| self.reach(parent))?;
        Ok(function)
    }

    fn block(&mut self, statements: &[Stmt]) -> Checked {
        statements
            .iter()
            .try_for_each(|each| self.descend(|this| this.statement(each)))
    }

    fn arm(&mut self, arm: &Arm) -> Checked {
        self.expect(&arm.test, Bool)?;
        self.block(&arm.body)
    }

    fn statement(&mut self, statement: &Stmt) -> Checked {
        self.line = statement.line;
        match &statement.kind {
            StmtKind::Assign { target, value, .. } => {
                let ty = self.place(target)?.loaded();
                self.require(ty != Procedure, "a procedure cannot be stored")?;
                self.expect(value, ty)
            }
            StmtKind::Copy { target, source } => {
                let types = [self.place(target)?, self.place(source)?];
                let whole = types.iter().all(|ty| matches!(ty, Type::Aggregate(_)));
                self.require(whole, "only aggregates are copied")
            }
            StmtKind::Clear(place) => self.place(place).map(|_| ()),
            StmtKind::Call(call) => self.call(call, None),
            StmtKind::Discard(value) => self.expect(value, value.ty),
            StmtKind::If(arms, otherwise) => {
                arms.iter().try_for_each(|arm| self.arm(arm))?;
                self.block(otherwise)
            }
            StmtKind::While(arms) => arms.iter().try_for_each(|arm| self.arm(arm)),
            StmtKind::Repeat(arm) => self.arm(arm),
            StmtKind::Loop(id, body) => {
                self.loops.push(*id);
                self.block(body)?;
                self.loops.pop();
                Ok(())
            }
            StmtKind::Break(id) | StmtKind::Continue(id) => {
                self.require(self.loops.contains(id), "there is no such enclosing loop")
            }
            StmtKind::Case(selector, arms, otherwise) => {
                self.expect(selector, Int32)?;
                arms.iter().try_for_each(|arm| self.block(&arm.body))?;
                self.block(otherwise)
            }
            StmtKind::Return(value) => {
                self.require(self.may_return, "a return cannot leave an expression")?;
                match (value, self.program[self.current].result) {
                    (Some(value), Some(ty)) => self.expect(value, ty),
                    (None, None) => Ok(()),
                    _ => Err(self.invalid("a return has a value exactly if there is a result")),
                }
            }
            StmtKind::Fail(_) => Ok(()),
        }
    }

    fn expect(&mut self, expr: &Expr, ty: Type) -> Checked {
        self.same(expr.ty, ty)?;
        self.require(is_value(ty), "bytes and aggregates are not values")?;
        self.descend(|this| this.expr(&expr.kind, ty))
    }

    fn expr(&mut self, kind: &ExprKind, ty: Type) -> Checked {
        let is_integer = matches!(ty, Int32 | Int64);
        match kind {
            ExprKind::Constant(value) => {
                let fits = match ty {
                    Int64 => true,
                    Int32 => i32::try_from(*value).is_ok(),
                    Bool => matches!(value, 0 | 1),
                    _ => ty == Pointer && *value == 0,
                };
                self.require(fits, "the constant does not fit its type")
            }
            ExprKind::String(id) => {
                self.require(
                    id.index() < self.program.strings().len(),
                    "there is no such string",
                )?;
                self.same(ty, Pointer)
            }
            ExprKind::Function(id) => {
                self.require(
                    self.visible(*id)?.parent.is_none(),
                    "the function is nested",
                )?;
                self.same(ty, Pointer)
            }
            ExprKind::Procedure(id) => self.visible(*id).and_then(|_| self.same(ty, Procedure)),
            ExprKind::Packed(id) => self.visible(*id).and_then(|_| self.same(ty, Int32)),
            ExprKind::Load(place) => self.place(place).and_then(|at| self.same(ty, at.loaded())),
            ExprKind::Address(place) => self.place(place).and_then(|_| self.same(ty, Pointer)),
            ExprKind::Unary(operator, operand) => {
                let fits = if *operator == UnaryOperator::Not {
                    ty == Bool
                } else {
                    is_integer
                };
                self.require(fits, "the operator does not apply to this type")?;
                self.expect(operand, ty)
            }
            ExprKind::Binary { left, right, .. } => {
                self.require(is_integer, "arithmetic needs integers")?;
                self.expect(left, ty)?;
                self.expect(right, ty)
            }
            ExprKind::Compare(_, left, right) => {
                self.require(left.ty != Procedure, "procedures cannot be compared")?;
                self.expect(left, left.ty)?;
                self.expect(right, left.ty)?;
                self.same(ty, Bool)
            }
            ExprKind::Logical(_, left, right) => {
                self.expect(left, Bool)?;
                self.expect(right, Bool)?;
                self.same(ty, Bool)
            }
            ExprKind::If(test, then, otherwise) => {
                self.expect(test, Bool)?;
                self.expect(then, ty)?;
                self.expect(otherwise, ty)
            }
            ExprKind::Cast(operand) => {
                let allowed = matches!(
                    (operand.ty, ty),
                    (Bool | Int32 | Int64, Bool | Int32 | Int64)
                        | (Pointer, Int64)
                        | (Int64, Pointer)
                );
                self.require(allowed, "there is no such cast")?;
                self.expect(operand, operand.ty)
            }
            ExprKind::NonNull(pointer, _) => {
                self.expect(pointer, Pointer)?;
                self.same(ty, Pointer)
            }
            ExprKind::Call(call) => self.call(call, Some(ty)),
            ExprKind::New(_) => self.same(ty, Pointer),
            ExprKind::NewVector(element, length) => {
                self.require(
                    is_value(element.loaded()),
                    "a vector cannot hold aggregates",
                )?;
                self.expect(length, Int64)?;
                self.same(ty, Pointer)
            }
            ExprKind::Length(vector) => {
                self.expect(vector, Pointer)?;
                self.same(ty, Int64)
            }
            ExprKind::Block(statements, value) => {
                let outside = (std::mem::take(&mut self.loops), self.may_return);
                self.may_return = false;
                self.block(statements)?;
                (self.loops, self.may_return) = outside;
                self.expect(value, ty)
            }
        }
    }

    fn place(&mut self, place: &Place) -> Result<Type, Invalid> {
        let program = self.program;
        self.descend(|this| match place {
            Place::Global(id) => this.require(
                id.index() < program.globals().len(),
                "there is no such global",
            ),
            Place::Local(id) => {
                this.reach(id.function())?;
                let exists = id.index() < program[id.function()].variables().len();
                this.require(exists, "there is no such variable")
            }
            Place::Deref { pointer, .. } => this.expect(pointer, Pointer),
            Place::Field { record, index, ty } => {
                this.place(record)?;
                let exists = program
                    .field(record, *index)
                    .is_some_and(|field| field.ty == *ty);
                this.require(exists, "there is no such field of that type")
            }
            Place::Element {
                array, index, ty, ..
            } => {
                this.place(array)?;
                let Some(Aggregate::Array { element, .. }) = program.aggregate_of(array) else {
                    return Err(this.invalid("only an array has elements"));
                };
                this.same(*ty, *element)?;
                this.expect(index, Int32)
            }
            Place::Slot { vector, index, .. } => {
                this.expect(vector, Pointer)?;
                this.expect(index, Int64)
            }
        })?;
        Ok(program.type_of(place))
    }

    fn call(&mut self, call: &Call, result: Option<Type>) -> Checked {
        let given = || call.arguments.iter().map(|argument| argument.ty);
        let fits = match &call.callee {
            Callee::Direct(id) => {
                let function = self.visible(*id)?;
                let wanted = function.parameters().iter().map(|each| each.ty.loaded());
                given().eq(wanted) && result == function.result
            }
            Callee::Builtin(builtin) => {
                let (wanted, gives) = builtin.signature();
                given().eq(wanted.iter().copied()) && result == gives
            }
            Callee::Pointer(callee) => self.expect(callee, Pointer).map(|()| true)?,
            Callee::Procedure(callee) => self.expect(callee, Procedure).map(|()| true)?,
            Callee::Packed(callee) => {
                self.expect(callee, Int32)?;
                given().all(|ty| ty == Int32) && result == Some(Int32)
            }
        };
        self.require(fits, "the arguments or the result do not fit the callee")?;
        call.arguments
            .iter()
            .try_for_each(|argument| self.expect(argument, argument.ty))
    }
}
