//! From nested procedures to closed machine functions.

mod closures;
mod entries;
mod environments;
mod groups;
mod layouts;
mod results;
mod unbox;

pub use closures::convert_closures;
pub use entries::add_generic_entries;
pub use groups::split_closure_groups;
pub use results::spread_multiple_values;
pub use unbox::unbox_flonums;
