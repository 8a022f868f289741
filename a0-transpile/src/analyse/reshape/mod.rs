//! Rewrites that keep the meaning, and let the later phases or rustc do better.

pub mod attempted_updates;
pub mod base_cases;
pub mod boxed_records;
pub mod constants;
pub mod dead_code;
pub mod index_paths;
pub mod inlining;
pub mod invariants;
pub mod lazy_tests;
pub mod long_bodies;
pub mod loop_chains;
pub mod regions;
pub mod sharing;
pub mod struct_members;
