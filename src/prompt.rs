//! Lines for a REPL: edited on a terminal, and read as they come from a pipe.

use keiko_source::limits::MAX_FILE_BYTES;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::io::{self, BufRead, IsTerminal, Read};

pub(crate) struct Prompt {
    editor: Option<DefaultEditor>,
}

impl Prompt {
    pub(crate) fn new() -> Self {
        let editor = io::stdin().is_terminal().then(DefaultEditor::new);
        Self {
            editor: editor.and_then(Result::ok),
        }
    }

    /// Whether a person is typing, and so wants a greeting.
    pub(crate) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The next line without its ending, or `None` at the end. Only a terminal shows the prompt.
    pub(crate) fn line(&mut self, prompt: &str) -> Option<String> {
        let Some(editor) = &mut self.editor else {
            return piped_line();
        };
        loop {
            match editor.readline(prompt) {
                Ok(line) => {
                    // History is a convenience, so a failure to keep it is no reason to stop.
                    let _ = editor.add_history_entry(&line);
                    return Some(line);
                }
                Err(ReadlineError::Interrupted) => continue,
                Err(_) => return None,
            }
        }
    }
}

fn piped_line() -> Option<String> {
    let mut bytes = Vec::new();
    let mut limited = io::stdin().lock().take(MAX_FILE_BYTES as u64);
    limited
        .read_until(b'\n', &mut bytes)
        .ok()
        .filter(|&count| count > 0)?;
    let line = String::from_utf8_lossy(&bytes);
    Some(
        line.trim_start_matches('\u{feff}')
            .trim_end_matches(['\n', '\r'])
            .to_owned(),
    )
}
