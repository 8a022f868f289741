//! Opens an input as UTF-8, whatever its compression and encoding.

use super::ahead::Ahead;
use super::readers::{buffered, erased};
use super::utf16::Utf16;
use super::{Origin, progress, refusal, unreadable};
use crate::__private::support::encoding::{self, Malformed, Mark};
use crate::__private::support::pace;
use crate::__private::support::records::{Bytes, Flaw};
use crate::standalone::binary::session::Session;
use std::fs::File;
use std::io::{self, BufRead as _, Cursor, ErrorKind, Read};
use std::path::Path;

/// The bytes of an input, and whether they were compressed.
pub fn content(session: &Session<'_>, origin: &Origin<'_>) -> Result<(Bytes, bool), Flaw> {
    let path = origin.path.map(Path::to_owned);
    let open = move || -> io::Result<Box<dyn Read + Send>> {
        Ok(if let Some(path) = path { progress::counted(File::open(path)?) } else { Box::new(io::stdin()) })
    };
    let may_stall = pace::has_deadline() && origin.size.is_none();
    let input = if may_stall { Ahead::start(Box::new(open)) } else { open().map(buffered) };
    let (start, rest) = first_bytes(input.map_err(|error| unreadable(&error))?)?;
    let input = rejoined(&start, rest);
    let Some(decompress) = session.binary.parts.decompress else { return Ok((input, false)) };
    let foreign = match start[..] {
        [0x1f, 0x8b, ..] => return Ok((decompress(session, "gzip", input)?, true)),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            return Ok((decompress(session, "zstd", input)?, true));
        }
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] => "is compressed with bzip2",
        [0xfd, b'7', b'z', b'X', ..] => "is compressed with xz",
        [b'P', b'K', 3, 4, ..] => "is a ZIP archive, or a spreadsheet's own format",
        _ => return Ok((input, false)),
    };
    Err(refusal(foreign.into()).with_hint("unpack or export it first: only gzip and zstd are read directly"))
}

/// `input` as UTF-8 without a byte-order mark. A mark wins over `--encoding`.
pub fn text(session: &Session<'_>, input: Bytes) -> Result<Bytes, Flaw> {
    let (start, rest) = first_bytes(input)?;
    let (mark, content) = Mark::split(&start);
    let input = rejoined(content, rest);
    Ok(match (mark, &session.flags.encoding) {
        (Some(Mark::Utf8), _) => input,
        (Some(Mark::Utf16Le), _) => buffered(erased(Utf16::new(input, u16::from_le_bytes))),
        (Some(Mark::Utf16Be), _) => buffered(erased(Utf16::new(input, u16::from_be_bytes))),
        (Some(Mark::Utf32), _) => return Err(malformed(Malformed::Utf32)),
        (None, Some(label)) => session
            .binary
            .formats
            .encodings
            .and_then(|transcode| transcode(label, input))
            .ok_or_else(|| refusal(format!("cannot be read as `{label}`")))?,
        (None, None) => encoding::refuse_unmarked_utf16(&start).map(|()| input).map_err(malformed)?,
    })
}

pub fn malformed(fault: Malformed) -> Flaw {
    let flaw = refusal(format!("{fault}. Save it as UTF-8"));
    match fault {
        Malformed::Utf8 { .. } => flaw.with_hint("or name its encoding, as in `--encoding windows-1252`"),
        Malformed::UnmarkedUtf16 { label } => flaw.with_hint(&format!("or add `--encoding {label}`")),
        Malformed::Utf16 { .. } | Malformed::Utf32 => flaw,
    }
}

/// Enough to tell what `input` is, and the rest of it. It never waits for more than the first line.
fn first_bytes(mut input: Bytes) -> Result<(Vec<u8>, Bytes), Flaw> {
    const ENOUGH: usize = 256;
    let mut start = Vec::new();
    while start.len() < 4 && !start.contains(&b'\n') {
        match input.fill_buf() {
            // A terminal reports its end once, and would wait if it were asked again.
            Ok([]) => return Ok((start, Box::new(io::empty()))),
            Ok(bytes) => {
                let count = bytes.len().min(ENOUGH);
                start.extend_from_slice(&bytes[..count]);
                input.consume(count);
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(&error)),
        }
    }
    Ok((start, input))
}

fn rejoined(start: &[u8], rest: Bytes) -> Bytes {
    Box::new(Cursor::new(start.to_vec()).chain(rest))
}
