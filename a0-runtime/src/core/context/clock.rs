//! The time. WebAssembly has no clock of its own, and the standard library's traps there.

#[cfg(target_os = "unknown")]
pub use lent::Instant;
use std::time::Duration;
#[cfg(not(target_os = "unknown"))]
pub use std::time::Instant;
use std::time::SystemTime;

/// The time of day, or zero where there is none.
#[must_use]
pub fn since_1970() -> Duration {
    let now = if cfg!(target_os = "unknown") { SystemTime::UNIX_EPOCH } else { SystemTime::now() };
    now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()
}

#[cfg(target_os = "unknown")]
mod lent {
    use std::time::Duration;

    #[cfg(feature = "main")]
    #[expect(unsafe_code, reason = "an import of the module")]
    #[link(wasm_import_module = "a0")]
    unsafe extern "C" {
        /// Milliseconds since any moment in the past.
        safe fn clock() -> f64;
    }

    /// A reading of the clock that a module imports. In another crate's module there is none, and time stands still.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Instant(Duration);

    #[allow(clippy::must_use_candidate, reason = "as in the standard library")]
    impl Instant {
        pub fn now() -> Self {
            #[cfg(feature = "main")]
            return Self(Duration::try_from_secs_f64(clock() / 1000.0).unwrap_or_default());
            #[cfg(not(feature = "main"))]
            Self(Duration::ZERO)
        }

        pub fn elapsed(&self) -> Duration {
            Self::now().saturating_duration_since(*self)
        }

        pub fn checked_add(&self, duration: Duration) -> Option<Self> {
            self.0.checked_add(duration).map(Self)
        }

        pub fn saturating_duration_since(&self, earlier: Self) -> Duration {
            self.0.saturating_sub(earlier.0)
        }
    }
}
