//! Room to recurse over the deepest tree allowed.

/// Address space only: pages are committed as they are touched.
const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack big enough for plain recursion over trees of
/// [`MAX_DEPTH`](crate::limits::MAX_DEPTH), whatever thread calls it.
///
/// Wrapping each entry point in this keeps depth checks out of the recursive functions. A nested
/// call reuses the stack, and costs almost nothing.
pub fn with_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}
