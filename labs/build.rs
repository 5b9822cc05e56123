//! Embeds every lab folder, and the code that their starters share, in the library.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Folders that must not reach a student's machine.
const LEFT_OUT: [&str; 3] = ["solutions", "__pycache__", "target"];

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets this"));
    // With no `rerun-if-changed`, cargo watches the whole package, and so sees a new lab.
    let mut paths = Vec::new();
    for folder in sorted_entries(&root)? {
        if folder.join("lab.toml").is_file() || folder.ends_with("support") {
            collect(&folder, &mut paths)?;
        }
    }

    let mut table = String::from("&[\n");
    for path in &paths {
        let relative = path.strip_prefix(&root).expect("found under the root");
        let name = relative.to_string_lossy().replace('\\', "/");
        writeln!(table, "    ({name:?}, include_bytes!({path:?})),").expect("writing to a string");
    }
    table.push(']');
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets this"));
    fs::write(out.join("embedded.rs"), table)
}

fn collect(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for path in sorted_entries(folder)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with('.') || LEFT_OUT.contains(&name.as_ref()) {
            continue;
        }
        if path.is_dir() {
            collect(&path, paths)?;
        } else {
            paths.push(path);
        }
    }
    Ok(())
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
