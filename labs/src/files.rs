//! Reading, writing and copying folders.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata};
use std::hash::{Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use keiko_source::limits::MAX_FILE_BYTES;
use tempfile::TempDir;

use crate::error::{Error, Result};

/// The most that a lab or a submission may hold.
const MAX_FOLDER_BYTES: u64 = 256 << 20;
const MAX_FOLDER_ENTRIES: usize = 20_000;

/// A scratch folder's name is this, and so many random letters.
const SCRATCH_PREFIX: &str = "keiko-lab-";
const SCRATCH_LETTERS: usize = 10;

/// The contents of files, by relative paths that use `/` on every system.
pub(crate) type Files = BTreeMap<String, Vec<u8>>;

/// The files under `folder`, which ends in `/`, by their paths from there.
pub(crate) fn within<'a>(
    files: &'a Files,
    folder: &'a str,
) -> impl Iterator<Item = (&'a str, &'a [u8])> {
    files
        .iter()
        .filter_map(move |(path, bytes)| Some((path.strip_prefix(folder)?, bytes.as_slice())))
}

/// Reads an ordinary file, up to one byte more than a source file may have.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        // Opening a named pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?
            .take(MAX_FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(Error::cannot("read", path))
}

/// Adds the files under `root/folder`, if there is one, to `files`.
pub(crate) fn read_folder(root: &Path, folder: &str, files: &mut Files) -> Result<()> {
    let top = root.join(folder);
    if !top.is_dir() {
        return Ok(());
    }
    for (relative, _) in walk(&top)? {
        let name = relative.to_string_lossy().replace('\\', "/");
        let path = top.join(&relative);
        if !path.is_dir() {
            files.insert(format!("{folder}/{name}"), read(&path)?);
        }
    }
    Ok(())
}

/// The entries of one folder, in order.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = || {
        fs::read_dir(folder)?
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<Vec<_>>>()
    };
    let mut paths = list().map_err(Error::cannot("read", folder))?;
    paths.sort();
    Ok(paths)
}

/// Whether this is something that an operating system leaves in folders and archives.
pub(crate) fn is_litter(path: &Path) -> bool {
    ["__MACOSX", ".DS_Store", "Thumbs.db"]
        .iter()
        .any(|name| path.ends_with(name))
}

/// Everything under `root` except version control and caches, each folder before its contents.
/// Links are not followed.
pub(crate) fn walk(root: &Path) -> Result<Vec<(PathBuf, Metadata)>> {
    let mut found = Vec::new();
    let mut bytes = 0;
    let mut folders = vec![root.to_path_buf()];
    while let Some(folder) = folders.pop() {
        for path in entries(&folder)? {
            let metadata = fs::symlink_metadata(&path).map_err(Error::cannot("read", &path))?;
            let is_cache = path.ends_with("__pycache__") || path.join("CACHEDIR.TAG").exists();
            if is_cache || path.ends_with(".git") {
                continue;
            }
            bytes += metadata.len();
            if bytes > MAX_FOLDER_BYTES || found.len() == MAX_FOLDER_ENTRIES {
                return Err(Error::new(format!(
                    "{} holds more than {} MiB or {MAX_FOLDER_ENTRIES} files",
                    root.display(),
                    MAX_FOLDER_BYTES >> 20,
                )));
            }
            if metadata.is_dir() {
                folders.push(path.clone());
            }
            found.push((
                path.strip_prefix(root).unwrap_or(&path).to_path_buf(),
                metadata,
            ));
        }
    }
    Ok(found)
}

/// Copies what [`walk`] finds. A link stays a link, so it reveals nothing that its reader cannot read.
pub(crate) fn copy_folder(from: &Path, listing: &[(PathBuf, Metadata)], to: &Path) -> Result<()> {
    fs::create_dir(to).map_err(Error::cannot("create", to))?;
    for (relative, metadata) in listing {
        let (original, copy) = (from.join(relative), to.join(relative));
        let copied = if metadata.is_dir() {
            fs::create_dir(&copy)
        } else if metadata.is_file() {
            fs::copy(&original, &copy).map(drop)
        } else {
            copy_link(&original, &copy)
        };
        copied.map_err(Error::cannot("copy", &original))?;
    }
    Ok(())
}

