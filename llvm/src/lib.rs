//! LLVM IR, assembly and object code from the Keiko toolkit's IR.
//!
//! [`emit`] translates an [`Input`], adds the run-time routines that it uses, and has LLVM verify
//! the result, which needs nothing else but the C library. [`run`] executes it instead.
//!
//! LLVM is optional. One of the features `llvm14` to `llvm23` chooses the version to link with;
//! without one, every function returns [`Error::Unavailable`].
//!
//! ```
//! use keiko_ir::{Builtin, Call, ErrorStyle, Expr, Program, Stmt};
//! use keiko_llvm::{Error, Format, Input, Options};
//!
//! let mut program = Program::new(ErrorStyle::Oxford);
//! let print = Call::builtin(Builtin::PrintInt32, vec![Expr::int32(42)]);
//! program[Program::MAIN].body = vec![Stmt::call(print, 1)];
//!
//! let options = Options::new("Answer").optimise(false);
//! match keiko_llvm::emit(Input::Program(&program, None), Format::Ir, &options) {
//!     Ok(text) => assert!(String::from_utf8_lossy(&text).contains("@keiko.print_num(i32 42)")),
//!     Err(error) => assert!(matches!(error, Error::Unavailable)),
//! }
//! ```

#[cfg(feature = "inkwell")]
mod backend;
mod error;
mod request;
#[cfg(feature = "inkwell")]
mod runtime;
#[cfg(feature = "inkwell")]
mod translate;

pub use error::Error;
pub use request::{Format, Input, Options};

use keiko_source::Source;
use std::ffi::CString;

/// Compiles a program for the host.
#[cfg_attr(not(feature = "inkwell"), expect(unused_variables))]
pub fn emit(input: Input<'_>, format: Format, options: &Options) -> Result<Vec<u8>, Error> {
    #[cfg(feature = "inkwell")]
    return keiko_source::with_large_stack(|| backend::emit(input, format, options));
    #[cfg(not(feature = "inkwell"))]
    Err(Error::Unavailable)
}

/// Parses and verifies one file of LLVM IR, which need not be a whole program.
#[cfg_attr(not(feature = "inkwell"), expect(unused_variables))]
pub fn check(file: &Source) -> Result<(), Error> {
    #[cfg(feature = "inkwell")]
    return keiko_source::with_large_stack(|| backend::check(file));
    #[cfg(not(feature = "inkwell"))]
    Err(Error::Unavailable)
}

/// Compiles a program and hands this process over to it, returning only if that cannot be done.
///
/// `arguments` start with the program's name. `starting` is called just before the program is.
///
/// # Safety
///
/// The program uses the process's standard streams, changes its signal handlers and ends it. IR
/// text, or a program compiled without checks, may also write anywhere in memory. Call this only
/// in a process that was started for the purpose.
#[cfg_attr(not(feature = "inkwell"), expect(unused_variables))]
#[expect(unsafe_code, reason = "it calls generated code")]
pub unsafe fn run(
    input: Input<'_>,
    options: &Options,
    arguments: &[CString],
    starting: impl FnOnce(),
) -> Result<std::convert::Infallible, Error> {
    #[cfg(feature = "inkwell")]
    return keiko_source::with_large_stack(|| {
        // SAFETY: the caller has given up the process.
        unsafe { backend::run(input, options, arguments, starting) }
    });
    #[cfg(not(feature = "inkwell"))]
    Err(Error::Unavailable)
}
