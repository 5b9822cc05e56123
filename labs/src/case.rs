//! A test: a program that carries what is expected of it.

use crate::difference::{first_difference, printable};

const OPENING: &str = "(*<<";
const CLOSING: &str = ">>*)";
const ERROR_PREFIX: &str = "Runtime error: ";

/// A test program and what is expected of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Case {
    /// The program as a solution sees it, with the expectations taken out.
    pub(crate) program: String,
    pub(crate) output: String,
    /// The run-time error that should end the program, such as `array bound error on line 3`.
    pub(crate) error: Option<String>,
    /// `@status`: the exit status, if it is to be checked.
    pub(crate) status: Option<i32>,
    /// `@limit`: the stack depth or number of instructions to reach.
    pub(crate) limit: Option<usize>,
    /// `@args`: the program's arguments.
    pub(crate) arguments: Vec<String>,
}

impl Case {
    /// Reads a test, or gives `None` if the text has no expected output.
    pub(crate) fn parse(text: &str) -> Result<Option<Self>, String> {
        let lines: Vec<&str> = text.lines().collect();
        let Some(first) = lines
            .iter()
            .position(|line| line.trim_end().ends_with(OPENING))
        else {
            return Ok(None);
        };
        let Some(last) = (first + 1..lines.len()).find(|&index| lines[index].contains(CLOSING))
        else {
            return Err(format!(
                "the `{OPENING}` on line {} has no `{CLOSING}` after it",
                first + 1
            ));
        };

        // With line comments, every line of the block begins as the closing one does.
        let prefix = lines[last].split(CLOSING).next().unwrap_or("");
        let prefix = if lines[first].starts_with(prefix) && !prefix.trim().is_empty() {
            prefix
        } else {
            ""
        };
        let mut expected = String::new();
        for line in &lines[first + 1..last] {
            let bare = line
                .strip_prefix(prefix)
                .or(line.strip_prefix(prefix.trim_end()));
            expected += bare.unwrap_or(line);
            expected.push('\n');
        }

        let mut case = Self::default();
        case.expect(&expected);
        let after = lines[last].split(CLOSING).nth(1).unwrap_or("");
        case.read_settings(after)
            .map_err(|problem| format!("line {}: {problem}", last + 1))?;
        case.program = without_block(&lines, first, last);
        Ok(Some(case))
    }

    /// Separates output from a run-time error, which the course's tests put before it.
    fn expect(&mut self, expected: &str) {
        let Some((before, rest)) = expected.split_once(ERROR_PREFIX) else {
            self.output = expected.into();
            return;
        };
        let mut lines = rest.split_inclusive('\n');
        let message = lines.next().unwrap_or("").trim_end();
        self.error = Some(without_module(message).into());
        let call_chain = ["In procedure ", "   called from ", "   ... "];
        let after = lines.skip_while(|line| call_chain.iter().any(|start| line.starts_with(start)));
        self.output = after.fold(before.into(), |output: String, line| output + line);
    }

    /// Reads the settings that follow the closing mark, as in `>>*) (* @limit 3 *)`.
    fn read_settings(&mut self, text: &str) -> Result<(), String> {
        let text = text
            .trim_end()
            .trim_end_matches("*)")
            .trim_end_matches("*/");
        for setting in text.split('@').skip(1) {
            let (name, value) = setting.split_once(' ').unwrap_or((setting, ""));
            let not_a_number = |_| format!("`@{name}` needs a number, not `{}`", value.trim());
            match name {
                "limit" => self.limit = Some(value.trim().parse().map_err(not_a_number)?),
                "status" => self.status = Some(value.trim().parse().map_err(not_a_number)?),
                "args" => self.arguments = value.split_whitespace().map(String::from).collect(),
                _ => {
                    return Err(format!(
                        "`@{name}` is not one of `@limit`, `@status` and `@args`"
                    ));
                }
            }
        }
        Ok(())
    }

    /// Whether the right answer is to refuse the program.
    pub(crate) fn is_rejection(&self) -> bool {
        self.output.trim() == "reject"
    }

