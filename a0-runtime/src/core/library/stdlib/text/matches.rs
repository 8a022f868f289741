//! Finding every occurrence of one string in another.

use crate::value::Block;

/// The offsets of the occurrences, from the left and without overlaps. An empty string occurs at
/// every boundary of a character.
pub struct Matches<'a, 'b> {
    text: &'a str,
    needle: &'b [u8],
    /// Where the next occurrence may start, for a needle of other than one byte.
    from: usize,
    /// The end of the last block that was searched for the needle's first byte.
    searched: usize,
    /// The places in that block that are yet to be tried.
    candidates: u32,
}

impl<'a, 'b> Matches<'a, 'b> {
    #[inline]
    pub fn new(text: &'a str, needle: &'b str) -> Self {
        Self { text, needle: needle.as_bytes(), from: 0, searched: 0, candidates: 0 }
    }

    #[inline]
    fn next_byte(&mut self, byte: u8) -> Option<usize> {
        while self.candidates == 0 {
            if self.searched >= self.text.len() {
                return None;
            }
            self.candidates = Block::at(self.text.as_bytes(), self.searched).find(byte);
            self.searched += 16;
        }
        let at = self.searched - 16 + self.candidates.trailing_zeros() as usize;
        self.candidates &= self.candidates - 1;
        // A zero byte is also found in the padding of the last block.
        (at < self.text.len()).then_some(at)
    }

    #[inline(never)]
    fn next_other(&mut self) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let at = match self.needle {
            [] => (self.from..=bytes.len()).find(|&at| self.text.is_char_boundary(at))?,
            [first, ..] if self.needle.len() <= 16 => loop {
                let at = self.next_byte(*first)?;
                if at >= self.from && bytes[at..].starts_with(self.needle) {
                    break at;
                }
            },
            // Trying a long needle at each candidate could take quadratic time.
            _ => self.from + memchr::memmem::find(&bytes[self.from..], self.needle)?,
        };
        self.from = at + self.needle.len().max(1);
        Some(at)
    }
}

impl Iterator for Matches<'_, '_> {
    type Item = usize;

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is the body of its callers' loops")]
    fn next(&mut self) -> Option<usize> {
        match self.needle {
            [byte] => self.next_byte(*byte),
            [] if self.text.is_char_boundary(self.from) => {
                self.from += 1;
                Some(self.from - 1)
            }
            _ => self.next_other(),
        }
    }
}

/// How many occurrences [`Matches`] gives.
pub fn count(text: &str, needle: &str) -> usize {
    match needle.as_bytes() {
        [] => text.chars().count() + 1,
        [byte] if text.len() > 128 => memchr::memchr_iter(*byte, text.as_bytes()).count(),
        [byte @ 1..=255] => {
            let blocks = (0..text.len()).step_by(16).map(|at| Block::at(text.as_bytes(), at));
            blocks.map(|block| block.find(*byte).count_ones() as usize).sum()
        }
        _ => Matches::new(text, needle).count(),
    }
}
