//! What the tests of the toolkit's crates share. It is not published.
//!
//! ```
//! use keiko_testing::damage;
//!
//! let mut random = fastrand::Rng::with_seed(1);
//! let damaged: Vec<_> = (0..50).map(|_| damage("x := y + 1", &["("], &mut random)).collect();
//! assert!(damaged.iter().any(|text| text.contains('(')));
//! ```

mod damage;
#[cfg(feature = "machine")]
mod machine;

use std::fs;

use keiko_source::{Diagnostic, Outcome};

pub use damage::damage;
#[cfg(feature = "machine")]
pub use machine::printed;

/// How many rounds a random test runs: `KEIKO_FUZZ_ROUNDS`, or else the usual number.
pub fn rounds(usual: u64) -> u64 {
    std::env::var("KEIKO_FUZZ_ROUNDS").map_or(usual, |text| {
        text.parse().expect("KEIKO_FUZZ_ROUNDS is a number")
    })
}

/// The programs directly inside `examples/LANGUAGE`, in the order of their names.
pub fn examples(language: &str) -> Vec<String> {
    let folder = format!("{}/../examples/{language}", env!("CARGO_MANIFEST_DIR"));
    let entries = fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    let read = |path| fs::read_to_string(path).unwrap();
    paths.into_iter().map(read).collect()
}

/// A checker's answer, or else the rule and message of each error.
pub fn verdict(outcome: Outcome<String>) -> String {
    let describe = |error: &Diagnostic| format!("[{}] {error}", error.code().unwrap_or(""));
    outcome
        .into_result()
        .unwrap_or_else(|errors| errors.iter().map(describe).collect::<Vec<_>>().join("; "))
}
