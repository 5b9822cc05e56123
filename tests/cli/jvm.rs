//! The commands on jvm.
