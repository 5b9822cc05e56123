//! Reading rule files.

use std::sync::LazyLock;

use keiko::{Opcode, Operand, OperandKind};
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::syntax::{self, child, children, letter_o_hint};
use keiko_source::{Diagnostic, Outcome, Source, Span, closest, counted, did_you_mean};
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::expression::{Binary, Expression};
use crate::rule::{Rule, Template, Variable};
use grammar::{Grammar, Rule as Syntax};

#[allow(unreachable_pub, reason = "pest makes its `Rule` public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub(super) struct Grammar;
}

/// The most rules in one file.
const MAX_RULES: usize = 1_000;

/// The most bytes in one rule, not counting a comment.
const MAX_RULE_LENGTH: usize = 500;

/// The most lines in a rule file.
const MAX_LINES: u32 = 100_000;

/// The rules of a file. A rule with a mistake is reported and left out.
pub(crate) fn rules(source: &Source) -> Outcome<Vec<Rule>> {
    if let Some(refusal) = past_limits(source) {
        return Outcome::failure(refusal);
    }
    let lines = match syntax::parse::<Grammar, _>(Syntax::file, source) {
        Ok(lines) => lines,
        Err(error) => {
            let diagnostic = error.diagnostic(source, describe);
            return Outcome::failure(
                diagnostic
                    .note("a rule is one line: `name: A; B => C; D`, perhaps with `if guard`"),
            );
        }
    };
    let mut rules: Vec<Rule> = Vec::new();
    let mut diagnostics = Vec::new();
    for line in lines.filter(|line| line.as_rule() == Syntax::rewrite) {
        match Reader::default().rule(line) {
            Ok(rule) => {
                if let Some(earlier) = rules.iter().find(|earlier| earlier.name == rule.name) {
                    let message = format!("two rules are called `{}`", rule.name);
                    diagnostics.push(
                        Diagnostic::warning(message, rule.span).also(earlier.span, "the first"),
                    );
                }
                rules.push(rule);
            }
            Err(error) => diagnostics.push(error),
        }
    }
    Outcome::new(rules, diagnostics)
}

/// These limits also bound the depth of every expression, and so of all recursion over them.
fn past_limits(source: &Source) -> Option<Diagnostic> {
    let mut count = 0;
    (1..=source.line_count()).find_map(|number| {
        let line = source.line(number);
        let starts_comment = |rest: &str| !rest.starts_with("!=") || rest.starts_with("!==");
        let comment = line
            .match_indices('!')
            .find(|(at, _)| starts_comment(&line[*at..]));
        let length = line[..comment.map_or(line.len(), |(at, _)| at)]
            .trim()
            .len();
        count += usize::from(length > 0);
        let message = if length > MAX_RULE_LENGTH {
            format!("this rule is too long: the limit is {MAX_RULE_LENGTH} characters")
        } else if count > MAX_RULES {
            format!("too many rules: the limit is {MAX_RULES} in a file")
        } else if number > MAX_LINES {
            format!("too many lines: the limit is {MAX_LINES} in a rule file")
        } else {
            return None;
        };
        Some(Diagnostic::error(
            message,
            Span::at(source.line_span(number).start()),
        ))
    })
}

fn describe(rule: Syntax) -> Option<&'static str> {
    use Syntax::*;
    Some(match rule {
        file | rewrite | name => "a rule's name",
        pattern | replacement | instruction | mnemonic => "an instruction",
        expression | logarithm | real | number | symbol | variable | open => "an operand",
        colon => "`:` after the rule's name",
        semicolon => "`;`",
        arrow => "`=>`",
        close => "`)`",
        kw_if => "`if`",
        add => "an operator",
        end_of_line => "the end of the line",
        _ => return None,
    })
}

/// From loosest to tightest. As in Python, comparisons bind more loosely than `&` and `|`.
static OPERATORS: LazyLock<PrattParser<Syntax>> = LazyLock::new(|| {
    use Syntax::*;
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(or))
        .op(left(and))
        .op(Op::prefix(not))
        .op(left(equal)
            | left(unequal)
            | left(less)
            | left(at_most)
            | left(greater)
            | left(at_least))
        .op(left(bit_or))
        .op(left(bit_xor))
        .op(left(bit_and))
        .op(left(shift_left) | left(shift_right))
        .op(left(add) | left(subtract))
        .op(left(multiply) | left(divide) | left(modulo))
        .op(Op::prefix(negate) | Op::prefix(complement))
});

/// Reads one rule.
#[derive(Default)]
struct Reader {
    variables: Vec<Variable>,
}

