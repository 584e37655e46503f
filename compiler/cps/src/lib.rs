//! Leveret's continuation-passing intermediate language and optimiser.
