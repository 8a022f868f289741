//! The capabilities of the built-in tools.

use std::fmt;

/// Permission to use some of the built-in tools.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capability {
    /// `fs.read`, `fs.list` and `fs.exists`, on any path that the process can read.
    FsRead,
    /// `fs.write`, on any path that the process can write.
    FsWrite,
    /// `http.get`, to any address that the process can reach.
    HttpGet,
    /// `sh.exec`, which can do all that the process can.
    ShExec,
    /// `http.request`, with any method, to any address that the process can reach.
    HttpRequest,
    /// `proc.run`, which can do all that the process can.
    ProcRun,
    /// `env.get`, for any variable.
    EnvGet,
    /// `time.now` and `time.sleep`.
    Time,
}

impl Capability {
    /// Every capability, in order of name.
    pub const ALL: &'static [Self] = &[
        Self::EnvGet,
        Self::FsRead,
        Self::FsWrite,
        Self::HttpGet,
        Self::HttpRequest,
        Self::ProcRun,
        Self::ShExec,
        Self::Time,
    ];

    /// The name in a `cap` header or a policy, such as `"fs.read"`.
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::FsRead => "fs.read",
            Self::FsWrite => "fs.write",
            Self::HttpGet => "http.get",
            Self::ShExec => "sh.exec",
            Self::HttpRequest => "http.request",
            Self::ProcRun => "proc.run",
            Self::EnvGet => "env.get",
            Self::Time => "time",
        }
    }

    /// The capability that [`as_str`](Self::as_str) calls `name`.
    #[must_use]
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|capability| capability.as_str() == name)
    }

    pub(super) fn nearest(name: &str) -> &'static str {
        super::policy::nearest(name, Self::ALL.iter().map(|capability| capability.as_str()))
    }
}

impl fmt::Display for Capability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}