impl Reader {
    fn rule(mut self, line: Pair<Syntax>) -> Result<Rule, Diagnostic> {
        let text = line
            .as_str()
            .split(" ! ")
            .next()
            .unwrap_or_default()
            .trim_end();
        let span = Span::new(line.as_span().start(), line.as_span().start() + text.len());
        let (mut name, mut pattern, mut replacement, mut guard) =
            (String::new(), Vec::new(), Vec::new(), None);
        for part in line.into_inner() {
            match part.as_rule() {
                Syntax::name => name = part.as_str().to_owned(),
                Syntax::pattern => pattern = self.side(part, true)?,
                Syntax::replacement => replacement = self.side(part, false)?,
                Syntax::expression => guard = Some(self.operand(part, OperandKind::LongNumber)?),
                _ => {}
            }
        }
        Ok(Rule {
            name,
            span,
            variables: self.variables,
            pattern,
            replacement,
            guard,
        })
    }

    fn side(&mut self, side: Pair<Syntax>, binds: bool) -> Result<Vec<Template>, Diagnostic> {
        children(&side, Syntax::instruction)
            .map(|instruction| self.template(instruction, binds))
            .collect()
    }

    fn template(&mut self, instruction: Pair<Syntax>, binds: bool) -> Result<Template, Diagnostic> {
        let parts: Vec<_> = instruction.into_inner().collect();
        let (mnemonic, written) = (&parts[0], &parts[1..]);
        let opcode = opcode(mnemonic)?;
        if written.len() != opcode.operands().len() {
            return Err(wrong_operand_count(opcode, mnemonic, written));
        }
        let mut operands = Vec::new();
        for (operand, &kind) in written.iter().zip(opcode.operands()) {
            let mut inner = operand.clone().into_inner();
            if let (Some(only), None) = (inner.next(), inner.next())
                && binds
                && only.as_rule() == Syntax::variable
                && self.place_of(only.as_str()).is_none()
            {
                self.variables.push(Variable {
                    name: only.as_str().to_owned(),
                    opcode,
                    kind,
                });
            }
            operands.push(self.operand(operand.clone(), kind)?);
        }
        Ok(Template { opcode, operands })
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        self.variables
            .iter()
            .position(|variable| variable.name == name)
    }

    fn operand(
        &self,
        written: Pair<Syntax>,
        wanted: OperandKind,
    ) -> Result<Expression, Diagnostic> {
        let span = Span::of(&written);
        let expression = self.expression(written)?;
        let problem = match (&expression, wanted) {
            (_, OperandKind::Label) if self.is_label(&expression) => return Ok(expression),
            (_, OperandKind::Label) => "expected a label, which in a rule is a lower-case variable",
            _ if self.is_label(&expression) => "expected a number, found a label",
            (Expression::Literal(Operand::Symbol(_)), OperandKind::Value)
            | (Expression::Literal(Operand::Real(_)), OperandKind::Real) => return Ok(expression),
            (Expression::Literal(Operand::Symbol(_)), _) => {
                "expected a number or a lower-case variable, found a symbol"
            }
            (Expression::Literal(Operand::Real(_)), _) => "expected a whole number",
            _ => return Ok(expression),
        };
        Err(Diagnostic::error(problem, span))
    }

    fn is_label(&self, expression: &Expression) -> bool {
        matches!(expression, Expression::Variable(place) if self.variables[*place].kind == OperandKind::Label)
    }

    fn expression(&self, written: Pair<Syntax>) -> Result<Expression, Diagnostic> {
        OPERATORS
            .map_primary(|primary| self.primary(primary))
            .map_prefix(|sign, operand| {
                let (operator, left) = match sign.as_rule() {
                    Syntax::negate => (Binary::Arithmetic(Operator::Minus), 0),
                    Syntax::complement => (Binary::Arithmetic(Operator::BitXor), -1),
                    _ => (Binary::Compare(Comparison::Equal), 0),
                };
                self.binary(operator, Expression::number(left), operand?, &sign)
            })
            .map_infix(|left, sign, right| {
                self.binary(binary(sign.as_rule()), left?, right?, &sign)
            })
            .parse(
                written
                    .into_inner()
                    .filter(|part| !matches!(part.as_rule(), Syntax::open | Syntax::close)),
            )
    }

    fn binary(
        &self,
        operator: Binary,
        left: Expression,
        right: Expression,
        sign: &Pair<Syntax>,
    ) -> Result<Expression, Diagnostic> {
        let is_equality = matches!(
            operator,
            Binary::Compare(Comparison::Equal | Comparison::NotEqual)
        );
        match (self.is_label(&left), self.is_label(&right), is_equality) {
            (false, false, _) | (true, true, true) => Ok(Expression::binary(operator, left, right)),
            _ => Err(Diagnostic::error(
                "a label can only be compared with a label, by `=` or `<>`",
                Span::of(sign),
            )),
        }
    }

