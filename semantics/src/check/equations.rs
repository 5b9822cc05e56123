//! Signatures, and the equations that go with them.

use super::declarations::syntax_domain;
use super::{Checked, Checker, Want, library};
use crate::domain::Domain;
use crate::given::Given;
use crate::isl::ast::{Document, Equation, Name, Phrase, Signature};
use crate::syntax::{Category, Symbol};
use crate::term::{Case, Definition, Function, Local, Primitive, Term};
use keiko_source::{Diagnostic, closest};

impl<'a> Checker<'a> {
    /// Checks every definition, and reports each faulty one.
    pub(super) fn functions(
        &mut self,
        document: &'a Document,
    ) -> Result<Vec<Function>, Vec<Diagnostic>> {
        for signature in &document.signatures {
            self.declare(signature).map_err(|error| vec![error])?;
        }
        let undeclared = document
            .equations
            .iter()
            .filter(|each| self.function_named(&each.name.text).is_none());
        let mut errors: Vec<Diagnostic> = undeclared
            .map(|each| self.no_signature(&each.name))
            .collect();
        let mut functions = Vec::new();
        for (index, signature) in document.signatures.iter().enumerate() {
            let (name, domain, span) = self.signatures[index];
            let equations: Vec<&Equation> = document
                .equations
                .iter()
                .filter(|each| each.name.text == name)
                .collect();
            let written = equations
                .first()
                .map_or(span.to(signature.domain.span), |first| first.span);
            self.scope.clear();
            match self.definition(signature, domain, &equations, &mut errors) {
                Ok(definition) => functions.push(Function {
                    name: name.to_owned(),
                    domain,
                    definition,
                    is_recursive: false,
                    written,
                    span,
                }),
                Err(error) => errors.push(error),
            }
        }
        errors.sort_by_key(Diagnostic::span);
        if errors.is_empty() {
            Ok(functions)
        } else {
            Err(errors)
        }
    }

    pub(super) fn function_named(&self, name: &str) -> Option<usize> {
        self.signatures.iter().position(|&(each, ..)| each == name)
    }

    fn declare(&mut self, signature: &'a Signature) -> Checked<()> {
        let Name { text, span } = &signature.name;
        if let Some(earlier) = self.function_named(text) {
            return Err(
                Diagnostic::error(format!("`{text}` is declared twice"), *span)
                    .also(self.signatures[earlier].2, "first here"),
            );
        }
        let domain = self
            .declared
            .resolve(&signature.domain, &mut self.domains)?;
        self.signatures.push((text, domain, *span));
        Ok(())
    }

