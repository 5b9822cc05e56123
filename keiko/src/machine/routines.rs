//! What the built-in routines do.
//!
//! A string is bytes that end at a zero. A vector has its length in its first word, and its
//! elements from offset 8.

use std::io::{self, Write};

use super::fault::Cause;
use super::library::Routine;
use super::processor::{Halt, Trap};
use super::watcher::Watcher;
use super::{Console, Machine};
use crate::code::meaning::Width::{self, Byte, Pair, Word};

type Done<T = ()> = Result<T, Trap>;

/// What `lib.read_char` gives at the end of the input.
const END_OF_INPUT: u8 = 127;
const FIRST_ELEMENT: u32 = 8;

impl From<io::Error> for Trap {
    fn from(error: io::Error) -> Trap {
        Cause::Console(error.kind()).into()
    }
}

impl Machine<'_> {
    /// Completes the call before `pc`, whose callee is a primitive.
    pub(crate) fn call_primitive(
        &mut self,
        index: usize,
        console: &mut dyn Console,
        watcher: &mut impl Watcher,
    ) -> Done {
        let primitive = &self.program.primitives[index];
        let routine = primitive.routine.ok_or_else(|| {
            Cause::failed(
                format!("call of the unknown primitive {}", primitive.name),
                2,
            )
        })?;
        let (passed, wanted) = self
            .program
            .op(self.registers.pc - 1)
            .call_words()
            .unwrap_or_default();
        let mut call = Call {
            machine: self,
            console,
            watcher,
            passed,
            bytes_handled: 0,
        };
        let result = call.run(routine)?;
        let bytes_handled = call.bytes_handled;
        self.registers.sp += 4 * (passed + 1);
        self.with_processor(&mut (), |processor| {
            processor.charge(bytes_handled);
            processor.push_value(wanted, result)
        })
    }
}

struct Call<'a, 'p> {
    machine: &'a mut Machine<'p>,
    console: &'a mut dyn Console,
    watcher: &'a mut dyn Watcher,
    passed: u32,
    bytes_handled: u32,
}

impl Call<'_, '_> {
    /// Gives the routine's result, or 0 if it has none.
    fn run(&mut self, routine: Routine) -> Done<u64> {
        match routine {
            Routine::Print => self
                .word(0)
                .and_then(|n| self.print_number(" ", (n as i32).into()))?,
            Routine::PrintNum => self
                .word(0)
                .and_then(|n| self.print_number("", (n as i32).into()))?,
            Routine::PrintLong => self.long(0).and_then(|n| self.print_number("", n))?,
            Routine::PrintChar => self.word(0).and_then(|c| self.print(&[c as u8]))?,
            Routine::Newline => self.print(b"\n")?,
            Routine::PrintString => {
                let limit = if self.passed > 2 {
                    self.word(1)?
                } else {
                    u32::MAX
                };
                self.string_up_to(0, limit)
                    .and_then(|text| self.print(&text))?;
            }
            Routine::ReadChar => {
                let (address, byte) = (self.word(0)?, self.read()?);
                self.store(address, &[byte.unwrap_or(END_OF_INPUT)])?;
            }
            Routine::ReadLong => return Ok(self.read_long()? as u64),
            Routine::OpenIn => return self.string(0).map(|name| self.console.open(&name).into()),
            Routine::CloseIn => self.console.close(),
            Routine::Argc => return Ok(self.machine.settings.arguments.len() as u64),
            Routine::Argv => self.copy_argument()?,
            Routine::Arguments => return self.arguments(),
            Routine::Exit => return Err(Trap::Exit(self.word(0)? as u8)),
            Routine::Fail => {
                let message = String::from_utf8_lossy(&self.string(0)?).into_owned();
                return Err(Cause::failed(message, self.word(1)? as u8).into());
            }
            Routine::Ignore => {}
            Routine::New => {
                return self
                    .word(0)
                    .and_then(|size| self.allocate(size.into()))
                    .map(u64::from);
            }
            Routine::NewWithDescriptor => {
                let (descriptor, size) = (self.word(0)?, self.word(1)?);
                let block = self.allocate(size.into())?;
                self.store(block, &descriptor.to_le_bytes())?;
                return Ok(block.into());
            }
            Routine::NewVector => {
                let (length, element_size) = (self.long(0)?, self.word(2)?);
                return self.new_vector(length, element_size).map(u64::from);
            }
            Routine::StringLength => return Ok(self.string(0)?.len() as u64),
            Routine::StringConcat => {
                let (first, second) = (self.string(0)?, self.string(1)?);
                return self.new_string(&[&first, &second]);
            }
            Routine::StringOfLong => {
                return self
                    .long(0)
                    .and_then(|n| self.new_string(&[n.to_string().as_bytes()]));
            }
            Routine::VectorOfString => return self.vector_of_string(),
            Routine::StringOfVector => return self.string_of_vector(),
        }
        Ok(0)
    }

