//! One file for each thing that an editor asks for, and two for what they share.

pub mod completion;
pub mod diagnostics;
pub mod fixes;
pub mod formatting;
pub mod hover;
pub mod navigation;
pub mod outline;
mod paths;
pub mod rename;
mod symbols;
pub mod tokens;
