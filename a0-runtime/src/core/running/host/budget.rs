//! Limits on one run.

/// The limits that a [`Host`](crate::Host) puts on each run. Passing one raises `E_BUDGET`.
///
/// ```
/// use a0_runtime::{Budget, Host};
///
/// let host = Host::new().budget(Budget::new().time_ms(250).max_tool_calls(10));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub(crate) time_ms: u64,
    pub(crate) tool_calls: u64,
    pub(crate) bytes_written: u64,
    pub(crate) iterations: u64,
    pub(crate) memory_bytes: u64,
}

impl Budget {
    /// A limit that no run can reach.
    pub(crate) const UNLIMITED: u64 = u64::MAX;

    /// No limits.
    #[must_use]
    #[inline]
    pub const fn new() -> Self {
        let none = Self::UNLIMITED;
        Self { time_ms: none, tool_calls: none, bytes_written: none, iterations: none, memory_bytes: none }
    }

    /// Limits wall-clock time, as `timeMs` does. No `catch` outlives it.
    #[must_use]
    pub const fn time_ms(self, time_ms: u64) -> Self {
        Self { time_ms, ..self }
    }

    /// Limits calls of tools, as `maxToolCalls` does.
    #[must_use]
    pub const fn max_tool_calls(self, tool_calls: u64) -> Self {
        Self { tool_calls, ..self }
    }

    /// Limits the bytes given to `fs.write`, as `maxBytesWritten` does.
    #[must_use]
    pub const fn max_bytes_written(self, bytes_written: u64) -> Self {
        Self { bytes_written, ..self }
    }

    /// Limits the rounds of all loops and callbacks together, as `maxIterations` does.
    #[must_use]
    pub const fn max_iterations(self, iterations: u64) -> Self {
        Self { iterations, ..self }
    }

    /// Limits the memory that the run's own values and its recursion hold at one time, as `maxMemoryBytes` does.
    #[must_use]
    pub const fn max_memory_bytes(self, memory_bytes: u64) -> Self {
        Self { memory_bytes, ..self }
    }

    /// The limit on memory, if there is one.
    #[doc(hidden)]
    #[must_use]
    pub fn memory_limit(&self) -> Option<u64> {
        Some(self.memory_bytes).filter(|&limit| limit != Self::UNLIMITED)
    }

    /// Whether it has a limit that only code which polls can keep.
    #[inline]
    pub(crate) const fn needs_polling(&self) -> bool {
        self.time_ms != Self::UNLIMITED || self.memory_bytes != Self::UNLIMITED
    }

    /// The fields of a `budget` header, of which the last of a repeated one counts.
    #[doc(hidden)]
    #[must_use]
    pub fn from_header(fields: &[(&str, u64)]) -> Self {
        fields.iter().fold(Self::new(), |budget, &(name, limit)| match name {
            "timeMs" => budget.time_ms(limit),
            "maxToolCalls" => budget.max_tool_calls(limit),
            "maxBytesWritten" => budget.max_bytes_written(limit),
            "maxIterations" => budget.max_iterations(limit),
            "maxMemoryBytes" => budget.max_memory_bytes(limit),
            _ => budget,
        })
    }

    /// The lower of each pair of limits.
    #[doc(hidden)]
    #[must_use]
    pub fn tightened(self, other: Self) -> Self {
        Self {
            time_ms: self.time_ms.min(other.time_ms),
            tool_calls: self.tool_calls.min(other.tool_calls),
            bytes_written: self.bytes_written.min(other.bytes_written),
            iterations: self.iterations.min(other.iterations),
            memory_bytes: self.memory_bytes.min(other.memory_bytes),
        }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new()
    }
}
