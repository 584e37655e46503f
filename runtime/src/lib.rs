//! The runtime that programs compiled by Leveret link with.
