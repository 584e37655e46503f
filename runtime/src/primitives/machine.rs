//! Allocation, symbols, continuations and backtraces.

leveret_abi::machine_primitives!(export);
