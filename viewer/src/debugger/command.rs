//! The debugger's commands, which have gdb's names.

use keiko_source::{abbreviate, closest, did_you_mean};

/// How far one step goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Stride {
    pub(super) by_instruction: bool,
    pub(super) over_calls: bool,
}

pub(super) enum Command<'t> {
    Step(Stride, u64),
    Back(u64),
    Finish,
    Continue,
    ReverseContinue,
    Run,
    Break(&'t str),
    Watch(&'t str),
    Delete(Option<u64>),
    Print(&'t str),
    Backtrace,
    Frame(Option<u64>),
    Up,
    Down,
    Info(&'t str),
    List,
    Disassemble,
    Help,
    Quit,
}

/// Each command's name, short name, argument and description.
const COMMANDS: [[&str; 4]; 22] = [
    ["step", "s", "[N]", "run to the next line, going into calls"],
    ["next", "n", "[N]", "run to the next line, going over calls"],
    ["stepi", "si", "[N]", "run one instruction"],
    ["nexti", "ni", "[N]", "run one instruction, or a whole call"],
    ["back", "rs", "[N]", "undo a step, or go back a line"],
    ["finish", "fin", "", "run until this procedure returns"],
    [
        "continue",
        "c",
        "",
        "run to a breakpoint, a watched change or the end",
    ],
    [
        "reverse-continue",
        "rc",
        "",
        "go back to a breakpoint or a watched change",
    ],
    ["run", "r", "", "start again, and continue"],
    ["break", "b", "LINE|LABEL|PROCEDURE", "stop there"],
    ["watch", "w", "VARIABLE", "stop when it changes"],
    [
        "delete",
        "d",
        "[N]",
        "remove a breakpoint or watchpoint, or all of them",
    ],
    [
        "print",
        "p",
        "VARIABLE",
        "show x, a[i], p^.next, _x, bp-4 or the like",
    ],
    ["backtrace", "bt", "", "show the frames and their slots"],
    [
        "frame",
        "f",
        "[N]",
        "show one frame, and look for names there",
    ],
    ["up", "up", "", "choose the caller's frame"],
    ["down", "down", "", "choose the callee's frame"],
    ["info", "i", "locals|globals|heap|breakpoints", "list them"],
    ["list", "l", "", "show the source around here"],
    [
        "disassemble",
        "disas",
        "",
        "show the instructions around here",
    ],
    ["help", "h", "", "show this"],
    ["quit", "q", "", "leave"],
];

pub(super) fn help() -> String {
    let line = |[name, short, argument, what]: [&str; 4]| {
        let short = if short == name {
            String::new()
        } else {
            format!(" ({short})")
        };
        format!("{:<42}{what}\n", format!("{name}{short} {argument}"))
    };
    COMMANDS.map(line).concat()
}

impl<'t> Command<'t> {
    pub(super) fn parse(line: &'t str) -> Result<Self, String> {
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let argument = argument.trim();
        let [name, _, wanted, _] = named(word).ok_or_else(|| unknown(word))?;
        let misuse = || format!("the form is `{}`", format!("{name} {wanted}").trim_end());
        let number = || match argument {
            "" => Ok(None),
            _ => argument
                .trim_start_matches('#')
                .parse()
                .map(Some)
                .map_err(|_| misuse()),
        };
        let count = || number().map(|number| number.unwrap_or(1));
        let text = || {
            Some(argument)
                .filter(|text| !text.is_empty())
                .ok_or_else(misuse)
        };
        let step = |by_instruction, over_calls| {
            count().map(|count| {
                Self::Step(
                    Stride {
                        by_instruction,
                        over_calls,
                    },
                    count,
                )
            })
        };
        Ok(match name {
            "step" => step(false, false)?,
            "next" => step(false, true)?,
            "stepi" => step(true, false)?,
            "nexti" => step(true, true)?,
            "back" => Self::Back(count()?),
            "break" => Self::Break(text()?),
            "watch" => Self::Watch(text()?),
            "print" => Self::Print(text()?),
            "info" => Self::Info(text()?),
            "delete" => Self::Delete(number()?),
            "frame" => Self::Frame(number()?),
            "help" => Self::Help,
            "backtrace" if matches!(argument, "" | "full") => Self::Backtrace,
            _ if !argument.is_empty() => return Err(misuse()),
            "finish" => Self::Finish,
            "continue" => Self::Continue,
            "reverse-continue" => Self::ReverseContinue,
            "run" => Self::Run,
            "up" => Self::Up,
            "down" => Self::Down,
            "list" => Self::List,
            "disassemble" => Self::Disassemble,
            _ => Self::Quit,
        })
    }
}

/// As in gdb, a name may be cut short if only one command starts that way.
fn named(word: &str) -> Option<[&'static str; 4]> {
    let word = match word {
        "where" => "backtrace",
        "exit" => "quit",
        word => word,
    };
    let is_exact = |[name, short, ..]: &[&str; 4]| word == *name || word == *short;
    let mut longer = COMMANDS
        .into_iter()
        .filter(|[name, ..]| name.starts_with(word));
    let only_longer = longer.next().filter(|_| longer.next().is_none());
    COMMANDS.into_iter().find(is_exact).or(only_longer)
}

fn unknown(word: &str) -> String {
    let hint = match closest(word, COMMANDS.map(|[name, ..]| name)) {
        Some(name) => did_you_mean(name),
        None => "`help` lists them".to_owned(),
    };
    format!("there is no command `{}`; {hint}", abbreviate(word, 40))
}
