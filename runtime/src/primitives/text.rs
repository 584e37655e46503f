//! Strings, bytevectors and Unicode.

leveret_abi::text_primitives!(export);
