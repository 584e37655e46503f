//! Arithmetic that is not inline, and numbers as text.

leveret_abi::number_primitives!(export);
