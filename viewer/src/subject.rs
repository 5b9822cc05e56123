//! The program that is being looked at.

use crate::state::Shape;
use crate::walk::{block, walk};
use keiko::Program;
use keiko_codegen::Layout;
use keiko_ir::{ExprKind, Function, FunctionId, Part};
use keiko_source::Source;
use std::collections::HashMap;

/// A linked program, with the file that it came from.
#[derive(Debug)]
pub struct Subject<'a> {
    pub(crate) program: &'a Program,
    pub(crate) source: &'a Source,
    pub(crate) layout: Option<&'a Layout<'a>>,
    /// For each position, its line of `source`, or 0.
    lines: Vec<u32>,
    /// For each procedure, the function that it was compiled from.
    functions: Vec<Option<FunctionId>>,
    /// What each source line allocates.
    allocations: HashMap<u32, Vec<Shape>>,
}

impl<'a> Subject<'a> {
    /// A program that was read from the Keiko text in `source`.
    pub fn listing(program: &'a Program, source: &'a Source) -> Self {
        Self::new(program, source, None)
    }

    /// A program that was compiled from `source`, so that its variables have names and types.
    pub fn compiled(program: &'a Program, source: &'a Source, layout: &'a Layout<'a>) -> Self {
        let mut subject = Self::new(program, source, Some(layout));
        let functions = || layout.program().functions();
        let by_symbol: HashMap<_, _> = functions()
            .map(|(id, _)| (layout.function_symbol(id), id))
            .collect();
        let compiled_from = program
            .procedures()
            .iter()
            .map(|it| by_symbol.get(it.name()).copied());
        subject.functions = compiled_from.collect();
        for visit in
            functions().flat_map(|(_, function)| walk(block(&function.body), function.line))
        {
            let shape = match visit.part {
                Part::Expr(expr) => match expr.kind {
                    ExprKind::New(ty) => Shape::Typed(ty),
                    ExprKind::NewVector(element, _) => Shape::Vector(element),
                    _ => continue,
                },
                _ => continue,
            };
            subject
                .allocations
                .entry(visit.line)
                .or_default()
                .push(shape);
        }
        subject
    }

    fn new(program: &'a Program, source: &'a Source, layout: Option<&'a Layout<'a>>) -> Self {
        let positions = program
            .procedures()
            .iter()
            .flat_map(|procedure| procedure.positions());
        let places = positions.map(|position| program.place(position));
        let lines = places.map(|at| {
            if layout.is_some() {
                at.source_line
            } else {
                at.keiko_line
            }
        });
        let lines = lines.map(Option::unwrap_or_default).collect();
        Self {
            program,
            source,
            layout,
            lines,
            functions: Vec::new(),
            allocations: HashMap::new(),
        }
    }

    /// The line of the source that a position comes from, or 0.
    pub(crate) fn line(&self, position: u32) -> u32 {
        self.lines.get(position as usize).copied().unwrap_or(0)
    }

    /// The first line from this one on that has any code.
    pub(crate) fn line_with_code(&self, line: u32) -> Option<u32> {
        self.lines
            .iter()
            .copied()
            .filter(|&other| other >= line.max(1))
            .min()
    }

    pub(crate) fn function(&self, procedure: usize) -> Option<(FunctionId, &'a Function)> {
        let id = (*self.functions.get(procedure)?)?;
        Some((id, &self.layout?.program()[id]))
    }

    /// A procedure's name in the source.
    pub(crate) fn name_of(&self, procedure: usize) -> &'a str {
        match self.function(procedure) {
            Some((_, function)) => &function.name,
            None => self.program.procedures()[procedure].name(),
        }
    }

    pub(crate) fn allocations(&self, line: u32) -> &[Shape] {
        self.allocations.get(&line).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn instruction(&self, position: u32) -> String {
        self.program
            .instruction(position)
            .map_or("END".to_owned(), ToString::to_string)
    }
}
