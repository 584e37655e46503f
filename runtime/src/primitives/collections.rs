//! What hash tables, sorting and character sets need of the runtime.

mod categories;
mod hashing;
mod sorting;
mod tables;

use categories::*;
use hashing::*;
use sorting::*;
use tables::*;

leveret_abi::collection_primitives!(export);
