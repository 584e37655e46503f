//! Leveret's hygienic macro expander.
