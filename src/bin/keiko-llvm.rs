//! The companion that holds LLVM.

fn main() {}
