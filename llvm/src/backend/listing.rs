//! A module as text, with the source's lines as comments.

use crate::Input;
use inkwell::module::Module;
use keiko_source::abbreviate;

/// LLVM keeps no comments, so a call of this function stands for each until the module is printed.
pub(crate) const LINE_MARKER: &str = "keiko.line";

/// A long line is quoted many times, so only its start is.
const MAX_QUOTED_CHARS: usize = 100;

pub(super) fn print(module: &Module<'_>, input: Input<'_>) -> String {
    let printed = module.print_to_string();
    let text = printed.to_string_lossy();
    let Input::Program(_, source) = input else {
        return text.into_owned();
    };
    let call = format!("  call void @{LINE_MARKER}(i32 ");
    let declaration = format!("declare void @{LINE_MARKER}(i32)\n\n");

    let mut listing = String::with_capacity(text.len());
    for line in text.replace(&declaration, "").lines() {
        let marked = line.strip_prefix(&call);
        match marked.and_then(|rest| rest.strip_suffix(')')?.parse::<u32>().ok()) {
            Some(number) => {
                listing += &format!("  ; line {number}");
                if let Some(source) = source {
                    let quoted = abbreviate(source.line(number).trim(), MAX_QUOTED_CHARS);
                    listing += &format!(": {}", quoted.replace(char::is_control, " "));
                }
            }
            None => listing += line,
        }
        listing.push('\n');
    }
    listing
}
