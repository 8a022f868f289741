//! Time zones, from the bundled database and never the machine's.

use super::EPOCH;
use crate::__private::notation::Prepare;
use crate::__private::support::arguments::optional_string;
use crate::__private::support::{Reading, Result, Value, unsuitable};
use jiff::SignedDuration;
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
    fn named(name: &str) -> Option<Self> {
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

    /// The time since 1970 of a `local` time, which is in this zone unless it has an `offset`.
    pub(super) fn instant(&self, local: DateTime, offset: Option<Offset>) -> SignedDuration {
        let offset = offset.unwrap_or_else(|| self.offset_of(local));
        local.duration_since(EPOCH) - SignedDuration::from_secs(offset.seconds().into())
    }

    /// As [`Self::instant`], for a text that may name a zone of its own.
    pub(super) fn instant_in(
        &self,
        reading: Reading<'_>,
        local: DateTime,
        (offset, name): (Option<Offset>, Option<&str>),
    ) -> Result<SignedDuration> {
        let Some(name) = name.filter(|_| offset.is_none()) else { return Ok(self.instant(local, offset)) };
        let own = Self::named(name).ok_or_else(|| {
            reading
                .mistake_at(reading.text.rfind(name).unwrap_or(0), &"expected a zone such as Europe/Berlin")
        })?;
        Ok(own.instant(local, None))
    }

    /// The offset of a local time. One that occurs twice is the earlier, and one in a gap moves forward.
    fn offset_of(&self, local: DateTime) -> Offset {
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
