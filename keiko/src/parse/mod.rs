//! Reading Keiko text: one item to a line, in any of the course's dialects.

pub(crate) mod hints;
mod line;

use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::{Diagnostic, Outcome, Source};

use crate::{
    Definition, Directive, Import, Instruction, Item, ItemKind, Module, Opcode, Operand,
    OperandKind, Procedure,
};
use line::{Line, Parsed};

/// Reads a listing of one module. A missing header stands for that of `Main`.
pub fn parse(source: &Source) -> Outcome<Module> {
    parse_all(source).and_then(|mut modules| match modules.get(1) {
        Some(second) => Outcome::failure(
            Diagnostic::error(
                "this file holds more than one module",
                source.line_span(second.line),
            )
            .label("the second starts here")
            .help("give each module a file of its own"),
        ),
        None => Outcome::success(modules.remove(0)),
    })
}

/// Reads a listing of one or more modules, such as the shim's `pplink` writes.
pub fn parse_all(source: &Source) -> Outcome<Vec<Module>> {
    let mut parser = Parser {
        source,
        line: Line::new(),
        finished: Vec::new(),
        module: Module::new("Main"),
        procedure: None,
        strayed: false,
    };
    let mut errors = Vec::new();
    for number in 1..=source.line_count() {
        if let Err(error) = parser.read_line(number) {
            errors.push(hints::pasted_character(source, number).unwrap_or(error));
            if errors.len() == MAX_DIAGNOSTICS {
                break;
            }
        }
    }
    if errors.is_empty() {
        errors.extend(parser.close_unended().err());
    }
    errors.append(&mut parser.line.warnings);
    errors.sort_by_key(Diagnostic::span);
    parser.finished.push(parser.module);
    Outcome::new(parser.finished, errors)
}

struct Parser<'a> {
    source: &'a Source,
    line: Line<'a>,
    finished: Vec<Module>,
    module: Module,
    procedure: Option<Procedure>,
    /// Whether code outside a procedure has been reported since the last `END`.
    strayed: bool,
}

