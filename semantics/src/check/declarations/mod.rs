//! Domain equations, the domains of interest, naming conventions and selectors.

mod interest;

use super::Checked;
use crate::domain::{Domain, Domains, Shape};
use crate::isl::ast::{Document, DomainExpr, DomainKind, Name, stem};
use crate::limits::{MAX_DOMAIN_SIZE, MAX_EQUATION_DEPTH, equation_too_deep, too_large};
use crate::syntax::{Category, Grammar};
use keiko_source::{Diagnostic, Span, closest};
use rustc_hash::FxHashMap;

/// The domains of interest that give a domain its meaning.
const ROLES: [(&str, Domain); 5] = [
    ("STA", Domain::STATE),
    ("ENV", Domain::ENVIRONMENT),
    ("ANS", Domain::ANSWER),
    ("LOC", Domain::LOCATION),
    ("QUO", Domain::QUOTATION),
];

pub(super) struct Declarations<'a> {
    grammar: &'a Grammar,
    definitions: FxHashMap<&'a str, &'a DomainExpr>,
    resolved: FxHashMap<&'a str, Domain>,
    resolving: Vec<&'a str>,
    depth: usize,
    /// Sums whose summands are still to be resolved.
    open_sums: Vec<(Domain, Vec<DomainExpr>)>,
    roles: Vec<Domain>,
    pub atoms: FxHashMap<String, Domain>,
    pub letters: Vec<(Domain, String)>,
    pub templates: Vec<Domain>,
    /// What the state maps from, and to.
    pub store: Option<(Domain, Domain)>,
    /// What the environment maps identifiers to.
    pub denoted: Option<Domain>,
    pub selectors: FxHashMap<&'a str, Domain>,
}

impl<'a> Declarations<'a> {
    pub(super) fn new(
        document: &'a Document,
        grammar: &'a Grammar,
        domains: &mut Domains,
    ) -> Checked<Self> {
        let mut declared = Self {
            grammar,
            definitions: FxHashMap::default(),
            resolved: FxHashMap::default(),
            resolving: Vec::new(),
            depth: 0,
            open_sums: Vec::new(),
            roles: Vec::new(),
            atoms: FxHashMap::default(),
            letters: Vec::new(),
            templates: Vec::new(),
            store: None,
            denoted: None,
            selectors: FxHashMap::default(),
        };
        document
            .domains
            .iter()
            .try_for_each(|each| declared.define(&each.name, &each.body))?;
        ROLES
            .iter()
            .try_for_each(|&(role, domain)| declared.assign_role(role, domain, domains))?;
        for each in document
            .domains
            .iter()
            .filter(|each| !is_interest(&each.name.text))
        {
            declared.named(&each.name.text, each.name.span, domains)?;
        }
        declared.close_sums(domains)?;
        for each in &document.conventions {
            let (letter, domain) = (
                stem(&each.letter.text),
                declared.resolve(&each.domain, domains)?,
            );
            if declared.convention(letter).is_some() {
                return Err(Diagnostic::error(
                    format!("`{letter}` already has a domain"),
                    each.letter.span,
                ));
            }
            declared.letters.push((domain, letter.to_owned()));
        }
        declared.read_store(domains)?;
        declared.read_environment(document, domains)?;
        declared.read_run_time_domains(domains)?;
        Ok(declared)
    }

    /// Whether a domain of interest was given.
    pub(super) fn has(&self, role: Domain) -> bool {
        self.roles.contains(&role)
    }

    /// The domain that a variable has by its name.
    pub(super) fn convention(&self, name: &str) -> Option<Domain> {
        self.letters
            .iter()
            .find(|(_, letter)| letter == stem(name))
            .map(|&(domain, _)| domain)
    }

    pub(super) fn resolve(
        &mut self,
        written: &DomainExpr,
        domains: &mut Domains,
    ) -> Checked<Domain> {
        let domain = self.outline(written, domains)?;
        self.close_sums(domains)?;
        Ok(domain)
    }

    fn define(&mut self, name: &'a Name, body: &'a DomainExpr) -> Checked<()> {
        let text = name.text.as_str();
        if is_truth(body) && text == "T" {
            return Ok(());
        }
        let fault = if Domain::built_in(text).is_some() {
            "is built in"
        } else if self.grammar.category(text).is_some() {
            "is a syntactic category"
        } else if self.definitions.insert(text, body).is_some() {
            "is defined twice"
        } else {
            return Ok(());
        };
        Err(
            Diagnostic::error(format!("the domain `{text}` {fault}"), name.span)
                .help("choose another name"),
        )
    }

    fn assign_role(
        &mut self,
        role: &'static str,
        domain: Domain,
        domains: &mut Domains,
    ) -> Checked<()> {
        let Some(&written) = self.definitions.get(role) else {
            return Ok(());
        };
        let DomainKind::Named(name) = &written.kind else {
            return Err(Diagnostic::error(
                format!("`{role}` must be the name of one domain"),
                written.span,
            ));
        };
        let is_taken = self.grammar.category(name).is_some()
            || Domain::built_in(name).is_some_and(|other| other != domain);
        if is_taken || is_interest(name) || self.resolved.insert(name, domain).is_some() {
            return Err(Diagnostic::error(
                format!("`{name}` already has another meaning"),
                written.span,
            ));
        }
        domains.christen(domain, name);
        self.resolved.insert(role, domain);
        self.roles.push(domain);
        Ok(())
    }

