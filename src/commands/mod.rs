//! One module for each subcommand, with its flags as `Args` and its work as `execute`.

pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod cost;
pub(crate) mod debug;
pub(crate) mod explain;
pub(crate) mod kat;
pub(crate) mod lab;
pub(crate) mod opt;
pub(crate) mod repl;
pub(crate) mod rules;
pub(crate) mod run;
pub(crate) mod semantics;
pub(crate) mod shim;
pub(crate) mod test;
