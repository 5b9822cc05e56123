//! The explorer page: data that is worked out here, and a script that only displays it.

mod costs;
mod flow;
mod html;
mod listings;
mod recorder;
mod recording;

pub use recorder::MAX_STEPS_TO_FAULT;

use crate::Subject;
use keiko::{Console, Module, Settings};
use keiko_codegen::{Layout, Options};
use keiko_peephole::Rewrite;
use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::{Diagnostic, Source, Style};
use keiko_typecheck::Derivation;
use listings::Listing;
use serde::Serialize;
use std::collections::BTreeMap;

/// Characters across the panel that holds a derivation.
const DERIVATION_WIDTH: usize = 90;

/// One self-contained HTML page about a program, built up from whichever stages it reached.
#[must_use]
pub struct Page<'s> {
    source: &'s Source,
    data: Data,
}

/// What `data.js` describes. Everything that is chosen by pointing is keyed by source line.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Data {
    listings: Vec<Listing>,
    messages: Vec<Message>,
    derivations: BTreeMap<u32, String>,
    /// The line whose derivation shows the first failure.
    failure_line: Option<u32>,
    costs: BTreeMap<u32, Vec<costs::Expression>>,
    rewrites: BTreeMap<u32, Vec<[String; 3]>>,
    /// The listing whose lines the graphs and the recording refer to.
    running: usize,
    graphs: Vec<flow::Graph>,
    recording: Option<recording::Recording>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Message {
    line: u32,
    is_error: bool,
    text: String,
}

impl<'s> Page<'s> {
    /// A page that shows only the source, which may be Keiko itself.
    pub fn new(source: &'s Source) -> Self {
        Self {
            source,
            data: Data {
                listings: vec![listings::source(source)],
                ..Data::default()
            },
        }
    }

    /// Adds errors and warnings. The page opens at the first error.
    pub fn diagnostics(mut self, diagnostics: &[Diagnostic]) -> Self {
        let messages = diagnostics
            .iter()
            .take(MAX_DIAGNOSTICS)
            .map(|diagnostic| Message {
                line: self
                    .source
                    .line_of(diagnostic.span())
                    .min(self.source.line_count()),
                is_error: diagnostic.is_error(),
                text: diagnostic.render(self.source, Style::Plain),
            });
        self.data.messages.extend(messages);
        self
    }

    /// Adds the typing derivation, or the attempt at one, in a piece for each line.
    pub fn derivation(mut self, derivation: &Derivation) -> Self {
        let pieces = derivation.by_line();
        let error = self.data.messages.iter().find(|message| message.is_error);
        let failing = pieces
            .iter()
            .filter(|(_, piece)| !piece.holds())
            .map(|(&line, _)| line);
        // Enclosing statements fail too, and start further up.
        self.data.failure_line = failing
            .take_while(|&line| error.is_none_or(|it| line <= it.line))
            .last();
        let html =
            |(line, piece): (u32, Derivation)| (line, piece.to_html_fragment(DERIVATION_WIDTH));
        self.data.derivations = pieces.into_iter().map(html).collect();
        self
    }

    /// Adds a column of code that was compiled from the source, matched to it by `LINE`.
    pub fn compiled(mut self, title: &str, module: &Module) -> Self {
        self.data.listings.push(listings::compiled(title, module));
        self
    }

    /// Adds a column of code that was rewritten from the source, which is Keiko.
    pub fn rewritten(mut self, title: &str, modules: &[Module]) -> Self {
        self.data.listings.push(listings::rewritten(title, modules));
        self
    }

    /// Adds a column of unoptimised LLVM IR, as `keiko-llvm` writes it.
    pub fn llvm(mut self, text: &str) -> Self {
        self.data.listings.push(listings::llvm(text));
        self
    }

    /// Adds the peephole rewrites, each on the line of the source that `line` gives for it.
    pub fn rewrites(mut self, rewrites: &[Rewrite], line: impl Fn(&Rewrite) -> u32) -> Self {
        for rewrite in rewrites {
            let [before, after] =
                [&rewrite.before, &rewrite.after].map(|code| listings::inline(code));
            let entry = self.data.rewrites.entry(line(rewrite)).or_default();
            entry.push([rewrite.rule.clone(), before, after]);
        }
        self
    }

    /// Adds the cost-labelled tree of each expression, as these options would order it.
    pub fn costs(mut self, layout: &Layout<'_>, options: Options) -> Self {
        self.data.costs = costs::by_line(layout, options);
        self
    }

    /// Adds the control-flow graphs, and a recording of at most `max_steps` steps: the first, or
    /// those that lead to a run-time error within [`MAX_STEPS_TO_FAULT`].
    ///
    /// A compiled subject's code must be in a column that was added before.
    pub fn run(
        mut self,
        subject: &Subject<'_>,
        settings: &Settings,
        input: &mut dyn Console,
        max_steps: u64,
    ) -> Self {
        if subject.layout.is_some() {
            let code = subject
                .program
                .modules()
                .first()
                .map(|it| listings::compiled("", it).lines);
            let is_shown = |listing: &Listing| Some(&listing.lines) == code.as_ref();
            self.data.running = self.data.listings.iter().rposition(is_shown).unwrap_or(0);
        }
        self.data.graphs = flow::graphs(subject);
        self.data.recording = Some(recorder::record(subject, settings, input, max_steps));
        self
    }

    /// The whole page. It needs no other file and no network.
    pub fn to_html(&self) -> String {
        html::document(self.source.name(), &self.data)
    }
}
