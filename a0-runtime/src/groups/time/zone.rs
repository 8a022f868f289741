//! Time zones, from the bundled database and never the machine's.

use crate::__private::notation::Prepare;
use crate::__private::support::arguments::optional_string;
use crate::__private::support::{Result, Value, unsuitable};
use jiff::civil::DateTime;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

/// The argument `zone`.
pub struct Zone {
    pub(super) rules: TimeZone,
    pub(super) is_utc: bool,
}

impl Zone {
    /// The zone of an IANA name or an offset.
    pub(super) fn named(name: &str) -> Option<Self> {
        let database = TimeZoneDatabase::bundled();
        let rules = match name {
            "Z" | "UTC" | "Etc/UTC" => TimeZone::UTC,
            // The parser would also take POSIX's "UTC+2", which is two hours behind.
            _ if name.starts_with(['+', '-']) => {
                DateTimeParser::new().parse_time_zone_with(&database, name).ok()?
            }
            _ => database.get(name).ok().filter(|rules| !rules.is_unknown())?,
        };
        Some(Self { is_utc: rules.to_fixed_offset().is_ok_and(Offset::is_zero), rules })
    }

    /// The offset of a local time. One that occurs twice is the earlier, and one in a gap moves forward.
    pub(super) fn offset_of(&self, local: DateTime) -> Offset {
        match self.rules.to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
        }
    }
}

impl Prepare for Zone {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        const EXPECTED: &str = "a name such as \"Europe/Berlin\" or an offset such as \"+02:00\"";
        let name = optional_string(function, "zone", argument)?.unwrap_or("UTC");
        Self::named(name).ok_or_else(|| unsuitable(function, "zone", EXPECTED, argument))
    }

    fn bytes(&self) -> usize {
        8192
    }
}