    fn named(&mut self, name: &str, span: Span, domains: &mut Domains) -> Checked<Domain> {
        if let Some(domain) = self.resolved.get(name).copied().or(Domain::built_in(name)) {
            return Ok(domain);
        }
        if let Some(category) = self.grammar.category(name) {
            return Ok(syntax_domain(self.grammar, category, domains));
        }
        let Some((&name, &body)) = self.definitions.get_key_value(name) else {
            let error = Diagnostic::error(format!("the domain `{name}` has no definition"), span);
            return Err(match closest(name, self.definitions.keys().copied()) {
                Some(other) => error.help(format!("did you mean `{other}`?")),
                None => error.help(format!("define it, or say what it is with `STA = {name}.`, `ANS = {name}.` or `LOC = {name}.`")),
            });
        };
        if self.resolving.contains(&name) {
            return Err(Diagnostic::error(
                format!("the domain `{name}` is defined in terms of itself"),
                span,
            )
            .help("a recursive domain needs a sum, as in `E = [N + F]` with `F = [E -> E]`"));
        }
        self.resolving.push(name);
        let domain = self.outline(body, domains)?;
        self.resolving.pop();
        domains.christen(domain, name);
        self.resolved.insert(name, domain);
        Ok(domain)
    }

    /// Resolves a domain as far as its sums, which is what lets domains be recursive.
    fn outline(&mut self, written: &DomainExpr, domains: &mut Domains) -> Checked<Domain> {
        self.depth += 1;
        let domain = self.outline_parts(written, domains);
        self.depth -= 1;
        if domains.size(domain.clone()?) > MAX_DOMAIN_SIZE {
            return Err(too_large(
                "this domain",
                &format!("{MAX_DOMAIN_SIZE} parts"),
                written.span,
            ));
        }
        domain
    }

    fn outline_parts(&mut self, written: &DomainExpr, domains: &mut Domains) -> Checked<Domain> {
        if self.depth > MAX_EQUATION_DEPTH {
            return Err(equation_too_deep(written.span));
        }
        Ok(match &written.kind {
            DomainKind::Named(name) => self.named(name, written.span, domains)?,
            DomainKind::Singleton(atom) => {
                let domain = domains.intern(Shape::Singleton(atom.clone()));
                self.atoms.insert(atom.clone(), domain);
                domain
            }
            DomainKind::Sum(_) if is_truth(written) => Domain::TRUTH,
            DomainKind::Sum(summands) => {
                let sum = domains.new_sum();
                self.open_sums.push((sum, summands.clone()));
                sum
            }
            DomainKind::Product(parts) | DomainKind::Function(parts)
                if parts.len() > MAX_DOMAIN_SIZE =>
            {
                return Err(too_large(
                    "this domain",
                    &format!("{MAX_DOMAIN_SIZE} parts"),
                    written.span,
                ));
            }
            DomainKind::Product(components) => {
                let components = self.outline_all(components, domains)?;
                domains.intern(Shape::Product(components))
            }
            DomainKind::Function(parts) => {
                let parts = self.outline_all(parts, domains)?;
                domains.function(&parts[..parts.len() - 1], parts[parts.len() - 1])
            }
        })
    }

    fn outline_all(&mut self, parts: &[DomainExpr], domains: &mut Domains) -> Checked<Vec<Domain>> {
        parts
            .iter()
            .map(|part| self.outline(part, domains))
            .collect()
    }

    /// Resolves the summands of each new sum, and merges sums that lie within sums.
    fn close_sums(&mut self, domains: &mut Domains) -> Checked<()> {
        let mut closed = Vec::new();
        while let Some((sum, written)) = self.open_sums.pop() {
            let summands = self.outline_all(&written, domains)?;
            for (index, (&summand, place)) in summands.iter().zip(&written).enumerate() {
                let name = domains.show(summand);
                if summands[..index].contains(&summand) {
                    return Err(Diagnostic::error(
                        format!("this summand is the same domain as `{name}`"),
                        place.span,
                    )
                    .note("summands are told apart by their structure"));
                }
                if !domains
                    .flatten(summand)
                    .iter()
                    .all(|&part| domains.is_storable(part))
                {
                    return Err(not_run_time(&name, "be a summand", place.span));
                }
            }
            domains.fill_sum(sum, summands);
            closed.push(sum);
        }
        for sum in closed {
            let mut reached = vec![sum];
            let mut next = 0;
            while let Some(&current) = reached.get(next) {
                let new: Vec<Domain> = domains
                    .summands(current)
                    .into_iter()
                    .filter(|each| !reached.contains(each))
                    .collect();
                reached.extend(new);
                next += 1;
                if reached.len() > MAX_DOMAIN_SIZE {
                    return Err(too_large(
                        "a sum in this specification",
                        &format!("{MAX_DOMAIN_SIZE} summands"),
                        Span::at(0),
                    ));
                }
            }
            reached.retain(|&each| !domains.is_sum(each));
            domains.fill_sum(sum, reached);
        }
        Ok(())
    }
}

pub(super) fn syntax_domain(
    grammar: &Grammar,
    category: Category,
    domains: &mut Domains,
) -> Domain {
    let domain = domains.intern(Shape::Syntax(category));
    domains.christen(domain, grammar.name(category));
    domain
}

fn is_interest(name: &str) -> bool {
    ROLES.iter().any(|&(role, _)| role == name) || ["REG", "TEM", "THU"].contains(&name)
}

/// Whether it is `[{TRUE} + {FALSE}]`.
fn is_truth(written: &DomainExpr) -> bool {
    let is =
        |each: &DomainExpr, name| matches!(&each.kind, DomainKind::Singleton(atom) if atom == name);
    matches!(&written.kind, DomainKind::Sum(both) if both.len() == 2
        && ["TRUE", "FALSE"].iter().all(|&name| both.iter().any(|each| is(each, name))))
}

fn not_run_time(name: &str, purpose: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("`{name}` cannot {purpose}"), span)
        .label("not one value that the compiled program can hold")
        .note("states are never copied; syntax, environments, `INT` and `BOO` exist only while compiling; a tuple must go in a sum")
}
