//! Leveret's source reader.
