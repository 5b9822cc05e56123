//! Proof trees for a browser. A click on a judgment folds its premises away, with no script.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::layout::{Layout, Premise};
use crate::derivation::{Derivation, Node, Status};
use crate::notation::subscripted_words;
use crate::rule::Rule;

/// The style sheet for [`Derivation::to_html_fragment`]. It affects only the class `derivation`.
pub const HTML_STYLE: &str = include_str!("derivation.css");

const PAGE_STYLE: &str = include_str!("page.css");
/// Characters across a laptop's screen.
const PAGE_WIDTH: usize = 140;

impl Derivation {
    /// A page that needs no other file. Pieces, contexts and rules link to their definitions.
    pub fn to_html(&self, title: &str) -> String {
        let title = escape(title);
        let verdict = match self
            .nodes()
            .iter()
            .position(|node| node.status == Status::Fails)
        {
            None => "Every premise holds.".to_owned(),
            Some(_) => {
                "This attempt fails: see <a href=\"#failure\">the first failing premise</a>."
                    .to_owned()
            }
        };
        let derivation = Writer::new(self, PAGE_WIDTH, true).derivation();
        let rules = rules_applied(self.nodes());
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{PAGE_STYLE}{HTML_STYLE}</style>\n</head>\n<body>\n\
             <h1>{title}</h1>\n<p>{verdict} Click a judgment to fold or unfold its premises.</p>\n\
             {derivation}<h2>Rules</h2>\n<dl class=\"rules\">\n{rules}</dl>\n</body>\n</html>\n"
        )
    }

    /// One element, about `width` characters wide, for a page that includes [`HTML_STYLE`].
    /// It has no ids or links, so a page can hold any number.
    pub fn to_html_fragment(&self, width: usize) -> String {
        Writer::new(self, width, false).derivation()
    }
}

struct Writer<'d> {
    derivation: &'d Derivation,
    layout: Layout<'d>,
    definitions: FxHashMap<&'d str, &'d str>,
    /// Whether this is a whole page, which may have ids and link to them.
    has_links: bool,
    first_failure: Option<usize>,
}

impl<'d> Writer<'d> {
    fn new(derivation: &'d Derivation, width: usize, has_links: bool) -> Self {
        let contexts = derivation.contexts().iter();
        Self {
            derivation,
            layout: Layout::new(derivation, width),
            definitions: contexts
                .map(|each| (&*each.name, &*each.definition))
                .collect(),
            has_links,
            first_failure: derivation
                .nodes()
                .iter()
                .position(|node| node.status == Status::Fails),
        }
    }

    fn derivation(&self) -> String {
        let mut html = String::from("<div class=\"derivation\">\n");
        for &piece in &self.layout.pieces {
            if let Some(number) = self.layout.number(piece) {
                let start = self.layout.nodes[piece].location;
                let line = start.map(|start| format!(" <small>line {}</small>", start.line));
                let (id, line) = (self.id(&format!("D{number}")), line.unwrap_or_default());
                html += &format!("<div class=\"piece\"{id}><p><b>D{number}</b>{line}</p>");
            } else {
                html += "<div class=\"piece\">";
            }
            self.tree(piece, false, &mut html);
            html += "</div>\n";
        }
        for context in self.derivation.contexts() {
            let (id, name) = (self.id(&context.name), escape(&context.name));
            let definition = self.judgment(&context.definition);
            html += &format!("<p class=\"context\"{id}><b>{name}</b> = {definition}</p>\n");
        }
        html + "</div>\n"
    }