    fn no_signature(&self, name: &Name) -> Diagnostic {
        let hint = match closest(&name.text, self.signatures.iter().map(|&(each, ..)| each)) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!("declare its domain, as in `{} : [Exp -> N].`", name.text),
        };
        Diagnostic::error(
            format!("`{}` has an equation but no signature", name.text),
            name.span,
        )
        .help(hint)
    }

    fn definition(
        &mut self,
        signature: &Signature,
        domain: Domain,
        equations: &[&Equation],
        errors: &mut Vec<Diagnostic>,
    ) -> Checked<Definition> {
        let Name { text: name, span } = &signature.name;
        let (term, sugar) = match (&signature.keiko, equations) {
            (Some(code), []) => (self.given(signature, code, domain)?, Vec::new()),
            (None, []) if library::NAMES.contains(&name.as_str()) => {
                let term = self.library(name, *span, &Want::Domain(domain))?;
                (self.coerce(term, domain)?, Vec::new())
            }
            (None, []) => {
                return Err(Diagnostic::error(format!("`{name}` has no definition"), *span)
                    .help("give it equations, or give it in Keiko, as in `Neg : [N -> N] = Keiko \"UMINUS\".`")
                    .note(format!("the library has {}", library::NAMES.join(", "))));
            }
            (None, [only]) if only.phrase.is_none() => {
                (self.check(&only.body, domain)?, only.sugar.clone())
            }
            (None, _) if equations.iter().all(|each| each.phrase.is_some()) => {
                return self
                    .valuator(&signature.name, domain, equations, errors)
                    .map(Definition::Valuator);
            }
            (_, [.., last]) => {
                return Err(Diagnostic::error(
                    format!("`{name}` is defined twice"),
                    last.name.span,
                )
                .note(
                    "only a function whose equations all start with a phrase is defined by cases",
                ));
            }
        };
        Ok(Definition::Auxiliary(term, sugar))
    }

    fn valuator(
        &mut self,
        name: &Name,
        domain: Domain,
        equations: &[&Equation],
        errors: &mut Vec<Diagnostic>,
    ) -> Checked<Vec<Case>> {
        let split = self.domains.as_function(domain);
        let (category, meaning) = split
            .and_then(|(first, rest)| Some((self.domains.as_category(first)?, rest)))
            .ok_or_else(|| {
                let message = format!(
                    "`{}` is defined on phrases, but its domain is {}",
                    name.text,
                    self.show(domain)
                );
                Diagnostic::error(message, name.span)
                    .help("make a syntactic category its first argument")
            })?;
        let mut cases: Vec<Case> = Vec::new();
        let mut covered: Vec<Option<usize>> = Vec::new();
        let mut has_unknown_phrase = false;
        for (equation, phrase) in equations
            .iter()
            .filter_map(|each| Some((each, each.phrase.as_ref()?)))
        {
            let form = match self.form_of(phrase, category) {
                Ok(form) => form,
                Err(error) => {
                    errors.push(error);
                    has_unknown_phrase = true;
                    continue;
                }
            };
            if covered.contains(&form) || covered.contains(&None) {
                errors.push(Diagnostic::error(
                    "an earlier equation already covers this phrase",
                    phrase.span,
                ));
            }
            covered.push(form);
            match self.case(equation, phrase, form, category, meaning) {
                Ok(case) => cases.push(case),
                Err(error) => errors.push(error),
            }
        }
        let forms = self.grammar.forms_of(category);
        let missing =
            forms.filter(|&(index, form)| !form.only_groups && !covered.contains(&Some(index)));
        for (_, form) in missing.filter(|_| !covered.contains(&None) && !has_unknown_phrase) {
            errors.push(
                Diagnostic::error(
                    format!("`{}` has no equation for `{}`", name.text, form.text),
                    name.span,
                )
                .help(format!("add `{}[|{}|] = ...`", name.text, form.text)),
            );
        }
        Ok(cases)
    }

    /// The alternative that a left-hand side spells, or `None` for a variable of the category.
    fn form_of(&self, phrase: &Phrase, category: Category) -> Checked<Option<usize>> {
        let symbols: Option<Vec<Symbol>> = phrase
            .tokens
            .iter()
            .map(|token| self.grammar.symbol(token))
            .collect();
        if symbols.as_deref() == Some(&[Symbol::Phrase(category)]) {
            return Ok(None);
        }
        let found = self
            .grammar
            .forms_of(category)
            .find(|(_, form)| Some(&form.symbols) == symbols.as_ref());
        match found {
            Some((_, form)) if form.only_groups => Err(Diagnostic::error(
                "brackets only group, and need no equation",
                phrase.span,
            )),
            Some((index, _)) => Ok(Some(index)),
            None => {
                let error = Diagnostic::error(
                    format!(
                        "this is not an alternative of {}",
                        self.grammar.name(category)
                    ),
                    phrase.span,
                );
                let forms = self
                    .grammar
                    .forms_of(category)
                    .map(|(_, form)| form.text.as_str());
                Err(match closest(&spelling(phrase), forms) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error.help("add it to the syntax section"),
                })
            }
        }
    }

    fn case(
        &mut self,
        equation: &Equation,
        phrase: &Phrase,
        form: Option<usize>,
        category: Category,
        meaning: Domain,
    ) -> Checked<Case> {
        self.scope.clear();
        let text = spelling(phrase);
        let whole = self.syntax_variable(&text, "node", category);
        let mut parts = Vec::new();
        for token in phrase.tokens.iter().filter(|_| form.is_some()) {
            if let Some(Symbol::Phrase(category)) = self.grammar.symbol(token) {
                if parts
                    .iter()
                    .any(|part: &Local| self.locals[part.0 as usize].name == token.text)
                {
                    return Err(Diagnostic::error(
                        format!("`{}` stands for two parts of this phrase", token.text),
                        token.span,
                    )
                    .help("number them, as in `e1` and `e2`"));
                }
                parts.push(self.syntax_variable(&token.text, &token.text, category));
            }
        }
        let body = self.check(&equation.body, meaning)?;
        Ok(Case {
            form,
            whole,
            parts,
            body,
            sugar: equation.sugar.clone(),
            span: equation.span,
        })
    }

    fn syntax_variable(&mut self, spelling: &str, name: &str, category: Category) -> Local {
        let domain = syntax_domain(self.grammar, category, &mut self.domains);
        let local = self.new_local(name, domain);
        self.scope.push((format!("[|{spelling}|]"), local));
        local
    }

    /// A primitive given in Keiko takes words and perhaps the state, and gives a word, the
    /// state or both.
    fn given(&mut self, signature: &Signature, code: &Name, domain: Domain) -> Checked<Term> {
        let (parameters, result) = self.domains.uncurry(domain);
        let without_state = |domains: &[Domain]| {
            domains
                .strip_suffix(&[Domain::STATE])
                .unwrap_or(domains)
                .to_vec()
        };
        let all_results = self
            .domains
            .components(result)
            .map_or_else(|| vec![result], <[Domain]>::to_vec);
        let (inputs, outputs) = (without_state(&parameters), without_state(&all_results));
        let is_word =
            |each: &Domain| [Domain::NUMBER, Domain::TRUTH, Domain::CHARACTER].contains(each);
        let threads_state =
            (inputs.len() < parameters.len()) == (outputs.len() < all_results.len());
        if !inputs.iter().chain(&outputs).all(is_word) || outputs.len() > 1 || !threads_state {
            return Err(Diagnostic::error("a primitive in Keiko cannot have this domain", signature.domain.span)
                .note("it takes `N`, `T` or `H` values and gives one; with an effect it is `[... -> S -> S]` or `[... -> S -> [N . S]]`"));
        }
        let primitive = Primitive::Given(self.given.len());
        self.given.push(Given::new(
            &code.text,
            inputs.len(),
            outputs.len(),
            code.span,
        )?);
        self.abstraction(&parameters, code.span, |_, operands| {
            Ok(Term::primitive(primitive, operands, result, code.span))
        })
    }
}

pub(super) fn spelling(phrase: &Phrase) -> String {
    let words: Vec<&str> = phrase
        .tokens
        .iter()
        .map(|token| token.text.as_str())
        .collect();
    words.join(" ")
}
