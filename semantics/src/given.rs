//! Primitives that a specification gives in Keiko.

use keiko::{Console, Ending, Flow, Instruction, Module, Opcode, Procedure, Settings};
use keiko_source::{Diagnostic, Source, Span, counted};

/// Instructions that would reach the frame or the memory that the generator lays out.
const FORBIDDEN: [&str; 12] = [
    "LDL", "STL", "LDE", "STE", "LOCAL", "INCL", "DECL", "FLEXCOPY", "SAVELINK", "STATLINK",
    "LINK", "RESULT",
];

/// Instructions that take their arguments from the stack, the last on top, and leave the result.
pub(crate) struct Given {
    text: String,
    code: Vec<Instruction>,
    inputs: usize,
}

impl Given {
    pub(crate) fn new(
        text: &str,
        inputs: usize,
        outputs: usize,
        span: Span,
    ) -> Result<Self, Diagnostic> {
        let refuse = |message: String| Diagnostic::error(message, span);
        let given = Self {
            text: text.to_owned(),
            code: parse(text).map_err(refuse)?,
            inputs,
        };
        let mut height = inputs;
        for instruction in &given.code {
            let (opcode, effect) = (instruction.opcode(), instruction.effect());
            if opcode.flow() != Flow::Next
                || opcode.is_mark()
                || FORBIDDEN.iter().any(|each| opcode.name().starts_with(each))
            {
                return Err(refuse(format!("a primitive cannot use `{opcode}`"))
                    .note("it has no labels and no frame")
                    .help("write its choices and its variables in the equations"));
            }
            let left = height.checked_sub(effect.pops as usize);
            height = left.ok_or_else(|| {
                refuse(format!(
                    "`{instruction}` finds only {} on the stack",
                    counted(height, "word")
                ))
            })? + effect.pushes as usize;
        }
        if height != outputs {
            return Err(refuse(format!(
                "expected this to leave {}, found {height}",
                counted(outputs, "word")
            )));
        }
        let problems = keiko::link([given.module(&vec![0; inputs])])
            .map_or_else(|problems| problems, |program| program.problems().to_vec());
        match problems.iter().find(|problem| problem.is_error()) {
            Some(problem) => Err(refuse(problem.message().to_owned())),
            None => Ok(given),
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn inputs(&self) -> usize {
        self.inputs
    }

    pub(crate) fn into_code(self) -> Vec<Instruction> {
        self.code
    }

    fn module(&self, arguments: &[i32]) -> Module {
        let mut main = Procedure::new("MAIN", 0);
        arguments
            .iter()
            .for_each(|&word| main.push(Opcode::Const.with(word)));
        self.code
            .iter()
            .for_each(|instruction| main.push(instruction.clone()));
        main.push(Opcode::Return);
        let mut module = Module::new("Main");
        module.push(main);
        module
    }

    /// Runs it on the machine for the evaluator. It gives the word that is left, or else the way
    /// in which it ended the whole program.
    pub(crate) fn run(&self, arguments: &[i32], console: &mut dyn Console) -> Result<i32, Ending> {
        const ROOM: u64 = 1 << 16;
        let program = keiko::link([self.module(arguments)])
            .map_err(|_| Ending::Exit(crate::wording::STATUS))?;
        let mut machine = keiko::Machine::new(
            &program,
            &Settings::default().max_stack(ROOM).max_memory(ROOM),
        );
        match machine.run(console) {
            Ending::Exit(0)
                if program
                    .instruction(machine.position())
                    .map(Instruction::opcode)
                    == Some(Opcode::Return) =>
            {
                Ok(machine.stack().last().copied().unwrap_or(0) as i32)
            }
            ending => Err(ending),
        }
    }
}

/// Instructions are separated by semicolons or by line ends.
fn parse(text: &str) -> Result<Vec<Instruction>, String> {
    let lines = text.replace(';', "\n");
    let listing = Source::new(
        "primitive",
        format!("MODULE Main 0 0\nENDHDR\nPROC MAIN 0 0 0\n{lines}\nEND\n"),
    );
    let module = keiko::parse(&listing).into_result().map_err(|errors| {
        errors
            .iter()
            .find(|each| each.is_error())
            .map_or("this is not Keiko", Diagnostic::message)
            .to_owned()
    })?;
    Ok(module
        .procedures()
        .flat_map(Procedure::instructions)
        .cloned()
        .collect())
}
