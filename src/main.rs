//! The `keiko` command.

fn main() {}
