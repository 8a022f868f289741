//! IP addresses and CIDR ranges.

use super::Mistake;
use std::net::IpAddr;

/// A CIDR range. In their order, a range comes just before those that it contains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Network {
    is_ipv6: bool,
    /// From the highest bit on, with zeros after the prefix.
    prefix: u128,
    length: u8,
}

impl Network {
    #[inline]
    fn new(address: IpAddr, length: u8) -> Self {
        let bits = match address {
            IpAddr::V4(address) => u128::from(address.to_bits()) << 96,
            IpAddr::V6(address) => address.to_bits(),
        };
        Self { is_ipv6: address.is_ipv6(), prefix: bits & !u128::MAX.unbounded_shr(length.into()), length }
    }

    /// Whether all of `other` lies in this range.
    #[inline]
    #[must_use]
    pub fn contains(&self, other: &Self) -> bool {
        self.is_ipv6 == other.is_ipv6
            && self.length <= other.length
            && (self.prefix ^ other.prefix).leading_zeros() >= self.length.into()
    }
}

/// Reads a range, or an address as the range of itself. What lies among the IPv4-mapped addresses is IPv4.
#[inline]
pub fn network(text: &str) -> Result<Network, Mistake> {
    let (spelling, prefix) = text.split_once('/').map_or((text, None), |(left, right)| (left, Some(right)));
    let address: IpAddr = spelling.parse().map_err(|_| not_an_address(spelling))?;
    let bits = if address.is_ipv4() { 32 } else { 128 };
    let length = match prefix.map(|digits| digits.parse().ok().filter(|_| !digits.starts_with('+'))) {
        None => bits,
        Some(Some(length)) if length <= bits => length,
        _ => {
            return Err(Mistake::at(
                spelling.len() + 1,
                format!("expected a prefix length from 0 to {bits}"),
            ));
        }
    };
    Ok(match address.to_canonical() {
        mapped if mapped != address && length >= 96 => Network::new(mapped, length - 96),
        _ => Network::new(address, length),
    })
}

#[cold]
#[inline]
fn not_an_address(text: &str) -> Mistake {
    if text.contains(':') {
        let stray = text.find(|next: char| !next.is_ascii_hexdigit() && next != ':' && next != '.');
        return Mistake::at(stray.unwrap_or(0), "expected an IPv6 address such as 2001:db8::1");
    }
    let is_octet = |part: &&str| part.parse::<u8>().is_ok_and(|octet| octet.to_string() == *part);
    let valid: usize = text.split('.').take(4).take_while(is_octet).map(|octet| octet.len() + 1).sum();
    Mistake::at(valid.min(text.len()), "expected four numbers from 0 to 255, with dots and no leading zeros")
}
