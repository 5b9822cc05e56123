//! Division that rounds towards zero, for languages that do not round down as Keiko does.

use crate::{
    Comparison, Connective, Expr, ExprKind, FunctionId, Operator, Place, Program, Stmt, Variable,
};

impl Program {
    /// Like [`Expr::binary`] for code in `function`, except that [`Operator::Div`] rounds towards
    /// zero and [`Operator::Mod`] takes the sign of `left`.
    pub fn truncated(
        &mut self,
        function: FunctionId,
        operator: Operator,
        left: Expr,
        right: Expr,
        line: u32,
    ) -> Expr {
        if !matches!(operator, Operator::Div | Operator::Mod) {
            return Expr::binary(operator, left, right, line);
        }
        // Each operand is used several times, so one that takes any work is saved first.
        let (ty, mut saves) = (left.ty, Vec::new());
        let mut save = |operand: Expr| {
            let local = Place::Local(self.add_local(function, Variable::new("operand", ty, line)));
            saves.push(Stmt::assign(local.clone(), operand, line));
            self.load(local)
        };
        let left = if is_plain(&left) && is_plain(&right) {
            left
        } else {
            save(left)
        };
        let right = if is_plain(&right) { right } else { save(right) };

        let apply = |operator| Expr::binary(operator, left.clone(), right.clone(), line);
        let zero = || Expr::constant(0, ty);
        let was_rounded_down = Expr::logical(
            Connective::AndThen,
            Expr::compare(Comparison::Less, apply(Operator::BitXor), zero()),
            Expr::compare(Comparison::NotEqual, apply(Operator::Mod), zero()),
        );
        let corrected = match operator {
            Operator::Div => {
                Expr::binary(Operator::Plus, apply(operator), Expr::constant(1, ty), line)
            }
            _ => Expr::binary(Operator::Minus, apply(operator), right.clone(), line),
        };
        let value = Expr::if_else(was_rounded_down, corrected, apply(operator));
        if saves.is_empty() {
            value
        } else {
            Expr::block(saves, value)
        }
    }
}

fn is_plain(operand: &Expr) -> bool {
    matches!(
        operand.kind,
        ExprKind::Constant(_) | ExprKind::Load(Place::Local(_) | Place::Global(_))
    )
}
