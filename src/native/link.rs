//! From an object file to an executable, by way of the C compiler, which knows where libc is.

use crate::failure::Failure;
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::process::Command;
use std::{env, fs};

const DRIVERS: [&str; 3] = ["cc", "clang", "gcc"];

pub(super) fn executable(object: &[u8]) -> Result<Vec<u8>, Failure> {
    let temporary = |error: io::Error| Failure::io("use", "a temporary file", &error);
    let folder = tempfile::tempdir().map_err(temporary)?;
    let (input, output) = (
        folder.path().join("program.o"),
        folder.path().join("program"),
    );
    fs::write(&input, object).map_err(temporary)?;

    let chosen = env::var_os("CC").filter(|name| !name.is_empty());
    let drivers = chosen.map_or(DRIVERS.map(OsString::from).to_vec(), |name| vec![name]);
    for driver in &drivers {
        let mut command = Command::new(driver);
        match command
            .arg(&input)
            .args(["-pthread", "-o"])
            .arg(&output)
            .output()
        {
            Ok(linked) if linked.status.success() => return fs::read(&output).map_err(temporary),
            Ok(linked) => {
                let complaint = String::from_utf8_lossy(&linked.stderr);
                let (driver, complaint) = (driver.display(), complaint.trim_end());
                return Err(Failure::message(format_args!(
                    "{driver} could not link the program:\n{complaint}"
                )));
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(Failure::io("start", driver.display(), &error)),
        }
    }
    let tried = drivers.iter().map(|name| name.to_string_lossy());
    Err(Failure::message(format_args!(
        "an executable needs a C compiler as its linker, and there is no {} here. Install one \
         (`sudo apt install gcc`, or `xcode-select --install`) or name one in CC; \
         `keiko run --backend llvm` needs none",
        keiko_source::alternatives(tried)
    )))
}