impl Parser<'_> {
    fn read_line(&mut self, number: u32) -> Parsed<()> {
        let span = self.source.line_span(number);
        let text = self.source.slice(span);
        if number == 1 && text.starts_with("#!") {
            return Ok(());
        }
        // A comment at the end of a line is kept as one that comes before it.
        if let Some(comment) = self.line.split(text, span.start()) {
            self.comment(comment.trim_end(), number);
        }
        let Some(mnemonic) = self.line.mnemonic() else {
            return Ok(());
        };
        match Opcode::from_name(mnemonic) {
            Some(opcode) => self.instruction(opcode, number),
            None => self.structure(mnemonic, number),
        }
    }

    fn comment(&mut self, text: &str, line: u32) {
        let text = text.strip_prefix(' ').unwrap_or(text).into();
        match &mut self.procedure {
            Some(procedure) => procedure.push(Item {
                kind: ItemKind::Comment(text),
                line,
            }),
            None => self.module.push(Definition::Directive {
                directive: Directive::Comment(text),
                line,
            }),
        }
    }

    fn instruction(&mut self, opcode: Opcode, line: u32) -> Parsed<()> {
        let kinds = opcode.operands();
        self.line
            .expect_operands(kinds.len(), || hints::usage(opcode))?;
        let instruction: Instruction = match *kinds {
            [_] if matches!(opcode, Opcode::Pcall | Opcode::Pcallw) => {
                opcode.with(self.line.decimal(1)? as i32)
            }
            [only] => opcode.with(self.line.operand(1, only)?),
            [first, second] => {
                opcode.with_two(self.line.operand(1, first)?, self.line.operand(2, second)?)
            }
            _ => opcode.into(),
        };
        match &mut self.procedure {
            Some(procedure) => procedure.push(Item {
                kind: ItemKind::Instruction(instruction),
                line,
            }),
            None => self.outside_procedure()?,
        }
        Ok(())
    }

    fn outside_procedure(&mut self) -> Parsed<()> {
        if std::mem::replace(&mut self.strayed, true) {
            return Ok(());
        }
        let name = self.line.word(0);
        Err(Diagnostic::error(
            format!("`{name}` occurs outside any procedure"),
            self.line.span(0),
        )
        .help("code goes between a line such as `PROC MAIN 0 0 0` and `END`"))
    }

    /// The lines that open and close modules and procedures.
    fn structure(&mut self, mnemonic: &str, line: u32) -> Parsed<()> {
        match mnemonic {
            "MODULE" => self.open_module(line)?,
            "IMPORT" => {
                self.line.expect_like("IMPORT name checksum")?;
                let (name, checksum) = (self.line.name(1), self.line.word_value(2)?);
                self.module.imports.push(Import {
                    name,
                    checksum,
                    line,
                });
            }
            "PRIM" => self.line.expect_like("PRIM routine")?,
            "ENDHDR" => self.line.expect_like("ENDHDR")?,
            "PROC" => self.open_procedure("PROC name frame-size stack map", line)?,
            "FUNC" => self.open_procedure("FUNC name frame-size", line)?,
            "END" => {
                match self.procedure.take() {
                    Some(procedure) => self.module.push(Procedure {
                        end_line: line,
                        ..procedure
                    }),
                    None => self.outside_procedure()?,
                }
                self.strayed = false;
                self.line.expect_like("END")?;
            }
            _ => {
                let directive = self.directive(mnemonic)?;
                self.module.push(Definition::Directive { directive, line });
            }
        }
        Ok(())
    }

    fn open_module(&mut self, line: u32) -> Parsed<()> {
        self.close_unended()?;
        self.line.expect_like("MODULE name checksum lines")?;
        let is_comment = |definition: &Definition| {
            matches!(
                definition,
                Definition::Directive {
                    directive: Directive::Comment(_),
                    ..
                }
            )
        };
        if self.module.line != 0 || !self.module.definitions.iter().all(is_comment) {
            self.finished
                .push(std::mem::replace(&mut self.module, Module::new("")));
        }
        self.module.imports.clear();
        self.module.name = self.line.name(1);
        self.module.line = line;
        self.module.checksum = self.line.word_value(2)?;
        Ok(())
    }

    fn open_procedure(&mut self, usage: &str, line: u32) -> Parsed<()> {
        let unended = self.close_unended();
        // It opens even if its heading is wrong, so that its body is not reported as well.
        let procedure = self.procedure.insert(Procedure {
            line,
            ..Procedure::new("", 0)
        });
        unended?;
        self.line.expect_like(usage)?;
        procedure.name = self.line.name(1);
        procedure.frame_size = self.line.decimal(2)?;
        procedure.is_func = self.line.word(0) == "FUNC";
        Ok(())
    }

    fn close_unended(&mut self) -> Parsed<()> {
        let Some(procedure) = self.procedure.take() else {
            return Ok(());
        };
        let last = procedure
            .items
            .last()
            .map_or(procedure.line, |item| item.line);
        Err(Diagnostic::error(
            "this procedure has no `END`",
            self.source.line_span(procedure.line),
        )
        .also(
            self.source.line_span(last),
            "expected `END` after this line",
        ))
    }

    fn directive(&mut self, mnemonic: &str) -> Parsed<Directive> {
        let line = &mut self.line;
        Ok(match mnemonic {
            "GLOVAR" => {
                line.expect_like("GLOVAR name size")?;
                Directive::Glovar(line.name(1), line.count(2)?)
            }
            "DEFINE" => {
                line.expect_like("DEFINE name")?;
                Directive::Define(line.name(1))
            }
            "STRING" => {
                line.expect_like("STRING hex")?;
                Directive::String(line.hex(1)?)
            }
            "WORD" => {
                line.expect_like("WORD value")?;
                let value: Operand = line.operand(1, OperandKind::Value)?;
                Directive::Word(value)
            }
            "LONG" => {
                line.expect_like("LONG number")?;
                Directive::Long(line.long(1)?)
            }
            "FLOAT" => {
                line.expect_like("FLOAT real")?;
                Directive::Float((line.real(1)? as f32).to_bits())
            }
            "DOUBLE" => {
                line.expect_like("DOUBLE real")?;
                Directive::Double(line.real(1)?.to_bits())
            }
            "PRIMDEF" => {
                // Until 2015 it had four operands, and no type.
                if line.operand_count() != 4 {
                    line.expect_like("PRIMDEF name routine type")?;
                }
                let (name, routine, signature) = (line.name(1), line.name(2), line.name(3));
                Directive::Primitive {
                    name,
                    routine,
                    signature,
                }
            }
            _ => return Err(hints::unknown_mnemonic(mnemonic, line.span(0))),
        })
    }
}
