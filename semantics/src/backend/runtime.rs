//! The data and the printing procedures that follow a program's code. Only what is used is kept.

use super::step::{Code, FIRST_TAG};
use crate::wording;
use keiko::{Directive, Instruction, Label, Module, Name, Opcode, Operand, Procedure};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// A call with a dummy static link, after its arguments have been pushed.
pub(super) fn call(procedure: &str, arguments: i32) -> [Instruction; 3] {
    [
        Opcode::Const.with(0),
        Opcode::Global.with(procedure),
        Opcode::Pcall.with(arguments),
    ]
}

pub(super) struct Data<'a> {
    code: &'a Code,
    directives: Vec<Directive>,
    strings: FxHashMap<String, Name>,
    closures: FxHashMap<Operand, Name>,
    /// The size of each global that the generated code itself needs.
    globals: BTreeMap<String, u32>,
    /// The tags that are printed, where `None` is one that is not known until run time.
    printed: BTreeSet<Option<i32>>,
}

impl<'a> Data<'a> {
    pub(super) fn new(code: &'a Code) -> Self {
        Self {
            code,
            directives: Vec::new(),
            strings: FxHashMap::default(),
            closures: FxHashMap::default(),
            globals: BTreeMap::new(),
            printed: BTreeSet::new(),
        }
    }

    pub(super) fn text(&mut self, number: u32) -> Name {
        self.string(&self.code.texts.members[number as usize])
    }

    fn string(&mut self, text: &str) -> Name {
        if let Some(name) = self.strings.get(text) {
            return name.clone();
        }
        let name = Name::from(format!("text.{}", self.strings.len() + 1));
        let bytes = text.bytes().chain([0]).collect();
        self.directives.extend([
            Directive::Comment(text.into()),
            Directive::Define(name.clone()),
            Directive::String(bytes),
        ]);
        self.strings.insert(text.to_owned(), name.clone());
        name
    }

    /// A closure that holds no variables, and so need not be made on the heap.
    pub(super) fn constant_closure(&mut self, address: Operand) -> Name {
        let next = self.closures.len() + 1;
        let name = self.closures.entry(address).or_insert_with_key(|address| {
            let name = Name::from(format!("closure.{next}"));
            self.directives.extend([
                Directive::Define(name.clone()),
                Directive::Word(address.clone()),
            ]);
            name
        });
        name.clone()
    }

    fn global(&mut self, name: String, size: u32) -> Name {
        let known = self.globals.entry(name.clone()).or_default();
        *known = size.max(*known);
        name.into()
    }

    /// Holds a word on its way to a continuation, or back from a call.
    pub(super) fn passing(&mut self, index: usize) -> Name {
        self.global(format!("passing.{}", index + 1), 4)
    }

    /// Holds the closure that is being jumped to.
    pub(super) fn current_closure(&mut self) -> Name {
        self.global("closure.current".to_owned(), 4)
    }

    pub(super) fn borrowed_closure(&mut self, variables: usize) -> Name {
        self.global("closure.borrowed".to_owned(), 4 + 4 * variables as u32)
    }

    /// Prints the value on the stack. If its tag is not given, that is on the stack too.
    pub(super) fn print(&mut self, tag: Option<i32>) -> [Instruction; 3] {
        self.printed.insert(tag);
        call(&self.printer_name(tag), if tag.is_some() { 1 } else { 2 })
    }

    fn summand(&self, tag: i32) -> &'a str {
        let index = usize::try_from(tag - FIRST_TAG).ok();
        index
            .and_then(|index| self.code.tags.members.get(index))
            .map_or("", String::as_str)
    }

    fn printer_name(&self, tag: Option<i32>) -> String {
        match tag.map(|tag| (tag, self.summand(tag))) {
            None => "print".to_owned(),
            Some((_, summand @ ("N" | "T" | "Q" | "H"))) => format!("print.{summand}"),
            Some((tag, _)) => format!("print.{tag}"),
        }
    }

    /// Code that prints the word at this offset in the frame, ends the line and returns.
    fn printing(&mut self, tag: i32, offset: i32) -> Vec<Instruction> {
        let value = Opcode::Ldlw.with(offset);
        let (whole, no, done) = (
            Opcode::Const.with(-1),
            Label::named("false"),
            Label::named("print"),
        );
        let (mut code, routine, arguments) = match self.summand(tag) {
            "N" => (vec![value], "lib.print_num", 1),
            "H" => (vec![value], "lib.print_char", 1),
            "Q" => (vec![whole, value], "lib.print_string", 2),
            "T" => {
                let yes = [
                    Opcode::Global.with(self.string("true")),
                    Opcode::Jump.with(done.clone()),
                ];
                let otherwise = [
                    Opcode::Label.with(no.clone()),
                    Opcode::Global.with(self.string("false")),
                    Opcode::Label.with(done),
                ];
                (
                    [&[whole, value, Opcode::Jeqz.with(no)][..], &yes, &otherwise].concat(),
                    "lib.print_string",
                    2,
                )
            }
            other => (
                vec![
                    whole,
                    Opcode::Global.with(self.string(&wording::opaque(other))),
                ],
                "lib.print_string",
                2,
            ),
        };
        code.extend(
            call(routine, arguments)
                .into_iter()
                .chain(call("lib.newline", 0))
                .chain([Opcode::Return.into()]),
        );
        code
    }

    fn printer(&mut self, tag: Option<i32>) -> Procedure {
        let code = match tag {
            Some(tag) => self.printing(tag, 16),
            None => {
                let tags = (FIRST_TAG..).take(self.code.tags.members.len());
                let label = |tag: i32| Label::numbered(tag as u32);
                let mut code = vec![
                    Opcode::Ldlw.with(16),
                    Opcode::Casejump.with(self.code.tags.members.len() as i32),
                ];
                code.extend(
                    tags.clone()
                        .map(|tag| Opcode::Casearm.with_two(tag, label(tag))),
                );
                code.push(Opcode::Error.with_two("E_CASE", 0));
                for tag in tags {
                    code.push(Opcode::Label.with(label(tag)));
                    code.extend(self.printing(tag, 20));
                }
                code
            }
        };
        let mut procedure = Procedure::new(self.printer_name(tag), 0);
        code.into_iter()
            .for_each(|instruction| procedure.push(instruction));
        procedure
    }

    pub(super) fn finish(mut self, module: &mut Module) {
        for tag in std::mem::take(&mut self.printed) {
            module.push(self.printer(tag));
        }
        for name in &self.code.globals {
            module.push(Directive::Glovar(name.clone(), self.code.global_size));
        }
        for (name, size) in self.globals {
            module.push(Directive::Glovar(name.into(), size));
        }
        self.directives
            .into_iter()
            .for_each(|directive| module.push(directive));
    }
}
