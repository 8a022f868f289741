//! IP addresses in CIDR ranges.

use crate::__private::notation::{self, Network, Prepare, Prepared};
use crate::__private::support::arguments::{string, weight};
use crate::__private::support::{Error, Pace, Reading, Result, Value, memory};

const FUNCTION: &str = "ip.in_range";

/// The argument `range`: ranges in order, of which none lies in another.
pub struct Ranges(Vec<Network>);

impl Prepare for Ranges {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        let items = argument.as_list().unwrap_or(std::slice::from_ref(argument));
        memory::reserve(items.len() * size_of::<Network>())?;
        let (mut ranges, mut pace) = (Vec::with_capacity(items.len()), Pace::default());
        for item in items {
            pace.steps(16 * weight(item))?;
            let text = item
                .as_str()
                .ok_or_else(|| Error::argument(function, "range", "one or more strings", item))?;
            ranges.push(read(text, "a CIDR range")?);
        }
        // Two ranges are apart or one holds the other, and the larger comes first.
        ranges.sort_unstable();
        ranges.dedup_by(|later, earlier| earlier.contains(later));
        Ok(Self(ranges))
    }

    fn bytes(&self) -> usize {
        80 * self.0.capacity()
    }
}

fn read(text: &str, what: &str) -> Result<Network> {
    let reading = Reading { function: FUNCTION, what, text };
    notation::network(text).map_err(|mistake| mistake.into_error(reading))
}

/// `ip.in_range`.
#[inline]
pub fn ip_in_range(address: &Value, ranges: impl Prepared<Ranges>) -> Result<bool> {
    let address = string(FUNCTION, "in", address)?;
    ranges.prepared(FUNCTION)?.hold(address)
}

impl Ranges {
    fn hold(&self, address: &str) -> Result<bool> {
        let address = read(address, "an IP address")?;
        let earlier = &self.0[..self.0.partition_point(|range| *range <= address)];
        Ok(earlier.last().is_some_and(|range| range.contains(&address)))
    }
}
