//! Source files, spans, limits and diagnostics for the Keiko toolkit.
