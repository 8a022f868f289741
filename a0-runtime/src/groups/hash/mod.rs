//! Digests and their HMACs.

use crate::__private::support::arguments::{optional_string, string};
use crate::__private::support::{Error, Pace, Result, Value, unsuitable};
use ::base64::Engine;
use ::base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use hmac::{Hmac, KeyInit};
use sha2::Sha256;
use sha2::digest::{FixedOutput, Output};

const FUNCTION: &str = "hash.sha256";

/// `hash.sha256`.
///
/// # Errors
/// `E_FN` for a wrong argument.
pub fn hash_sha256(text: &Value, key: &Value, encoding: &Value) -> Result<Value> {
    let (text, key) = (string(FUNCTION, "in", text)?, optional_string(FUNCTION, "key", key)?);
    let engine = match optional_string(FUNCTION, "encoding", encoding)? {
        None | Some("hex") => None,
        Some("base64") => Some(&STANDARD),
        Some("base64url") => Some(&URL_SAFE_NO_PAD),
        _ => return Err(unsuitable(FUNCTION, "encoding", r#""hex", "base64" or "base64url""#, encoding)),
    };
    let digest = match key {
        Some(key) => digest(keyed(key)?, text)?,
        None => digest(Sha256::default(), text)?,
    };
    if let Some(engine) = engine {
        return Ok(engine.encode(digest).into());
    }
    let digit = |at: usize| b"0123456789abcdef"[usize::from(digest[at / 2] >> (4 - at % 2 * 4) & 15)];
    Ok(str::from_utf8(&std::array::from_fn::<u8, 64, _>(digit)).unwrap_or_default().into())
}

fn keyed(key: &str) -> Result<Hmac<Sha256>> {
    // HMAC replaces a key that is longer than a block by its digest. Doing that here keeps to the deadline.
    let shortened = (key.len() > 64).then(|| digest(Sha256::default(), key)).transpose()?;
    Hmac::new_from_slice(shortened.as_deref().unwrap_or(key.as_bytes()))
        .map_err(|error| Error::function(FUNCTION, error))
}

fn digest<H: FixedOutput>(mut hasher: H, text: &str) -> Result<Output<H>> {
    let mut pace = Pace::default();
    for piece in text.as_bytes().chunks(1 << 16) {
        pace.steps(piece.len() / 16)?;
        hasher.update(piece);
    }
    Ok(hasher.finalize_fixed())
}
