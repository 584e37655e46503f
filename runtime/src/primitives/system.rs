//! Files, clocks and the process.

leveret_abi::system_primitives!(export);
