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
}

impl Capability {
    /// Every capability, in order of name.
    pub const ALL: &'static [Self] = &[Self::FsRead, Self::FsWrite, Self::HttpGet, Self::ShExec];

    /// The name in a `cap` header or a policy, such as `"fs.read"`.
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::FsRead => "fs.read",
            Self::FsWrite => "fs.write",
            Self::HttpGet => "http.get",
            Self::ShExec => "sh.exec",
        }
    }

    /// The capability that [`as_str`](Self::as_str) calls `name`.
    #[must_use]
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|capability| capability.as_str() == name)
    }

    pub(super) const fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl fmt::Display for Capability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}