    /// A word of the parameters, which lie beneath the routine's address and the link.
    fn word(&mut self, index: u32) -> Done<u32> {
        let address = self.machine.registers.sp + 8 + 4 * index;
        if index + 1 >= self.passed {
            self.follow(address, 4)?;
        }
        let word = self.machine.memory.view().load(address, Word);
        Ok(word.ok_or(Cause::StackUnderflow)? as u32)
    }

    fn long(&mut self, index: u32) -> Done<i64> {
        Ok(i64::from(self.word(index)?) | i64::from(self.word(index + 1)?) << 32)
    }

    fn follow(&mut self, address: u32, bytes: u32) -> Done {
        self.bytes_handled = self.bytes_handled.saturating_add(bytes);
        let position = self.machine.registers.pc - 1;
        self.watcher
            .follows(position, address, bytes)
            .map_err(|Halt| Trap::Watched)
    }

    fn load(&mut self, address: u32, width: Width) -> Done<u64> {
        self.follow(address, width.bytes())?;
        let value = self.machine.memory.view().load(address, width);
        Ok(value.ok_or(Cause::BadAddress(address))?)
    }

    fn store(&mut self, address: u32, bytes: &[u8]) -> Done {
        let length = bytes.len() as u32;
        self.follow(address, length)?;
        let room = self.machine.memory.view().slice(address, length);
        room.ok_or(Cause::BadAddress(address))?
            .copy_from_slice(bytes);
        self.watcher.wrote(address, length);
        Ok(())
    }

    fn string(&mut self, parameter: u32) -> Done<Vec<u8>> {
        self.string_up_to(parameter, u32::MAX)
    }

    fn string_up_to(&mut self, parameter: u32, limit: u32) -> Done<Vec<u8>> {
        let address = self.word(parameter)?;
        let tail = self.machine.memory.tail(address).unwrap_or_default();
        let length = tail
            .iter()
            .take(limit as usize)
            .take_while(|&&byte| byte != 0)
            .count();
        let mut text = buffer(length)?;
        text.extend_from_slice(&tail[..length]);
        self.follow(address, length as u32)?;
        if length < limit as usize {
            self.load(address + length as u32, Byte)?;
        }
        Ok(text)
    }

    fn print(&mut self, bytes: &[u8]) -> Done {
        let room = self.machine.settings.max_output - self.machine.bytes_written;
        let allowed = (bytes.len() as u64).min(room);
        self.console.write(&bytes[..allowed as usize])?;
        self.machine.bytes_written += allowed;
        if allowed < bytes.len() as u64 {
            Err(Cause::OutputLimit.into())
        } else {
            Ok(())
        }
    }

    fn print_number(&mut self, prefix: &str, number: i64) -> Done {
        let mut text = io::Cursor::new([0; 24]);
        write!(text, "{prefix}{number}")?;
        self.print(&text.get_ref()[..text.position() as usize])
    }

    fn read(&mut self) -> Done<Option<u8>> {
        match self.machine.unread.take() {
            Some(byte) => Ok(Some(byte)),
            None => Ok(self.console.read()?),
        }
    }

