//! Names of cache entries.

use sha2::{Digest as _, Sha256};
use std::hash::{Hash, Hasher};

/// A name that only equal `content` shares: 128 bits of its SHA-256, in hexadecimal.
pub fn key(content: &impl Hash) -> String {
    let mut hasher = Strong(Sha256::new());
    content.hash(&mut hasher);
    format!("{:032x}", hasher.wide())
}

struct Strong(Sha256);

impl Strong {
    fn wide(&self) -> u128 {
        self.0.clone().finalize().iter().fold(0, |sum, &byte| sum << 8 | u128::from(byte))
    }
}

impl Hasher for Strong {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        (self.wide() >> 64) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::key;

    #[test]
    fn the_boundaries_between_parts_count() {
        assert_eq!(key(&("ab", "c")), key(&("ab", "c")));
        assert_ne!(key(&("ab", "c")), key(&("a", "bc")));
    }
}
