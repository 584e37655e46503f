//! Leveret's Cranelift back end.
