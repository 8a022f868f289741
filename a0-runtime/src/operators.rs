//! The operators, as generated code calls them.
