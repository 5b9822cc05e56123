//! Infers stack types. Try it: cargo run -q tests/example/sum.jvm

mod bytecode;

use std::{fmt, process};

use bytecode::{read_program, Instruction, Program, Type};

/// A stack type. The default is `empty`.
#[derive(Clone, Default, PartialEq)]
struct Stack {
    /// Top last.
    known: Vec<Type>,
    /// Whether the tail is `a` rather than `empty`.
    is_polymorphic: bool,
}

impl Stack {
    fn push(mut self, top: Type) -> Stack {
        self.known.push(top);
        self
    }

    fn pop(mut self, wanted: Type) -> Result<Stack, String> {
        if self.known.last() != Some(&wanted) {
            return Err(format!("{wanted:?} is needed on top of {self}"));
        }
        self.known.pop();
        Ok(self)
    }
}

impl fmt::Display for Stack {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for place in self.known.iter().rev() {
            f.write_str(match place {
                Type::Int => "int :: ",
                Type::Ref => "ref :: ",
            })?;
        }
        f.write_str(if self.is_polymorphic { "a" } else { "empty" })
    }
}

/// The typing rules: the type of the stack after an instruction, given the type before it.
fn after(_program: &Program, instruction: Instruction, stack: Stack) -> Result<Stack, String> {
    Ok(match instruction {
        Instruction::Bipush(_) => stack.push(Type::Int),
        Instruction::Iadd => stack.pop(Type::Int)?.pop(Type::Int)?.push(Type::Int),
        // Your work: the other seven instructions.
        _ => {
            eprintln!("`{instruction:?}` is not handled yet");
            process::exit(1);
        }
    })
}

/// The type of the stack at each point, from 0 to the number of instructions.
fn infer(program: &Program) -> Result<Vec<Stack>, String> {
    // Your work: follow jumps too, and merge the types where paths meet.
    let mut types = vec![Stack::default()];
    for (point, &instruction) in program.code.iter().enumerate() {
        types.push(after(program, instruction, types[point].clone())?);
    }
    Ok(types)
}

fn main() {
    match infer(&read_program()) {
        Ok(types) => {
            for (point, stack) in types.iter().enumerate() {
                println!("{point}: {stack}");
            }
        }
        Err(reason) => println!("reject: {reason}"),
    }
}
