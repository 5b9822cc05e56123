//! What the domains of interest must look like: the store, the environment and run-time values.

use super::{Declarations, not_run_time};
use crate::check::Checked;
use crate::domain::{Domain, Domains};
use crate::isl::ast::{Document, DomainKind, Expr, ExprKind, Pattern};
use crate::syntax::Category;
use keiko_source::{Diagnostic, Span};

impl<'a> Declarations<'a> {
    /// The structure behind a domain of interest, such as `[Ide -> N]` behind `STA = S`.
    fn structure(&mut self, role: &str, domains: &mut Domains) -> Checked<Option<(Domain, Span)>> {
        let Some(DomainKind::Named(name)) = self.definitions.get(role).map(|written| &written.kind)
        else {
            return Ok(None);
        };
        let written = self.definitions.get(name.as_str()).copied();
        written
            .map(|body| Ok((self.resolve(body, domains)?, body.span)))
            .transpose()
    }

    pub(super) fn read_store(&mut self, domains: &mut Domains) -> Checked<()> {
        let Some((structure, span)) = self.structure("STA", domains)? else {
            return Ok(());
        };
        let is_key =
            |key| key == Domain::LOCATION || domains.as_category(key) == Some(Category::IDENTIFIER);
        let starts_as_zero =
            |stored| [Domain::NUMBER, Domain::TRUTH, Domain::CHARACTER].contains(&stored);
        self.store = domains.as_function(structure).filter(|&(key, stored)| {
            is_key(key) && (starts_as_zero(stored) || domains.is_sum(stored))
        });
        self.store.map(|_| ()).ok_or_else(|| {
            Diagnostic::error("this state cannot be the machine's memory", span)
                .note("a state maps identifiers or locations to `N`, `T`, `H` or a sum")
                .help("the output and the free locations need no component: use `Print` and `New`")
        })
    }

    pub(super) fn read_environment(
        &mut self,
        document: &'a Document,
        domains: &mut Domains,
    ) -> Checked<()> {
        let mut components = Vec::new();
        if let Some((structure, span)) = self.structure("ENV", domains)? {
            components = domains
                .components(structure)
                .map_or_else(|| vec![structure], <[Domain]>::to_vec);
            let map = domains
                .as_function(components[0])
                .filter(|&(key, _)| domains.as_category(key) == Some(Category::IDENTIFIER));
            let (_, denoted) = map.ok_or_else(|| {
                Diagnostic::error("this environment cannot be a symbol table", span)
                    .note("an environment is `[Ide -> D]`, or a product that starts with one")
            })?;
            components[0] = denoted;
            if let Some(&odd) = components.iter().find(|&&each| !domains.is_storable(each)) {
                return Err(not_run_time(
                    &domains.show(odd),
                    "be kept in the environment",
                    span,
                ));
            }
            self.denoted = Some(denoted);
        }
        let mut taken = Vec::new();
        for (name, body) in &document.selectors {
            let index = selected_component(body)
                .filter(|index| (2..=components.len()).contains(index) && !taken.contains(index));
            let index = index.ok_or_else(|| {
                Diagnostic::error(
                    "a selector must pick its own component of the environment, after the first",
                    body.span,
                )
                .help(format!(
                    "with `U = [[Ide -> D] . C]`, write `{} == Lam p. p^2.`",
                    name.text
                ))
            })?;
            taken.push(index);
            if self
                .selectors
                .insert(&name.text, components[index - 1])
                .is_some()
            {
                return Err(Diagnostic::error(
                    format!("the selector `{}` is defined twice", name.text),
                    name.span,
                ));
            }
        }
        Ok(())
    }

    /// `REG`, `TEM` and `THU`: what the compiled program handles.
    pub(super) fn read_run_time_domains(&mut self, domains: &mut Domains) -> Checked<()> {
        for role in ["REG", "TEM", "THU"] {
            let Some(&written) = self.definitions.get(role) else {
                continue;
            };
            let listed = match &written.kind {
                DomainKind::Sum(parts) => parts.as_slice(),
                _ => std::slice::from_ref(written),
            };
            for each in listed {
                let domain = self.resolve(each, domains)?;
                let name = domains.show(domain);
                if domain == Domain::STATE || domains.is_static(domain) {
                    return Err(not_run_time(&name, &format!("be in `{role}`"), each.span));
                }
                if role != "REG" && !domains.is_code(domain) {
                    return Err(Diagnostic::error(
                        format!("`{role}` holds functions, and `{name}` is not a function domain"),
                        each.span,
                    ));
                }
                self.templates.extend((role != "REG").then_some(domain));
            }
        }
        Ok(())
    }
}

/// The `n` of `Lam p. p^n`.
fn selected_component(selector: &Expr) -> Option<usize> {
    match &*selector.kind {
        ExprKind::Lambda(Pattern::Single(binder), body) => match &*body.kind {
            ExprKind::Select(tuple, index) if tuple.as_name() == Some(&binder.name.text) => {
                usize::try_from(*index).ok()
            }
            _ => None,
        },
        _ => None,
    }
}
