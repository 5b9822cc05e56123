//! Seeded choices that favour the values at which rules go wrong.

use fastrand::Rng;

/// Every combination of three of these is tried.
const BOUNDARIES: [i32; 5] = [0, 1, -1, i32::MIN, i32::MAX];
pub(super) const BOUNDARY_TRIPLES: usize = BOUNDARIES.len().pow(3);

const WORD_EDGES: [i32; 14] = [
    i32::MIN,
    i32::MIN + 1,
    i32::MAX,
    i32::MAX - 1,
    -32_769,
    -32_768,
    32_767,
    32_768,
    -129,
    128,
    255,
    256,
    31,
    32,
];
const LONG_EDGES: [i64; 6] = [i64::MIN, i64::MAX, 1 << 31, 1 << 32, 0xFFFF_FFFF, 64];
const REAL_EDGES: [f64; 10] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    0.1,
    1e30,
    1e300,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];

pub(super) struct Dice {
    rng: Rng,
    /// Numbers that matter here: those in the code, and those already chosen.
    pub(super) notable: Vec<i64>,
    /// If set, its digits choose the next numbers from the boundaries.
    script: Option<usize>,
}

impl Dice {
    pub(super) fn new() -> Self {
        Self {
            rng: Rng::with_seed(1),
            notable: Vec::new(),
            script: None,
        }
    }

    /// Makes the next numbers the given combination of boundary values, or else random again.
    pub(super) fn keep_to_boundaries(&mut self, combination: Option<usize>) {
        self.script = combination;
    }

    fn scripted(&mut self) -> Option<i32> {
        let digits = self.script.as_mut()?;
        let word = BOUNDARIES[*digits % BOUNDARIES.len()];
        *digits /= BOUNDARIES.len();
        Some(word)
    }

    /// The same on every host, which `Rng::usize` is not.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub(super) fn word(&mut self) -> i32 {
        if let Some(boundary) = self.scripted() {
            return boundary;
        }
        let word = match self.below(12) {
            0..=2 => self.rng.i32(-2..=3),
            3 => self.rng.i32(-9..=20),
            4 => 4 * self.rng.i32(-3..=3),
            5 => self.pick(&WORD_EDGES),
            6 => (1_i32 << self.below(32)).wrapping_add(self.pick(&[0, 0, 0, 1, -1])),
            7 => self.rng.i32(..) >> self.pick(&[0, 16, 24]),
            _ => self.related() as i32,
        };
        self.notable.push(word.into());
        word
    }

    pub(super) fn long(&mut self) -> i64 {
        match self.scripted() {
            Some(i32::MIN) => return i64::MIN,
            Some(i32::MAX) => return i64::MAX,
            Some(small) => return small.into(),
            None => {}
        }
        let long = match self.below(8) {
            0 | 1 => return self.word().into(),
            2 => self.pick(&LONG_EDGES),
            3 => (1_i64 << self.below(64)).wrapping_add(self.pick(&[0, 0, 1, -1])),
            4 => self.rng.i64(..),
            _ => self.related(),
        };
        self.notable.push(long);
        long
    }

    pub(super) fn real(&mut self) -> f64 {
        match self.below(3) {
            0 => self.pick(&REAL_EDGES),
            1 => f64::from(self.word()),
            _ => f64::from(self.word()) / 7.0,
        }
    }

    /// A notable number, or one that is simply made from them.
    fn related(&mut self) -> i64 {
        let (one, other) = (self.recall(), self.recall());
        match self.below(16) {
            0..=4 => one,
            5 => one.wrapping_add(1),
            6 => one.wrapping_sub(1),
            7 => one.wrapping_neg(),
            8 | 9 => one.wrapping_add(other),
            10..=13 => one.wrapping_sub(other),
            14 => one.wrapping_mul(other),
            _ => one.checked_div(other).unwrap_or(one),
        }
    }

    pub(super) fn recall(&mut self) -> i64 {
        let place = self.below(self.notable.len().max(1));
        self.notable.get(place).copied().unwrap_or(0)
    }
}
