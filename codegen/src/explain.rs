//! How one expression is evaluated, for showing to a learner.

use crate::select::Selector;
use crate::tree::{Node, Order, Tree};
use crate::{Layout, Options, emit};
use keiko::Instruction;
use keiko_ir::{Callee, Expr, ExprKind, FunctionId, Place, Program};
use keiko_source::{abbreviate, with_large_stack};

const MAX_LABEL_CHARS: usize = 40;

/// An expression's costs, and the code that they lead to.
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluation<'p> {
    /// The costs that the code generator worked out.
    pub tree: CostTree<'p>,
    /// The instructions that push the value, before any peephole rules.
    pub code: Vec<Instruction>,
}

/// An expression, labelled with the stack that it needs.
#[derive(Debug)]
#[non_exhaustive]
pub struct CostTree<'p> {
    /// The expression.
    pub expr: &'p Expr,
    /// Its operator; or all of it, if it has no operands.
    pub label: String,
    /// The most stack slots that its evaluation uses at once.
    pub cost: u32,
    /// Whether the right operand is evaluated before the left.
    pub right_first: bool,
    /// Whether that takes a `SWAP`, since the operator neither commutes nor can be mirrored.
    pub swaps: bool,
    /// Its subexpressions: those of a binary operator from left to right, others in the order of
    /// evaluation. A folded constant has none.
    pub operands: Vec<CostTree<'p>>,
}

impl Drop for CostTree<'_> {
    /// A plain drop would recurse as deeply as the tree.
    fn drop(&mut self) {
        while let Some(mut operand) = self.operands.pop() {
            self.operands.append(&mut operand.operands);
        }
    }
}

impl<'p> Layout<'p> {
    /// Labels and compiles one expression, which must stand in the body of `function`.
    pub fn evaluation(
        &'p self,
        function: FunctionId,
        expr: &'p Expr,
        options: Options,
    ) -> Evaluation<'p> {
        with_large_stack(|| {
            let select = Selector {
                layout: self,
                function,
                options,
            };
            let tree = select.value(expr);
            Evaluation {
                code: emit::value(select, &tree),
                tree: costs(self.program, &tree, tree.origin.unwrap_or(expr)),
            }
        })
    }
}

fn costs<'p>(program: &Program, tree: &Tree<'p>, expr: &'p Expr) -> CostTree<'p> {
    let order = match &tree.node {
        Node::Binary(operands, _) | Node::Compare(operands, _) => operands.order,
        _ => Order::LeftFirst,
    };
    let mut operands = Vec::new();
    gather_operands(program, tree, &mut operands);
    let right_first = order != Order::LeftFirst;
    if right_first {
        operands.reverse();
    }
    let label = match tree.constant() {
        Some(value) => value.to_string(),
        None if operands.is_empty() => program.show(expr),
        None => operator_of(program, expr),
    };
    CostTree {
        expr,
        label: abbreviate(&label, MAX_LABEL_CHARS).into_owned(),
        cost: tree.cost,
        right_first,
        swaps: order == Order::Swapped,
        operands,
    }
}

/// Looks through the nodes that only the machine needs, such as checks and address arithmetic.
fn gather_operands<'p>(program: &Program, tree: &Tree<'p>, operands: &mut Vec<CostTree<'p>>) {
    for part in tree.node.parts() {
        match part.origin {
            Some(expr) => operands.push(costs(program, part, expr)),
            None => gather_operands(program, part, operands),
        }
    }
}

fn operator_of(program: &Program, expr: &Expr) -> String {
    let word = match &expr.kind {
        ExprKind::Unary(operator, _) => operator.symbol(),
        ExprKind::Binary { operator, .. } => operator.symbol(),
        ExprKind::Compare(comparison, ..) => comparison.symbol(),
        ExprKind::Logical(connective, ..) => connective.symbol(),
        ExprKind::Load(place) => return selector_of(program, place),
        ExprKind::Address(place) => return format!("address of {}", selector_of(program, place)),
        ExprKind::Call(call) => match &call.callee {
            Callee::Direct(function) => return format!("{}(…)", program[*function].name),
            _ => "call",
        },
        ExprKind::Cast(_) => return format!("as {}", expr.ty),
        ExprKind::If(..) => "if",
        ExprKind::NonNull(..) => "not null",
        ExprKind::NewVector(..) => "new",
        ExprKind::Length(_) => "length",
        _ => "…",
    };
    word.to_owned()
}

/// A place, with its subexpressions left out.
fn selector_of(program: &Program, place: &Place) -> String {
    match place {
        Place::Global(global) => program[*global].name.clone(),
        Place::Local(local) => program[*local].name.clone(),
        Place::Field { record, index, .. } => {
            let name = program
                .field(record, *index)
                .map_or("", |field| &field.name);
            format!("{}.{name}", selector_of(program, record))
        }
        Place::Element { array, .. } => selector_of(program, array) + "[…]",
        Place::Slot { .. } => "…[…]".to_owned(),
        _ => "…^".to_owned(),
    }
}
