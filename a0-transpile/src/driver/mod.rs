//! The stages in order, as every way in runs them.

pub mod compile;
pub mod folders;
pub mod guards;
pub mod imports;
pub mod module;
pub mod one_liner;
pub mod streamed;
pub mod strings;
pub mod warnings;