    /// Skips blanks, then reads a sign and digits.
    fn read_long(&mut self) -> Done<i64> {
        let mut next = self.read()?;
        while next.is_some_and(|byte| byte.is_ascii_whitespace()) {
            next = self.read()?;
        }
        let sign = next.ok_or_else(|| Cause::failed("no more input", 2))?;
        if matches!(sign, b'-' | b'+') {
            next = self.read()?;
        }
        let malformed = || Cause::failed("input is not an integer", 2);
        let mut value: Option<i64> = None;
        while let Some(digit @ b'0'..=b'9') = next {
            let digit = i64::from(digit - b'0') * if sign == b'-' { -1 } else { 1 };
            let longer = value
                .unwrap_or(0)
                .checked_mul(10)
                .and_then(|v| v.checked_add(digit));
            value = Some(longer.ok_or_else(malformed)?);
            next = self.read()?;
        }
        self.machine.unread = next;
        Ok(value.ok_or_else(malformed)?)
    }

    fn copy_argument(&mut self) -> Done {
        let (index, address) = (self.word(0)?, self.word(1)?);
        let argument = self.machine.settings.arguments.get(index as usize);
        let missing = || Cause::failed(format!("there is no argument {}", index as i32), 2);
        let text = [argument.ok_or_else(missing)?, &[0][..]].concat();
        self.store(address, &text)
    }

    fn arguments(&mut self) -> Done<u64> {
        let arguments = self.machine.settings.arguments.clone();
        let vector = self.new_vector(arguments.len() as i64, 4)?;
        for (index, argument) in (0..).zip(&arguments) {
            let string = self.new_string(&[argument])? as u32;
            self.store(vector + FIRST_ELEMENT + 4 * index, &string.to_le_bytes())?;
        }
        Ok(vector.into())
    }

    /// Even an empty block has an address of its own.
    fn allocate(&mut self, bytes: u64) -> Done<u32> {
        Ok(self.machine.memory.allocate(bytes.max(1))?)
    }

    fn new_vector(&mut self, length: i64, element_size: u32) -> Done<u32> {
        if length < 0 {
            return Err(Cause::failed(format!("negative array size {length}"), 1).into());
        }
        let length = i32::try_from(length).map_err(|_| Cause::OutOfMemory)?;
        let vector =
            self.allocate(u64::from(FIRST_ELEMENT) + length as u64 * u64::from(element_size))?;
        self.store(vector, &length.to_le_bytes())?;
        Ok(vector)
    }

    fn new_string(&mut self, parts: &[&[u8]]) -> Done<u64> {
        let string = self.allocate(parts.iter().map(|part| part.len() as u64).sum::<u64>() + 1)?;
        let mut end = string;
        for part in parts {
            self.store(end, part)?;
            end += part.len() as u32;
        }
        Ok(string.into())
    }

    fn vector_of_string(&mut self) -> Done<u64> {
        let text = self.string(0)?;
        let vector = self.new_vector(text.len() as i64, 8)?;
        for (index, &byte) in (0..).zip(&text) {
            self.store(
                vector + FIRST_ELEMENT + 8 * index,
                &i64::from(byte as i8).to_le_bytes(),
            )?;
        }
        Ok(vector.into())
    }

    fn string_of_vector(&mut self) -> Done<u64> {
        let vector = self.word(0)?;
        let mut text = Vec::new();
        for index in 0..self.load(vector, Word)? as u32 {
            match self.load(vector + FIRST_ELEMENT + 8 * index, Pair)? as u8 {
                0 => return Err(Cause::failed("zero byte in a string", 1).into()),
                byte => text.push(byte),
            }
        }
        self.new_string(&[&text])
    }
}

/// Room for a copy of a string, which may be as large as the heap.
fn buffer(length: usize) -> Result<Vec<u8>, Cause> {
    let mut buffer = Vec::new();
    buffer
        .try_reserve_exact(length)
        .map_err(|_| Cause::OutOfMemory)?;
    Ok(buffer)
}
