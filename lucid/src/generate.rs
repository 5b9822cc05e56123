//! Seeded programs in the subset, for property tests.

use fastrand::Rng;
use keiko_source::Source;

use crate::Options;
use crate::equations::Type::{self, Boolean, Integer};

/// The text of a program in the subset, which depends only on `seed`.
///
/// Every loop in it ends within a few steps, it never divides by zero, and it reads fewer than 100
/// integers. About half of the programs have `if`, and about half have nested blocks.
pub fn generate(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (has_if, nesting) = (rng.bool(), rng.u32(..4).saturating_sub(1));
    let mut generator = Generator {
        rng,
        has_if,
        names: 0,
        usable: Vec::new(),
        later: Vec::new(),
        counter: String::new(),
    };
    // Forward references are made at random, so some attempts have a forbidden cycle.
    loop {
        (generator.names, generator.usable) = (0, vec![("input".to_owned(), Integer)]);
        let ty = generator.any_type();
        let text = generator.block("output", ty, nesting) + "\n";
        if crate::check(
            &Source::new("generated", text.as_str()),
            &Options::default(),
        )
        .value
        .is_some()
        {
            return text;
        }
    }
}

struct Generator {
    rng: Rng,
    has_if: bool,
    names: u32,
    /// The streams that may be used anywhere.
    usable: Vec<(String, Type)>,
    /// The rest of this block's streams, which may be used only after a `fby`.
    later: Vec<(String, Type)>,
    /// The stream 0, 1, 2, … of this block, by which each loop is made to end.
    counter: String,
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u32(..choices.len() as u32) as usize].clone()
    }

    fn any_type(&mut self) -> Type {
        self.pick(&[Integer, Integer, Integer, Integer, Boolean])
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn block(&mut self, name: &str, ty: Type, nesting: u32) -> String {
        let counter = self.fresh("i");
        let mut assertions = vec![format!("{counter} = 0 fby {counter} + 1")];
        let streams = (0..self.rng.u8(1..6))
            .map(|_| (self.fresh("x"), self.any_type()))
            .collect();
        let outer_later = std::mem::replace(&mut self.later, streams);
        let outer_counter = std::mem::replace(&mut self.counter, counter.clone());
        let outer_usable = self.usable.len();
        self.usable.push((counter, Integer));

        while let Some((x, ty)) = self.later.last().cloned() {
            assertions.push(match self.rng.u8(..8) {
                0..=2 if nesting > 0 => self.block(&x, ty, nesting - 1),
                0..=5 => format!("{x} = {}", self.fby(ty, 2)),
                _ => format!("{x} = {}", self.expression(ty, 3, false)),
            });
            self.usable.extend(self.later.pop());
        }
        let result = match self.rng.u8(..5) {
            0 => format!("first next {}", self.expression(ty, 2, false)),
            _ => self.goal(ty, 2),
        };
        assertions.push(format!("result = {result}"));

        self.usable.truncate(outer_usable);
        (self.later, self.counter) = (outer_later, outer_counter);
        self.rng.shuffle(&mut assertions);
        format!("compute {name} where\n{}\nend", assertions.join(";\n"))
    }

    fn fby(&mut self, ty: Type, depth: u32) -> String {
        format!(
            "({} fby {})",
            self.expression(ty, depth.min(1), false),
            self.expression(ty, depth, true)
        )
    }

    fn goal(&mut self, ty: Type, depth: u32) -> String {
        let value = self.expression(ty, depth, false);
        let mut test = format!("{} ge {}", self.counter, self.rng.u8(..10));
        if self.rng.u8(..3) == 0 {
            test = format!("{test} or {}", self.expression(Boolean, depth, false));
        }
        format!("({value} asa {test})")
    }

    /// An expression in brackets, or an atom. One that `is_delayed` may use the later streams.
    fn expression(&mut self, ty: Type, depth: u32, is_delayed: bool) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.atom(ty, is_delayed);
        };
        let part = |this: &mut Self, ty| this.expression(ty, depth, is_delayed);
        match (self.rng.u8(..20), ty) {
            (0, _) => self.atom(ty, is_delayed),
            (1, _) => format!("(first {})", part(self, ty)),
            (2..=4, _) => format!("(next {})", part(self, ty)),
            (5..=7, _) => self.fby(ty, depth),
            (8, _) => self.goal(ty, depth),
            (9..=10, _) if self.has_if => {
                format!(
                    "(if {} then {} else {})",
                    part(self, Boolean),
                    part(self, ty),
                    part(self, ty)
                )
            }
            (11, Integer) => format!("({} {} (-7))", part(self, ty), self.pick(&["/", "rem"])),
            (12, Integer) => format!("(-{})", part(self, ty)),
            (_, Integer) => format!(
                "({} {} {})",
                part(self, ty),
                self.pick(&["+", "+", "-", "*"]),
                part(self, ty)
            ),
            (11, Boolean) => format!("(not {})", part(self, ty)),
            (12..=13, Boolean) => format!(
                "({} {} {})",
                part(self, ty),
                self.pick(&["and", "or"]),
                part(self, ty)
            ),
            (_, Boolean) => {
                let relation = self.pick(&["eq", "ne", "lt", "le", "gt", "ge"]);
                format!(
                    "({} {relation} {})",
                    part(self, Integer),
                    part(self, Integer)
                )
            }
        }
    }

    fn atom(&mut self, ty: Type, is_delayed: bool) -> String {
        let later = if is_delayed { &self.later[..] } else { &[] };
        let names = self
            .usable
            .iter()
            .chain(later)
            .filter(|stream| stream.1 == ty);
        let mut choices: Vec<String> = names.map(|stream| stream.0.clone()).collect();
        choices.push(match ty {
            Integer => self.rng.u8(..10).to_string(),
            Boolean => self.rng.bool().to_string(),
        });
        self.pick(&choices)
    }
}
