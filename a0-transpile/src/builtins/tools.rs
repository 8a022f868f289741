//! The built-in tools.

use a0_runtime::Capability;

/// The names of the capabilities that a policy can allow.
#[must_use]
pub fn capabilities() -> Vec<&'static str> {
    Capability::ALL.iter().map(|capability| capability.as_str()).collect()
}

/// A built-in tool. The runtime has a static for it in the module of its feature, named in capitals.
#[derive(Debug)]
pub struct Tool {
    pub name: &'static str,
    pub capability: &'static str,
    /// Whether it needs `do`.
    pub effect: bool,
    /// The Cargo feature of the runtime that holds it.
    pub feature: &'static str,
    pub arguments: &'static [&'static str],
}

#[rustfmt::skip]
pub static TOOLS: [Tool; 6] = [
    Tool { name: "fs.read", capability: "fs.read", effect: false, feature: "fs", arguments: &["path", "encoding"] },
    Tool { name: "fs.list", capability: "fs.read", effect: false, feature: "fs", arguments: &["path"] },
    Tool { name: "fs.exists", capability: "fs.read", effect: false, feature: "fs", arguments: &["path"] },
    Tool { name: "fs.write", capability: "fs.write", effect: true, feature: "fs", arguments: &["path", "data", "format"] },
    Tool { name: "http.get", capability: "http.get", effect: false, feature: "http", arguments: &["url", "headers", "timeoutMs"] },
    Tool { name: "sh.exec", capability: "sh.exec", effect: true, feature: "sh", arguments: &["cmd", "cwd", "env", "timeoutMs"] },
];

/// The built-in tool of this name.
#[must_use]
pub fn tool(name: &str) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| tool.name == name)
}
