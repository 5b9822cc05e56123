//! Oat's built-in functions, in terms of the routines that every back end has.

use keiko_ir::{self as ir, Expr, Stmt, StmtKind};

use super::expressions::value_of;
use super::{Lowering, result_type, value_type};
use crate::builtin::Builtin;

impl Lowering<'_> {
    pub(super) fn builtin_call(
        &mut self,
        builtin: Builtin,
        arguments: Vec<Expr>,
        line: u32,
    ) -> ir::Call {
        let mut arguments: Vec<_> = arguments
            .into_iter()
            .map(|argument| self.checked(argument, line))
            .collect();
        if builtin == Builtin::PrintBool {
            let mut word = |text| Expr::string(self.ir.add_string(text));
            arguments = arguments
                .into_iter()
                .map(|value| Expr::if_else(value, word("true"), word("false")))
                .collect();
        }
        let routine = match builtin {
            Builtin::PrintString | Builtin::PrintBool => {
                let up_to_the_zero = Expr::int32(-1);
                arguments.push(up_to_the_zero);
                ir::Builtin::PrintString
            }
            Builtin::PrintInt => ir::Builtin::PrintInt64,
            Builtin::StringOfInt => ir::Builtin::StringOfInt64,
            Builtin::StringCat => ir::Builtin::StringConcat,
            Builtin::LengthOfString => ir::Builtin::StringLength,
            Builtin::ArrayOfString => ir::Builtin::VectorOfString,
            Builtin::StringOfArray => ir::Builtin::StringOfVector,
        };
        ir::Call::builtin(routine, arguments)
    }

    /// The one function that stands for a built-in wherever it is a value.
    pub(super) fn wrapper(&mut self, builtin: Builtin) -> ir::FunctionId {
        if let Some(&made) = self.wrappers.get(&builtin) {
            return made;
        }
        let (name, signature) = builtin.declaration();
        let parameters = ["a", "b"]
            .iter()
            .zip(signature.parameters)
            .map(|(name, &ty)| ir::Variable::new(*name, value_type(ty), 0));
        let result = result_type(signature.result);
        let id = self
            .ir
            .add_function(ir::Function::new(name, parameters.collect(), result, 0));
        let arguments = self
            .ir
            .locals(id)
            .map(|parameter| self.ir.load(ir::Place::Local(parameter)))
            .collect();
        let call = self.builtin_call(builtin, arguments, 0);
        self.ir[id].body = vec![match result {
            Some(ty) => Stmt::new(StmtKind::Return(Some(value_of(call, ty))), 0),
            None => Stmt::call(call, 0),
        }];
        self.wrappers.insert(builtin, id);
        id
    }
}
