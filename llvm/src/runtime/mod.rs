//! The run-time system, which is written in LLVM IR so that each module can carry what it uses.
//!
//! The files have typed pointers, which every version of LLVM reads, and two abbreviations:
//! `$NAME` is a constant from here, and `$"text"` is the address of a string.

use crate::backend::{Emitter, parse};
use crate::error::Result;
use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use keiko_ir::ErrorStyle;

const HEAP_BYTES: u64 = 1 << 30;

/// Keiko's stack. A function whose variables would not fit there overflows the stack here too.
pub(crate) const MAX_FRAME_BYTES: u64 = 16 << 20;

/// Native frames are several times the size of Keiko's, and must nest as deeply.
const STACK_BYTES: u64 = 256 << 20;

/// After a check passes, its function and one callee each add a frame. Wider pointers may double
/// the size of both, and the C library needs some room too.
const USABLE_STACK_BYTES: u64 = STACK_BYTES - 5 * MAX_FRAME_BYTES;

/// The function that the run-time system starts.
pub(crate) const ENTRY: &str = "user.MAIN";

/// Every routine, ready to be linked into a program that uses it.
pub(crate) fn load(context: &Context) -> Result<Module<'_>> {
    let division = include_str!("division.ll");
    let text = [
        include_str!("process.ll"),
        include_str!("memory.ll"),
        include_str!("streams.ll"),
        &division.replace("iN", "i32"),
        &division.replace("iN", "i64"),
        include_str!("closures.ll"),
        include_str!("oat.ll"),
    ]
    .concat()
    .replace("$HEAP_BYTES", &HEAP_BYTES.to_string())
    .replace("$STACK_BYTES", &STACK_BYTES.to_string())
    .replace("$USABLE_STACK_BYTES", &USABLE_STACK_BYTES.to_string());

    let runtime = parse(context, &expand_strings(&text))?;
    for routine in runtime.get_functions() {
        if routine.count_basic_blocks() > 0 && routine.get_name() != c"main" {
            // The linker leaves out such a function unless something refers to it.
            routine.set_linkage(Linkage::LinkOnceODR);
        }
    }
    Ok(runtime)
}

fn expand_strings(text: &str) -> String {
    let (mut code, mut constants) = (String::new(), String::new());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("$\"")
        && let Some((string, after)) = after.split_once('"')
    {
        // An escape is three characters for one byte.
        let length = string.len() - 2 * string.matches('\\').count() + 1;
        let name = format!("@keiko.text.{}", constants.lines().count());
        constants += &format!("{name} = private constant [{length} x i8] c\"{string}\\00\"\n");
        code += &format!("{before}bitcast ([{length} x i8]* {name} to i8*)");
        rest = after;
    }
    constants + &code + rest
}

/// Completes a module with the routines that it uses, and hides every name but `main`.
pub(crate) fn link<'ctx>(
    emitter: Emitter<'ctx>,
    module_name: &str,
    style: ErrorStyle,
) -> Result<Module<'ctx>> {
    let name = emitter.text(module_name).into();
    let status = emitter.int32(style.status().into()).into();
    emitter.define_constant("keiko.module", name);
    emitter.define_constant("keiko.error_status", status);

    let (module, runtime) = emitter.finish();
    module.link_in_module(runtime)?;
    for function in module.get_functions() {
        if function.count_basic_blocks() > 0 && function.get_name() != c"main" {
            function.set_linkage(Linkage::Internal);
        }
    }
    for global in module.get_globals() {
        if global.get_linkage() == Linkage::External && !global.is_declaration() {
            global.set_linkage(Linkage::Internal);
        }
    }
    Ok(module)
}
