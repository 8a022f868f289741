//! The built-in tools.

use a0_runtime::Capability;

/// The names of the capabilities that a policy can allow.
#[must_use]
pub fn capabilities() -> Vec<&'static str> {
    Capability::ALL.iter().map(|capability| capability.as_str()).collect()
}

/// A built-in tool. The runtime has a static for it, named in capitals.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Tool {
    pub name: &'static str,
    pub capability: Option<&'static str>,
    /// Whether it needs `do`.
    pub effect: bool,
    /// The group of the runtime that holds it, unless the core does.
    pub feature: Option<&'static str>,
    pub arguments: &'static [&'static str],
    /// Whether A0 0.5.2 lacks it. A `tools` header may then take its name.
    pub extension: bool,
}

impl Tool {
    const fn reading(name: &'static str, arguments: &'static [&'static str]) -> Self {
        Self { name, capability: Some(name), effect: false, feature: None, arguments, extension: false }
    }

    const fn acting(name: &'static str, arguments: &'static [&'static str]) -> Self {
        Self { effect: true, ..Self::reading(name, arguments) }
    }

    const fn under(self, capability: Option<&'static str>) -> Self {
        Self { capability, ..self }
    }

    const fn group(self, feature: &'static str) -> Self {
        Self { feature: Some(feature), ..self }
    }

    const fn extension(self) -> Self {
        Self { extension: true, ..self }
    }
}

pub static TOOLS: [Tool; 12] = [
    Tool::reading("fs.read", &["path", "encoding"]).group("fs"),
    Tool::reading("fs.list", &["path"]).under(Some("fs.read")).group("fs"),
    Tool::reading("fs.exists", &["path"]).under(Some("fs.read")).group("fs"),
    Tool::acting("fs.write", &["path", "data", "format"]).group("fs"),
    Tool::reading("http.get", &["url", "headers", "timeoutMs"]).group("http"),
    Tool::acting("http.request", &["method", "url", "query", "headers", "body", "json", "form", "timeoutMs"])
        .group("http")
        .extension(),
    Tool::acting("sh.exec", &["cmd", "cwd", "env", "timeoutMs"]).group("sh"),
    Tool::acting("proc.run", &["program", "args", "stdin", "cwd", "env", "timeoutMs"])
        .group("sh")
        .extension(),
    Tool::reading("env.get", &["name", "secret"]).extension(),
    Tool::reading("time.now", &[]).under(Some("time")).extension(),
    Tool::reading("time.sleep", &["ms"]).under(Some("time")).extension(),
    Tool::reading("log.write", &["message", "data"]).under(None).extension(),
];

/// The built-in tool of this name.
#[must_use]
pub fn tool(name: &str) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| tool.name == name)
}
