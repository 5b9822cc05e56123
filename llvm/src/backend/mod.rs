//! From an input to a verified module, and from there to text, object code or a running program.

mod emitter;
mod host;
mod listing;
mod pointers;
mod student;

pub(crate) use emitter::Emitter;
pub(crate) use listing::LINE_MARKER;

use crate::error::{Failure, Result};
use crate::{Error, Format, Input, Options, runtime, translate};
use host::Host;
use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::Module;
use inkwell::support::LLVMString;
use inkwell::targets::FileType;
use keiko_source::Source;
use std::convert::Infallible;
use std::ffi::{CString, c_char, c_int};

pub(crate) fn emit(
    input: Input<'_>,
    format: Format,
    options: &Options,
) -> std::result::Result<Vec<u8>, Error> {
    let context = Context::create();
    let output = || {
        let options = &settle(input, options)?;
        let host = Host::new(options.optimise)?;
        let marks_lines = format == Format::Ir && !options.optimise;
        let module = build(&context, &host, input, options, marks_lines)?;
        match format {
            Format::Ir => Ok(listing::print(&module, input).into_bytes()),
            Format::Assembly => host.compile(&module, FileType::Assembly),
            Format::Object => host.compile(&module, FileType::Object),
        }
    };
    output().map_err(|Failure(error)| error)
}

pub(crate) fn check(file: &Source) -> std::result::Result<(), Error> {
    let context = Context::create();
    let verdict = student::read(&context, file).map(drop);
    verdict.map_err(|diagnostic| Error::Rejected {
        file: 0,
        diagnostic,
    })
}

/// # Safety
///
/// As for [`crate::run`].
#[expect(unsafe_code, reason = "it calls generated code")]
pub(crate) unsafe fn run(
    input: Input<'_>,
    options: &Options,
    arguments: &[CString],
    starting: impl FnOnce(),
) -> std::result::Result<Infallible, Error> {
    type Main = unsafe extern "C" fn(c_int, *const *const c_char) -> c_int;
    let context = Context::create();
    let outcome = || -> Result<Infallible> {
        let options = &settle(input, options)?;
        let host = Host::new(options.optimise)?;
        let module = build(&context, &host, input, options, false)?;
        let engine = module.create_jit_execution_engine(host.level())?;
        let mut argv: Vec<_> = arguments.iter().map(|each| each.as_ptr()).collect();
        argv.push(std::ptr::null());
        // SAFETY: `main` is the run-time system's, which has this type and is given what C's is.
        // The caller accepts whatever the program then does.
        unsafe {
            let main = engine.get_function::<Main>("main")?;
            starting();
            main.call(arguments.len() as c_int, argv.as_ptr());
        }
        Err("the program's thread stopped without a status".into())
    };
    outcome().map_err(|Failure(error)| error)
}

/// Validates a program, and gives the options that will really be used.
fn settle(input: Input<'_>, options: &Options) -> Result<Options> {
    let optimise = match input {
        Input::Program(program, _) => {
            let invalid = |invalid| Failure(Error::Invalid(invalid));
            program.validate().map_err(invalid)?;
            options.optimise && translate::is_small_enough_to_optimise(program)
        }
        // A student's mistakes are easier to find if LLVM has not assumed that there are none.
        Input::Text(_) => false,
    };
    Ok(options.clone().optimise(optimise))
}

fn build<'ctx>(
    context: &'ctx Context,
    host: &Host,
    input: Input<'_>,
    options: &Options,
    marks_lines: bool,
) -> Result<Module<'ctx>> {
    let emitter = Emitter::new(context, host, &options.module)?;
    let module = match input {
        Input::Program(program, _) => {
            translate::program(&emitter, program, options, marks_lines)?;
            runtime::link(emitter, &options.module, program.error_style())?
        }
        Input::Text(files) => student::link(emitter, host, files, &options.module)?,
    };
    module.verify()?;
    if options.optimise {
        host.optimise(&module)?;
        module.verify()?;
    }
    Ok(module)
}

/// Reads IR text. An error starts `text:LINE:COLUMN: error: `.
pub(crate) fn parse<'ctx>(
    context: &'ctx Context,
    text: &str,
) -> std::result::Result<Module<'ctx>, LLVMString> {
    pointers::settle(context);
    // LLVM reads one byte past the end, and the copy has a zero there.
    let buffer = MemoryBuffer::create_from_memory_range_copy(text.as_bytes(), "text");
    context.create_module_from_ir(buffer)
}
