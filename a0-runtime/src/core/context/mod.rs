//! The budgets and limits of the run that is working on this thread.

pub mod clock;
pub mod limits;
pub mod memory;
pub mod pace;
