//! Sizes and durations as a command line gives them.

/// The bytes in a size such as `512M`.
///
/// # Errors
/// Wrong usage, in plain words.
pub fn bytes(text: &str) -> Result<u64, String> {
    let unit = |name: &str| {
        let letter = name
            .strip_suffix("ib")
            .filter(|letter| !letter.is_empty())
            .or(name.strip_suffix('b'))
            .unwrap_or(name);
        ["", "k", "m", "g", "t"]
            .iter()
            .zip(0..)
            .find(|(known, _)| **known == letter)
            .map(|(_, power)| 1024_f64.powi(power))
    };
    let size =
        quantity(&text.to_ascii_lowercase(), unit).filter(|(_, rest)| rest.is_empty()).map(|(size, _)| size);
    size.ok_or_else(|| "needs a size such as `512M` or `2G`".into())
}

/// The milliseconds in a duration such as `250ms` or `1m30s`.
///
/// # Errors
/// Wrong usage, in plain words.
pub fn milliseconds(text: &str) -> Result<u64, String> {
    let units = [("ms", 1.0), ("s", 1e3), ("m", 60e3), ("h", 3600e3), ("d", 86400e3)];
    let unit = |name: &str| units.iter().find(|(known, _)| *known == name).map(|(_, size)| *size);
    let (mut sum, mut rest) = (0_u64, text);
    loop {
        let (part, after) =
            quantity(rest, unit).ok_or("needs a duration with its unit, such as `250ms`, `30s` or `5m`")?;
        (sum, rest) = (sum.saturating_add(part), after);
        if rest.is_empty() {
            return Ok(sum);
        }
    }
}

/// A number times its unit, and the text after them.
#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    reason = "it has no sign, and may saturate"
)]
fn quantity(text: &str, unit: impl Fn(&str) -> Option<f64>) -> Option<(u64, &str)> {
    let after_number = text.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let rest = after_number.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let number: f64 = text.strip_suffix(after_number)?.parse().ok()?;
    Some(((number * unit(after_number.strip_suffix(rest)?)?).round() as u64, rest))
}

#[cfg(test)]
mod tests {
    use super::{bytes, milliseconds};

    #[test]
    fn units_multiply_and_nothing_else_is_taken() {
        assert_eq!(
            ["1000", "8M", "2g", "1.5KiB", "3MB", "7B"].map(|text| bytes(text).unwrap()),
            [1000, 8 << 20, 2 << 30, 1536, 3 << 20, 7]
        );
        assert_eq!(
            ["50ms", "1.5s", "1m30s", "2h"].map(|text| milliseconds(text).unwrap()),
            [50, 1500, 90_000, 7_200_000]
        );
        assert!(["", "M", "-1M", "1X", "1M2", "1 M", "1e3", "1ib"].iter().all(|text| bytes(text).is_err()));
        assert!(["", "50", "s", "-1s", "1s2", "1M"].iter().all(|text| milliseconds(text).is_err()));
    }
}
