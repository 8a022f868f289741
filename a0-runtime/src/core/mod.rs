//! What a rule in a host needs. Each folder imports only from those that a listing shows before it.

pub mod context;
pub mod data;
pub mod library;
pub mod running;
