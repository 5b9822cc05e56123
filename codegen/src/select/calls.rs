//! Calls: the arguments from last to first, the static link, the code address, and `PCALL`.

use super::Selector;
use super::places::{first_but_on_top, symbol};
use crate::effects::Effects;
use crate::tree::{Node, Tree};
use keiko::Opcode;
use keiko_ir::{Builtin, Call, Callee, FunctionId};

impl<'p> Selector<'p> {
    /// A call whose result takes so many words.
    pub(crate) fn call(&self, call: &'p Call, result: u32) -> Tree<'p> {
        let arguments = call.arguments.iter().map(|argument| self.value(argument));
        let mut operands: Vec<Tree<'p>> = arguments.rev().collect();
        match &call.callee {
            Callee::Direct(function) => operands.extend(self.closure(*function)),
            Callee::Builtin(builtin) => operands.extend(library_closure(routine(*builtin))),
            Callee::Procedure(closure) => operands.push(self.value(closure)),
            Callee::Packed(packed) => operands.push(self.value(packed).then(Opcode::Unpack)),
            Callee::Pointer(code) => {
                operands.push(Tree::word(0));
                operands = first_but_on_top(self.value(code), operands);
            }
            other => unreachable!("the IR and this crate are released together: {other:?}"),
        }
        invoke(operands, result)
    }

    /// A function's static link and code address.
    pub(super) fn closure(&self, function: FunctionId) -> Vec<Tree<'p>> {
        let link = match self.layout.program[function].parent {
            Some(parent) => self.in_frame(parent, 0),
            None => Tree::word(0),
        };
        vec![link, self.code_address(function)]
    }

    pub(super) fn code_address(&self, function: FunctionId) -> Tree<'p> {
        symbol(self.layout.function_symbol(function))
    }
}

/// A call of a library routine, with its arguments given from first to last.
pub(crate) fn library_call<'p>(name: &str, arguments: Vec<Tree<'p>>, result: u32) -> Tree<'p> {
    invoke(
        arguments
            .into_iter()
            .rev()
            .chain(library_closure(name))
            .collect(),
        result,
    )
}

fn library_closure<'p>(name: &str) -> [Tree<'p>; 2] {
    [Tree::word(0), symbol(&name.into())]
}

fn invoke(operands: Vec<Tree<'_>>, result: u32) -> Tree<'_> {
    let arguments = operands
        .iter()
        .map(|operand| operand.words as i32)
        .sum::<i32>()
        - 2;
    let instruction = match result {
        0 => Opcode::Pcall.with(arguments),
        1 => Opcode::Pcallw.with(arguments),
        // There is no PCALLQ, so the link counts as one more argument.
        _ => Opcode::Callq.with(arguments + 1),
    };
    Tree::new(Node::Apply(operands, vec![instruction]), result).with(Effects::ANY)
}

fn routine(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::PrintInt32 => "lib.print_num",
        Builtin::PrintInt64 => "lib.print_long",
        Builtin::PrintSpaced => "lib.print",
        Builtin::PrintChar => "lib.print_char",
        Builtin::PrintString => "lib.print_string",
        Builtin::Newline => "lib.newline",
        Builtin::ReadChar => "lib.read_char",
        Builtin::ReadInt64 => "lib.read_long",
        Builtin::OpenInput => "lib.open_in",
        Builtin::CloseInput => "lib.close_in",
        Builtin::ArgumentCount => "lib.argc",
        Builtin::CopyArgument => "lib.argv",
        Builtin::Arguments => "lib.arguments",
        Builtin::Exit => "lib.exit",
        Builtin::StringLength => "lib.string_length",
        Builtin::StringConcat => "lib.string_concat",
        Builtin::StringOfInt64 => "lib.string_of_long",
        Builtin::VectorOfString => "lib.vector_of_string",
        Builtin::StringOfVector => "lib.string_of_vector",
        other => unreachable!("the IR and this crate are released together: {other:?}"),
    }
}