    fn variable(&self, name: &str, span: Span) -> Result<Expression, Diagnostic> {
        let hint = "a variable gets its value where it first stands alone as an operand, \
                    left of `=>`";
        let unbound = || Diagnostic::error(format!("`{name}` has no value here"), span).help(hint);
        self.place_of(name)
            .map(Expression::Variable)
            .ok_or_else(unbound)
    }

    fn primary(&self, primary: Pair<Syntax>) -> Result<Expression, Diagnostic> {
        let (text, span) = (primary.as_str(), Span::of(&primary));
        let not_a_number = || {
            let error =
                Diagnostic::error(format!("`{text}` is not a number of at most 64 bits"), span);
            error.maybe_help(letter_o_hint(text))
        };
        match primary.as_rule() {
            Syntax::number => number(text)
                .map(Expression::number)
                .ok_or_else(not_a_number),
            Syntax::real => text
                .parse::<f64>()
                .map(|real| Expression::Literal(real.into()))
                .map_err(|_| not_a_number()),
            Syntax::symbol if letter_o_hint(text).is_some() => Err(not_a_number()),
            Syntax::symbol => Ok(Expression::Literal(text.into())),
            Syntax::variable => self.variable(text, span),
            Syntax::logarithm => {
                let inner = child(&primary, Syntax::expression);
                Ok(Expression::Log2(Box::new(self.operand(
                    inner.ok_or_else(not_a_number)?,
                    OperandKind::LongNumber,
                )?)))
            }
            _ => self.expression(primary),
        }
    }
}

/// Decimal, or as in a listing, hexadecimal after `0x` and octal after `0`.
fn number(text: &str) -> Option<i64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    u64::from_str_radix(digits, radix)
        .ok()
        .map(u64::cast_signed)
}

fn binary(sign: Syntax) -> Binary {
    use Binary::{Arithmetic, Compare};
    match sign {
        Syntax::or => Binary::Or,
        Syntax::and => Binary::And,
        Syntax::equal => Compare(Comparison::Equal),
        Syntax::unequal => Compare(Comparison::NotEqual),
        Syntax::less => Compare(Comparison::Less),
        Syntax::at_most => Compare(Comparison::LessOrEqual),
        Syntax::greater => Compare(Comparison::Greater),
        Syntax::at_least => Compare(Comparison::GreaterOrEqual),
        Syntax::bit_or => Arithmetic(Operator::BitOr),
        Syntax::bit_xor => Arithmetic(Operator::BitXor),
        Syntax::bit_and => Arithmetic(Operator::BitAnd),
        Syntax::shift_left => Arithmetic(Operator::ShiftLeft),
        Syntax::shift_right => Arithmetic(Operator::ShiftRightArithmetic),
        Syntax::subtract => Arithmetic(Operator::Minus),
        Syntax::multiply => Arithmetic(Operator::Times),
        Syntax::divide => Arithmetic(Operator::Div),
        Syntax::modulo => Arithmetic(Operator::Mod),
        _ => Arithmetic(Operator::Plus),
    }
}

fn opcode(mnemonic: &Pair<Syntax>) -> Result<Opcode, Diagnostic> {
    let (name, span) = (mnemonic.as_str(), Span::of(mnemonic));
    match Opcode::from_name(name) {
        Some(Opcode::Line) => Err(
            Diagnostic::error("a rule cannot mention `LINE`", span).help(
                "leave it out: rules match straight through `LINE` and comments, which are kept",
            ),
        ),
        Some(opcode) => Ok(opcode),
        None => {
            let error = Diagnostic::error(format!("there is no instruction `{name}`"), span);
            let near = closest(name, Opcode::ALL.iter().map(|opcode| opcode.name()));
            Err(error.maybe_help(near.map(did_you_mean)))
        }
    }
}

fn wrong_operand_count(
    opcode: Opcode,
    mnemonic: &Pair<Syntax>,
    written: &[Pair<Syntax>],
) -> Diagnostic {
    let wanted = counted(opcode.operands().len(), "operand");
    let message = format!("`{opcode}` takes {wanted}, but has {}", written.len());
    let error = Diagnostic::error(message, Span::of(mnemonic));
    let stray = written
        .iter()
        .find_map(|operand| Opcode::from_name(operand.as_str().split_whitespace().next()?));
    error.maybe_help(stray.map(|stray| format!("put `;` before `{stray}`")))
}
