//! Reading the files that a command is given.

use crate::failure::Failure;
use crate::languages::{self, Language, Reading};
use keiko_source::limits::MAX_FILE_BYTES;
use keiko_source::{DecodeError, Source};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A file, and the language that it is in.
pub(crate) struct Input {
    pub(crate) source: Source,
    pub(crate) language: &'static Language,
}

impl Input {
    /// Reads a file in the language that `--language` or its extension names.
    pub(crate) fn read(path: &Path, reading: &Reading) -> Result<Self, Failure> {
        let source = read(path)?;
        let language = match reading.language {
            Some(language) => language,
            None if is_standard_stream(path) => &languages::KEIKO,
            None => languages::of_path(path).ok_or_else(|| languages::unknown(path))?,
        };
        Ok(Self { source, language })
    }
}

/// Whether a path is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads and decodes a file, or standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<Source, Failure> {
    let name = name_of(path);
    Source::decode(&name, &read_bytes(path)?)
        .map_err(|error| Failure::Message(format!("{name} {error}")))
}

/// Reads a file as it is, or standard input for `-`.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let name = name_of(path);
    let bytes = if is_standard_stream(path) {
        read_up_to_limit(io::stdin())
    } else if path.is_dir() {
        return Err(Failure::Message(format!("{name} is a folder, not a file")));
    } else {
        File::open(path).and_then(read_up_to_limit)
    };
    match bytes.map_err(|error| Failure::io("read", &name, &error))? {
        bytes if bytes.len() <= MAX_FILE_BYTES => Ok(bytes),
        _ => Err(Failure::Message(format!(
            "{name} {}",
            DecodeError::TooLarge
        ))),
    }
}

fn name_of(path: &Path) -> String {
    if is_standard_stream(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

/// One byte past the limit is enough to refuse a file, even an endless one.
fn read_up_to_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