    /// Says how a run differs from what is expected, if it does.
    pub(crate) fn mismatch(
        &self,
        output: &str,
        error: Option<&str>,
        status: i32,
    ) -> Option<String> {
        let ending = match (self.error.as_deref(), error.map(printable).as_deref()) {
            (Some(wanted), Some(found)) if same_error(wanted, found) => None,
            (Some(wanted), Some(found)) => Some(format!(
                "The program should stop with \"{wanted}\", but it stopped with \"{found}\"."
            )),
            (Some(wanted), None) => Some(format!(
                "The program should stop with \"{wanted}\", but it ran to its end."
            )),
            (None, Some(found)) => Some(format!("The program stopped with \"{found}\".")),
            (None, None) => self
                .status
                .filter(|&wanted| wanted != status)
                .map(|wanted| {
                    format!(
                        "The program should end with status {wanted}, but it ended with {status}."
                    )
                }),
        };
        match (ending, first_difference(&self.output, output)) {
            (Some(ending), Some(difference)) => Some(format!("{ending}\n{difference}")),
            (None, Some(difference)) => Some(format!("The output is wrong.\n{difference}")),
            (ending, None) => ending,
        }
    }
}

/// The message of the run-time error that the toolkit reported on standard error, if it did.
pub(crate) fn error_in(stderr: &str) -> Option<&str> {
    stderr
        .lines()
        .find_map(|line| line.strip_prefix(ERROR_PREFIX))
        .map(without_module)
}

fn without_module(message: &str) -> &str {
    message.split(" in module ").next().unwrap_or(message)
}

/// The line of an error counts only if the test names one.
fn same_error(wanted: &str, found: &str) -> bool {
    found
        .strip_prefix(wanted)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(" on line "))
}

/// The program without lines `first` to `last`, and with every other line where it was.
fn without_block(lines: &[&str], first: usize, last: usize) -> String {
    let opening = lines[first].trim_end().trim_end_matches(OPENING);
    let is_whole_comment = !opening.contains(char::is_alphanumeric);
    let is_final = lines[last + 1..].iter().all(|line| line.trim().is_empty());
    let (before, after) = lines[last].split_once(CLOSING).unwrap_or_default();
    let end_of_comment = if after.trim_end().ends_with("*/") {
        " */"
    } else {
        ""
    };
    let closing = format!("{before}{CLOSING}{end_of_comment}");
    let mut kept = lines.to_vec();
    if is_whole_comment && is_final && !opening.contains('.') && closes_alone(opening, lines[last])
    {
        kept.truncate(first);
    } else {
        kept[first + 1..last].fill("");
        kept[last] = &closing;
    }
    format!("{}\n", kept.join("\n").trim_end())
}

/// Whether a block's comment opens on its first line, so that nothing is left open without it.
fn closes_alone(opening: &str, closing: &str) -> bool {
    !closing.trim_end().ends_with("*/") || opening.contains("/*")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Case {
        Case::parse(text).unwrap().unwrap()
    }

    #[test]
    fn the_solution_does_not_see_the_answer() {
        let case = parse("begin print 1 end.\n\n(*<<\n 1\n>>*) (* @limit 3 *)\n");
        assert_eq!(
            (&*case.program, &*case.output, case.limit),
            ("begin print 1 end.\n", " 1\n", Some(3))
        );
        assert_eq!(
            parse("(*<<\n 1\n>>*)\nbegin end.").program,
            "(*<<\n\n>>*)\nbegin end.\n"
        );
        assert_eq!(
            parse("x\n/*\n(*<<\naccept\n>>*) */").program,
            "x\n/*\n(*<<\n\n>>*) */\n"
        );
    }

    #[test]
    fn other_languages_have_other_comments() {
        assert_eq!(
            parse("END\n! (*<<\n!  1\n!\n! 2\n! >>*) @limit 7").output,
            " 1\n\n2\n"
        );
        let case = parse("}\n/* (*<<\nhi\n>>*) @status 3 @args a b */\n");
        assert_eq!(
            (&*case.program, case.status, case.arguments.len()),
            ("}\n", Some(3), 2)
        );
    }

    #[test]
    fn an_error_may_come_before_or_after_the_output() {
        let error =
            "Runtime error: array bound error on line 4 in module Main\nIn procedure MAIN\n";
        for expected in [format!("{error}1\n"), format!("1\n{error}")] {
            let case = parse(&format!("(*<<\n{expected}>>*)"));
            assert_eq!(
                case.mismatch("1\n", Some("array bound error on line 4"), 2),
                None
            );
            assert!(
                case.mismatch("1\n", Some("array bound error on line 40"), 2)
                    .is_some()
            );
            assert!(case.mismatch("1\n", None, 0).is_some());
        }
    }

    #[test]
    fn a_broken_block_is_an_error() {
        assert!(Case::parse("(*<<\n1\n").unwrap_err().contains("line 1"));
        assert!(
            Case::parse("(*<<\n>>*) (* @limt 3 *)")
                .unwrap_err()
                .contains("@limt")
        );
        assert_eq!(Case::parse("begin end."), Ok(None));
    }
}