    /// The conclusion comes first, so that the style sheet can hide the premises after it.
    ///
    /// The rule's name hangs beyond the line below if this `is_last` in its row. Otherwise it
    /// keeps room for itself and for all the names that hang above it.
    fn tree(&self, index: usize, is_last: bool, html: &mut String) {
        let node = &self.layout.nodes[index];
        let lines = self.layout.conclusion(index);
        let lines: Vec<String> = lines.iter().map(|line| self.judgment(line)).collect();
        let id = if self.first_failure == Some(index) {
            self.id("failure")
        } else {
            String::new()
        };
        let conclusion = format!(
            "<span class=\"{}\"{id}>{}</span>",
            node.status.name(),
            lines.join("<br>")
        );
        let Some(rule) = node.rule else {
            return *html += &conclusion;
        };

        let class = if self.layout.is_sound(index) {
            "step"
        } else {
            "step dashed"
        };
        let name = self.link(&format!("rule-{}", rule.name), &escape(rule.name));
        let room = if is_last {
            String::new()
        } else {
            format!(
                " style=\"width:{}ch\"",
                self.longest_hanging_name(index) + 1
            )
        };
        *html += &format!("<div class=\"{class}\"><span class=\"rule\"{room}>{name}</span>");
        if node.premises.is_empty() {
            return *html += &format!("<div class=\"axiom\">{conclusion}</div></div>");
        }
        *html += &format!(
            "<details open><summary>{conclusion}</summary></details><div class=\"premises\">"
        );
        for row in self.layout.rows(index) {
            *html += "<div class=\"row\">";
            for (position, &premise) in row.iter().enumerate() {
                self.premise(premise, position == row.len() - 1, html);
            }
            *html += "</div>";
        }
        *html += "</div></div>";
    }

    fn longest_hanging_name(&self, index: usize) -> usize {
        let last_premise = |&index: &usize| {
            let last = *self.layout.nodes[index].premises.last()?;
            self.layout.number(last).is_none().then_some(last)
        };
        let right_edge = std::iter::successors(Some(index), last_premise);
        let rules = right_edge.filter_map(|index| self.layout.nodes[index].rule);
        rules
            .map(|rule| rule.name.chars().count())
            .max()
            .unwrap_or(0)
    }

    fn premise(&self, premise: Premise, is_last: bool, html: &mut String) {
        match premise {
            Premise::Tree(index) => self.tree(index, is_last, html),
            Premise::Ellipsis => *html += "<span>⋯</span>",
            Premise::Name(index) => {
                let name = format!("D{}", self.layout.number(index).unwrap_or(0));
                let link = self.link(&name, &name);
                *html += &match self.layout.nodes[index].status {
                    Status::Holds => format!("<b>{link}</b>"),
                    _ => format!("<b class=\"fails\">✗ {link}</b>"),
                };
            }
        }
    }

    /// A judgment in which each named context shows its definition under the pointer.
    fn judgment(&self, text: &str) -> String {
        let (mut html, mut rest) = (String::new(), text);
        for name in subscripted_words(text) {
            if let Some(definition) = self.definitions.get(name)
                && let Some((before, after)) = rest.split_once(name)
            {
                let (before, definition) = (escape(before), escape(definition));
                let link = self.link(name, &escape(name));
                html += &format!("{before}<abbr title=\"{definition}\">{link}</abbr>");
                rest = after;
            }
        }
        html + &escape(rest)
    }

    fn id(&self, id: &str) -> String {
        if self.has_links {
            format!(" id=\"{}\"", escape(id))
        } else {
            String::new()
        }
    }

    fn link(&self, id: &str, html: &str) -> String {
        if self.has_links {
            format!("<a href=\"#{}\">{html}</a>", escape(id))
        } else {
            html.to_owned()
        }
    }
}

/// The definition of each rule that the nodes cite.
fn rules_applied(nodes: &[Node]) -> String {
    let rules: BTreeMap<&str, &Rule> = nodes
        .iter()
        .filter_map(|node| node.rule)
        .map(|rule| (rule.name, rule))
        .collect();
    let entry = |rule: &Rule| {
        let (name, drawing) = (escape(rule.name), escape(&rule.to_string()));
        let parts = rule.explanation.split('`').map(escape).enumerate();
        let explanation: String = parts
            .map(|(index, part)| {
                if index % 2 == 1 {
                    format!("<code>{part}</code>")
                } else {
                    part
                }
            })
            .collect();
        format!("<dt id=\"rule-{name}\"><pre>{drawing}</pre></dt><dd>{explanation}</dd>\n")
    };
    rules.into_values().map(entry).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
