//! Blocks and conditionals.

use super::reduce::Arguments;
use super::{Fact, NOTHING, Normaliser, Scope, Value};
use crate::domain::Domain;
use crate::middle::{Atom, Block, Op, Routine, Sort, Statement, ends};
use crate::passes::{Refusable, Rule};
use crate::term::Term;
use keiko_source::{Diagnostic, Span};

impl<'a> Normaliser<'a> {
    /// The statements that `build` writes, apart from the current block, and their value.
    fn nested(
        &mut self,
        build: impl FnOnce(&mut Self) -> Refusable<Value<'a>>,
    ) -> Refusable<(Block, Value<'a>)> {
        let (outer, facts) = (std::mem::take(&mut self.block), self.facts.len());
        let value = build(self)?;
        self.facts.truncate(facts);
        let mut block = std::mem::replace(&mut self.block, outer);
        if let Some(last) = block.iter().position(|statement| statement.ends) {
            block.truncate(last + 1);
        }
        Ok((block, value))
    }

    /// A block without its last step, and the components of the value that it should give.
    fn open_body(
        &mut self,
        build: impl FnOnce(&mut Self) -> Refusable<Value<'a>>,
    ) -> Refusable<(Block, Vec<Atom>)> {
        let mut atoms = Vec::new();
        let (block, _) = self.nested(|this| {
            let value = build(this)?;
            atoms = this.components([value])?;
            Ok(NOTHING)
        })?;
        Ok((block, atoms))
    }

    /// A block that gives its value.
    pub(super) fn body(
        &mut self,
        span: Span,
        build: impl FnOnce(&mut Self) -> Refusable<Value<'a>>,
    ) -> Refusable<Block> {
        let (block, atoms) = self.open_body(build)?;
        Ok(giving(block, atoms, span))
    }

