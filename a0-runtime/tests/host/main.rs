//! Hosts, budgets and tools, driven as generated code drives them.

mod budgets;
#[cfg(all(unix, feature = "sh"))]
mod commands;
mod events;
#[cfg(all(unix, feature = "fs"))]
mod files;
#[cfg(all(unix, feature = "fs", feature = "sh"))]
mod grants;
#[cfg(feature = "http")]
mod http;
mod memory;
mod recordings;
mod reports;
#[cfg(feature = "http")]
mod requests;
#[cfg(all(unix, feature = "fs", feature = "sh"))]
mod retention;
#[cfg(all(unix, feature = "fs", feature = "sh"))]
mod scopes;
#[cfg(feature = "http")]
mod server;
mod support;
#[cfg(all(windows, feature = "fs", feature = "sh"))]
mod windows;
