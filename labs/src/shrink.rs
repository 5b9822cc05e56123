//! Shrinks a program by its layout alone, for languages that have no shrinker of their own.

use std::collections::HashSet;
use std::ops::Range;

/// Takes lines, blocks and bracketed parts out of a program for as long as it still fails.
/// Most cuts make nonsense, which `still_fails` must refuse.
pub(crate) fn shrink(program: &str, mut still_fails: impl FnMut(&str) -> bool) {
    let mut best = program.to_owned();
    let mut tried = HashSet::new();
    loop {
        let before = best.len();
        for cuts in [runs_of_lines, blocks, brackets] {
            let mut candidates = cuts(&best);
            let mut next = 0;
            while let Some((range, replacement)) = candidates.get(next) {
                let smaller = [&best[..range.start], replacement, &best[range.end..]].concat();
                if smaller.len() < best.len()
                    && tried.insert(smaller.clone())
                    && still_fails(&smaller)
                {
                    best = smaller;
                    candidates = cuts(&best);
                } else {
                    next += 1;
                }
            }
        }
        if best.len() == before {
            return;
        }
    }
}

/// A stretch of the program, and what to put in its place.
type Cut = (Range<usize>, String);

/// Where each line starts, and then where the last ends.
fn line_starts(program: &str) -> Vec<usize> {
    let ends = program.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    });
    [0].into_iter().chain(ends).collect()
}

/// Halves, quarters and so on down to single lines. Later lines go first, as they use earlier ones.
fn runs_of_lines(program: &str) -> Vec<Cut> {
    let starts = line_starts(program);
    let count = starts.len() - 1;
    let mut cuts = Vec::new();
    let mut length = count / 2;
    while length > 0 {
        let firsts = (0..count).step_by(length).rev();
        cuts.extend(firsts.map(|first| {
            (
                starts[first]..starts[count.min(first + length)],
                String::new(),
            )
        }));
        length /= 2;
    }
    cuts
}

/// A line with what is indented under it and the line that closes it: gone, or reduced to the inside.
fn blocks(program: &str) -> Vec<Cut> {
    let starts = line_starts(program);
    let indents: Vec<usize> = program
        .lines()
        .map(|line| line.len() - line.trim_start().len())
        .collect();
    let mut cuts = Vec::new();
    for (first, &indent) in indents.iter().enumerate().rev() {
        let mut closings = (first + 1..indents.len()).filter(|&line| indents[line] <= indent);
        let Some(closing) = closings.next().filter(|&line| line > first + 1) else {
            continue;
        };
        let inside = &program[starts[first + 1]..starts[closing]];
        // The first closing line may be an `else`.
        for last in [closing].into_iter().chain(closings.next()) {
            cuts.extend(
                ["", inside].map(|kept| (starts[first]..starts[last + 1], kept.to_owned())),
            );
        }
    }
    cuts
}

/// What stands in round brackets, replaced by a constant or by a bracketed part of itself.
fn brackets(program: &str) -> Vec<Cut> {
    let mut open = Vec::new();
    let mut cuts = Vec::new();
    for (at, bracket) in program.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push((at, Vec::new()));
        } else if let Some((start, parts)) = open.pop() {
            let replacements = parts.into_iter().chain(["(true)", "true", "(1)", "1"]);
            cuts.extend(replacements.map(|text| (start..at + 1, text.to_owned())));
            if let Some((_, siblings)) = open.last_mut() {
                siblings.push(&program[start..=at]);
            }
        }
    }
    cuts.reverse();
    cuts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_culprit_is_left() {
        let program = "f {\n  a;\n  if (b) {\n    c;\n    x = (2 * (bad(3 + 4)));\n  } else {\n    d;\n  }\n  e;\n}\n";
        let mut smallest = String::new();
        shrink(program, |smaller| {
            let is_balanced = smaller.matches('{').count() == smaller.matches('}').count();
            let fails = is_balanced && smaller.starts_with("f {") && smaller.contains("bad(");
            if fails {
                smallest = smaller.into();
            }
            fails
        });
        assert_eq!(smallest, "f {\n    x = (bad(1));\n}\n");
    }
}