    /// Keeps the functions that `build` names in a block of their own. A call that is last in
    /// that block may then turn out to be a jump.
    pub(super) fn group(
        &mut self,
        result: Domain,
        span: Span,
        build: impl FnOnce(&mut Self) -> Refusable<Value<'a>>,
    ) -> Refusable<Value<'a>> {
        if ends(&self.block) {
            return Ok(NOTHING);
        }
        let (block, atoms) = self.open_body(build)?;
        if ends(&block)
            || !block
                .iter()
                .any(|statement| matches!(statement.op, Op::Lambda(_)))
        {
            self.block.extend(block);
            return Ok(self.assemble(result, &mut atoms.into_iter()));
        }
        let results = self.variables(result);
        let value = self.assemble(result, &mut results.iter().copied().map(Atom::Var));
        self.block.push(
            Statement::new(Op::Group, Vec::new(), span)
                .giving(results)
                .around(vec![giving(block, atoms, span)]),
        );
        Ok(value)
    }

    pub(super) fn conditional(
        &mut self,
        test: &'a Term,
        branches: [&'a Term; 2],
        scope: &Scope<'a>,
        arguments: Arguments<'a>,
        result: Domain,
    ) -> Refusable<Value<'a>> {
        let Value::Atom(condition) = self.run(test, scope, Vec::new(), test.domain)? else {
            return Ok(NOTHING);
        };
        if let Some(outcome) = self.outcome(&condition) {
            self.case.fire(Rule::Known);
            return self.run(branches[usize::from(!outcome)], scope, arguments, result);
        }
        if !arguments.iter().any(|each| self.is_shareable(each)) {
            return self.choose(condition, branches, scope, &arguments, result, test.span);
        }
        self.group(result, test.span, |this| {
            let arguments = arguments
                .into_iter()
                .map(|each| this.share(each))
                .collect::<Refusable<_>>()?;
            this.choose(condition, branches, scope, &arguments, result, test.span)
        })
    }

    fn choose(
        &mut self,
        condition: Atom,
        branches: [&'a Term; 2],
        scope: &Scope<'a>,
        arguments: &Arguments<'a>,
        result: Domain,
        span: Span,
    ) -> Refusable<Value<'a>> {
        let mut branch = |term, outcome| {
            self.open_body(|this| {
                this.assume(&condition, outcome);
                this.run(term, scope, arguments.clone(), result)
            })
        };
        let (yes, no) = (branch(branches[0], true)?, branch(branches[1], false)?);
        let is_static = self.case.sort(&condition) == Sort::Bool;
        // A branch that only fails is a guard, after which the other goes on in the open.
        let is_guard = |block: &Block, other: &Block| {
            !is_static && ends(block) && (!ends(other) || block[0].is(Routine::Fail))
        };
        if is_guard(&no.0, &yes.0) || is_guard(&yes.0, &no.0) {
            let outcome = is_guard(&no.0, &yes.0);
            let (rest, failure) = if outcome { (yes, no) } else { (no, yes) };
            self.guard(condition, outcome, failure.0, span);
            self.block.extend(rest.0);
            return Ok(self.assemble(result, &mut rest.1.into_iter()));
        }
        let (mut atoms, mut results, mut given) =
            (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
        let both_end = ends(&yes.0) && ends(&no.0);
        for (index, domain) in self
            .semantics
            .domains
            .flatten(result)
            .into_iter()
            .enumerate()
            .filter(|_| !both_end)
        {
            let pair = [&yes, &no].map(|(block, atoms)| atoms.get(index).filter(|_| !ends(block)));
            if let [Some(one), Some(other)] = pair
                && one == other
            {
                atoms.push(one.clone());
                continue;
            }
            if !is_static && self.semantics.domains.is_static(domain) {
                return Err(self.depends_on_run_time(domain, span));
            }
            let var = self.fresh(domain);
            atoms.push(Atom::Var(var));
            results.push(var);
            given
                .iter_mut()
                .zip(pair)
                .for_each(|(list, atom)| list.extend(atom.cloned()));
        }
        let blocks = [yes.0, no.0]
            .into_iter()
            .zip(given)
            .map(|(block, atoms)| giving(block, atoms, span))
            .collect();
        self.block.push(Statement {
            ends: both_end,
            ..Statement::new(Op::If, vec![condition], span)
                .giving(results)
                .around(blocks)
        });
        Ok(self.assemble(result, &mut atoms.into_iter()))
    }

    /// Goes on only if a condition has this outcome.
    pub(super) fn guard(&mut self, condition: Atom, outcome: bool, failure: Block, span: Span) {
        let mut blocks = vec![giving(Block::new(), Vec::new(), span), failure];
        if !outcome {
            blocks.reverse();
        }
        self.assume(&condition, outcome);
        self.block
            .push(Statement::new(Op::If, vec![condition], span).around(blocks));
    }

    pub(super) fn outcome(&self, condition: &Atom) -> Option<bool> {
        if let &Atom::Bool(outcome) = condition {
            return Some(outcome);
        }
        self.facts.iter().rev().find_map(|fact| match *fact {
            Fact::Constant(var, outcome) if Some(var) == condition.as_var() => Some(outcome),
            _ => None,
        })
    }

    fn assume(&mut self, condition: &Atom, outcome: bool) {
        let learnt = self.facts.iter().rev().find_map(|fact| match fact {
            Fact::Tests(test, member, summands) if Some(*test) == condition.as_var() => Some(
                Fact::Within(*member, summands[usize::from(!outcome)].clone()),
            ),
            _ => None,
        });
        self.facts.extend(learnt);
    }

    fn depends_on_run_time(&self, domain: Domain, span: Span) -> Diagnostic {
        let name = self.semantics.domains.show(domain);
        Diagnostic::error(
            format!("a member of {name} cannot be chosen at run time"),
            span,
        )
        .label("this is not known until the program runs")
        .note("syntax, environments, `INT` and `BOO` exist only while compiling")
        .help("move the conditional inside, so that it chooses between run-time values")
    }
}

fn giving(mut block: Block, atoms: Vec<Atom>, span: Span) -> Block {
    if !ends(&block) {
        block.push(Statement::new(Op::Give, atoms, span));
    }
    block
}
