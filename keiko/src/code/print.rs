//! Writing Keiko text.

use std::fmt::{Display, Formatter, Result, Write};

use super::instruction::{Instruction, Label, Name, Operand, Spelling};
use super::module::{Definition, Directive, Item, ItemKind, Module, Procedure};

/// The course's linker breaks on a line of about 1,020 bytes, even a comment.
const MAX_COMMENT_BYTES: usize = 500;
/// A multiple of four, since each `STRING` line is padded to one.
const STRING_BYTES_PER_LINE: usize = 32;

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.pad(self)
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.0 {
            Spelling::Numbered(number) => write!(f, "L{number}"),
            Spelling::Other(name) => f.write_str(name),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Operand::Int(value) => value.fmt(f),
            Operand::Long(value) => value.fmt(f),
            Operand::Real(bits) => write!(f, "{:?}", f64::from_bits(*bits)),
            Operand::Symbol(name) => name.fmt(f),
            Operand::Label(label) => label.fmt(f),
        }
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if f.width().is_none() {
            return words(self, f);
        }
        f.pad(&std::fmt::from_fn(|f| words(self, f)).to_string())
    }
}

fn words(instruction: &Instruction, f: &mut Formatter<'_>) -> Result {
    f.write_str(instruction.opcode().name())?;
    for operand in instruction.operands() {
        f.write_char(' ')?;
        operand.fmt(f)?;
    }
    Ok(())
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.kind {
            ItemKind::Instruction(instruction) => instruction.fmt(f),
            ItemKind::Comment(text) => comment(text, f),
        }
    }
}

fn comment(text: &str, f: &mut Formatter<'_>) -> Result {
    let kept = &text[..text.floor_char_boundary(MAX_COMMENT_BYTES)];
    f.write_char('!')?;
    for part in kept
        .trim_end()
        .split(['\n', '\r', '\0'])
        .filter(|part| !part.is_empty())
    {
        f.write_char(' ')?;
        f.write_str(part)?;
    }
    if kept.len() < text.len() {
        f.write_str(" ...")
    } else {
        Ok(())
    }
}

impl Display for Procedure {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if self.is_func {
            writeln!(f, "FUNC {} {}", self.name, self.frame_size)?;
        } else {
            writeln!(f, "PROC {} {} 0 0", self.name, self.frame_size)?;
        }
        for item in &self.items {
            item.fmt(f)?;
            f.write_char('\n')?;
        }
        f.write_str("END\n")
    }
}

impl Display for Directive {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Directive::Comment(text) => comment(text, f),
            Directive::Glovar(name, size) => write!(f, "GLOVAR {name} {size}"),
            Directive::Define(name) => write!(f, "DEFINE {name}"),
            Directive::String(bytes) if bytes.is_empty() => comment("empty string", f),
            Directive::String(bytes) => {
                for (index, line) in bytes.chunks(STRING_BYTES_PER_LINE).enumerate() {
                    f.write_str(if index == 0 { "STRING " } else { "\nSTRING " })?;
                    line.iter().try_for_each(|byte| write!(f, "{byte:02X}"))?;
                }
                Ok(())
            }
            Directive::Word(value) => write!(f, "WORD {value}"),
            Directive::Long(value) => write!(f, "LONG {value}"),
            Directive::Float(bits) => write!(f, "FLOAT {:?}", f32::from_bits(*bits)),
            Directive::Double(bits) => write!(f, "DOUBLE {:?}", f64::from_bits(*bits)),
            Directive::Primitive {
                name,
                routine,
                signature,
            } => {
                write!(f, "PRIMDEF {name} {routine} {signature}")
            }
        }
    }
}

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "MODULE {} {} 0", self.name, self.checksum)?;
        for import in &self.imports {
            writeln!(f, "IMPORT {} {}", import.name, import.checksum)?;
        }
        f.write_str("ENDHDR\n\n")?;
        for definition in &self.definitions {
            match definition {
                Definition::Procedure(procedure) => writeln!(f, "{procedure}")?,
                Definition::Directive { directive, .. } => writeln!(f, "{directive}")?,
            }
        }
        Ok(())
    }
}

impl Module {
    /// Sets every `line` to where `to_string` prints that part.
    pub fn number_lines(&mut self) {
        let mut printed = 0;
        let mut take = |lines: usize| {
            printed += lines;
            (printed - lines + 1) as u32
        };
        self.line = take(1);
        for import in &mut self.imports {
            import.line = take(1);
        }
        take(2);
        for definition in &mut self.definitions {
            match definition {
                Definition::Procedure(procedure) => {
                    procedure.line = take(1);
                    for item in &mut procedure.items {
                        item.line = take(1);
                    }
                    procedure.end_line = take(2);
                }
                Definition::Directive {
                    directive: Directive::String(bytes),
                    line,
                } => {
                    *line = take(bytes.len().div_ceil(STRING_BYTES_PER_LINE).max(1));
                }
                Definition::Directive { line, .. } => *line = take(1),
            }
        }
    }
}