fn copy_link(original: &Path, copy: &Path) -> io::Result<()> {
    match fs::read_link(original) {
        #[cfg(unix)]
        Ok(target) => std::os::unix::fs::symlink(target, copy),
        _ => Ok(()),
    }
}

/// Feeds the names and contents under `root` to a hasher.
pub(crate) fn hash_folder(root: &Path, hasher: &mut impl Hasher) -> Result<()> {
    for (relative, metadata) in walk(root)? {
        let path = root.join(&relative);
        relative.hash(hasher);
        if metadata.is_file() {
            (metadata.len(), read(&path)?).hash(hasher);
        }
    }
    Ok(())
}

/// Writes files into a folder, unless any of them is there already.
pub(crate) fn write_new(folder: &Path, files: &Files) -> Result<()> {
    if let Some(name) = files
        .keys()
        .find(|name| folder.join(name).symlink_metadata().is_ok())
    {
        return Err(Error::new(format!(
            "{} already exists, so nothing was written; choose another folder",
            folder.join(name).display(),
        )));
    }
    let mut written = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        let write = || {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            let file = staged(&path, |file| file.write_all(bytes))?;
            file.persist_noclobber(&path).map_err(|failed| failed.error)
        };
        if let Err(cause) = write() {
            // Half a lab would stop the next attempt.
            for path in written {
                let _ = fs::remove_file(path);
            }
            return Err(Error::cannot("write", &path)(cause));
        }
        written.push(path);
    }
    Ok(())
}

/// Replaces a file in one step, so that a reader sees the old contents or the new.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || match fs::metadata(path) {
        // Renaming over a device would replace the device.
        Ok(metadata) if !metadata.is_file() => fs::write(path, bytes),
        _ => staged(path, |file| file.write_all(bytes))?
            .persist(path)
            .map(drop)
            .map_err(|failed| failed.error),
    };
    write().map_err(Error::cannot("write", path))
}

/// Makes a new file, which does not appear until it is whole.
pub(crate) fn create(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    let write = || {
        staged(path, fill)?
            .persist_noclobber(path)
            .map(drop)
            .map_err(|failed| failed.error)
    };
    write().map_err(Error::cannot("write", path))
}

fn staged(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|parent| *parent != Path::new(""));
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
    fill(file.as_file_mut())?;
    Ok(file)
}

/// A temporary folder that holds `files`. Other users can read it if they are told its name.
pub(crate) fn scratch(files: &[(&str, &[u8])]) -> Result<TempDir> {
    let create = || {
        let folder = tempfile::Builder::new()
            .prefix(SCRATCH_PREFIX)
            .rand_bytes(SCRATCH_LETTERS)
            .tempdir()?;
        share(folder.path(), 0o711)?;
        for (name, bytes) in files {
            let path = folder.path().join(name);
            fs::write(&path, bytes)?;
            share(&path, 0o644)?;
        }
        io::Result::Ok(folder)
    };
    create().map_err(Error::cannot("write in", &std::env::temp_dir()))
}

/// Makes paths in scratch folders relative, since their names differ from run to run.
pub(crate) fn without_scratch_folders(text: &str) -> String {
    let start = std::env::temp_dir().join(SCRATCH_PREFIX);
    let mut parts = text.split(&*start.to_string_lossy()).collect::<Vec<_>>();
    for part in &mut parts[1..] {
        let rest = part.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric());
        *part = rest.strip_prefix('/').unwrap_or(rest);
    }
    parts.concat()
}

#[cfg(unix)]
fn share(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode))
}

#[cfg(not(unix))]
fn share(_path: &Path, _mode: u32) -> io::Result<()> {
    Ok(())
}
