//! IP addresses and CIDR ranges.

use super::Mistake;
use std::net::IpAddr;

/// The address and the length of its prefix, which for a bare address is all of it. What lies among
/// the IPv4-mapped addresses is IPv4.
#[inline]
pub fn network(text: &str) -> Result<(IpAddr, u8), Mistake> {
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
        mapped if mapped != address && length >= 96 => (mapped, length - 96),
        _ => (address, length),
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
