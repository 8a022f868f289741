//! `fs.read`, `fs.list`, `fs.exists` and `fs.write`.

mod place;

use crate::__private::encodings::{self, Encoding, UTF_8};
use crate::__private::support::blocking::{self, CHUNK};
use crate::__private::support::encoding::{self, Malformed, Mark};
use crate::__private::support::{Buffer, Call, Deadline, Error, Kind, Pace, Result, Shape, Tool, Value};
use crate::__private::support::{Capability, Wait, json, limits, memory, text_within_limit};
use base64::Engine as _;
use place::Place;
use sha2::{Digest as _, Sha256};
use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::time::Instant;

const READER: Tool = Tool {
    required: &[("path", Shape::Text)],
    check_scope: Some(|call| Place::of(call, Capability::FsRead).map(drop)),
    wait: Wait::System,
    ..Tool::host("fs.read", false)
};

/// `fs.read`.
pub static FS_READ: Tool = Tool { optional: &[("encoding", Shape::Text)], perform: Some(read), ..READER };
/// `fs.list`.
pub static FS_LIST: Tool = Tool { name: "fs.list", perform: Some(list), ..READER };
/// `fs.exists`.
pub static FS_EXISTS: Tool = Tool { name: "fs.exists", perform: Some(exists), ..READER };
/// `fs.write`.
pub static FS_WRITE: Tool = Tool {
    required: &[("path", Shape::Text), ("data", Shape::Any)],
    optional: &[("format", Shape::Text)],
    check_scope: Some(|call| Place::of(call, Capability::FsWrite).map(drop)),
    payload: Some(payload),
    perform: Some(write),
    wait: Wait::System,
    ..Tool::host("fs.write", true)
};

fn failure(verb: &str, path: &str, error: &io::Error) -> Error {
    Error::tool(format!("cannot {verb} `{path}`: {error}"))
}

fn read(call: &Call<'_>) -> Result<Value> {
    let (arguments, end) = (call.arguments.clone(), call.deadline.and_then(Deadline::end));
    let place = Place::of(call, Capability::FsRead)?;
    let work = move || {
        read_file(&place, arguments["path"].as_str().unwrap_or_default(), arguments["encoding"].as_str(), end)
    };
    blocking::until(end, Box::new(work)).map_err(|error| failure("read", call.text("path"), &error))?
}

fn read_file(place: &Place, path: &str, label: Option<&str>, end: Option<Instant>) -> Result<Value> {
    let failure = |error| failure("read", path, &error);
    let mut file = place.open().map_err(failure)?;
    let size = file.metadata().map_or(0, |metadata| usize::try_from(metadata.len()).unwrap_or(usize::MAX));
    let bytes = blocking::read_all(&mut file, size, end, &failure)?;
    let malformed = |fault: Malformed| {
        let example = if let Malformed::UnmarkedUtf16 { label } = fault { label } else { "windows-1252" };
        Error::tool(format!(
            "`{path}` {fault}. Name its encoding in the `encoding` argument, as in `encoding: \"{example}\"`, \
             or get its bytes with `encoding: \"base64\"`"
        ))
    };
    let Some(label) = label else {
        encoding::refuse_unmarked_utf16(&bytes).map_err(malformed)?;
        return unicode(bytes, &malformed);
    };
    // The reference knows UTF-16 by the spelling without a hyphen, as it does UTF-8.
    let label = if label.eq_ignore_ascii_case("utf16le") { "utf-16le" } else { label };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(named) if named == UTF_8 => unicode(bytes, &malformed),
        Some(named) => match memory::reserve(2 * bytes.len()).map(|()| encodings::decode(named, &bytes))? {
            (text, false) => text_within_limit(&text),
            (_, true) => Err(Error::tool(format!(
                "`{path}` is not valid {}: check the `encoding` argument",
                named.name()
            ))),
        },
        None => {
            let size = bytes.len().div_ceil(3) * 4;
            limits::check_bytes(size).and_then(|()| memory::reserve(size))?;
            Ok(base64::engine::general_purpose::STANDARD.encode(&*bytes).into())
        }
    }
}

/// UTF-8 becomes a string where it lies.
fn unicode(mut bytes: Buffer<u8>, malformed: &dyn Fn(Malformed) -> Error) -> Result<Value> {
    if Mark::split(&bytes).0.is_none() {
        match bytes.into_text() {
            Ok(text) => return Ok(text),
            Err(returned) => bytes = returned,
        }
    }
    text_within_limit(&encoding::decode(&bytes).map_err(malformed)?)
}

fn list(call: &Call<'_>) -> Result<Value> {
    let failure = |error| failure("list", call.text("path"), &error);
    let (mut entries, mut pace, mut held) = (Vec::new(), Pace::default(), memory::Held::NOTHING);
    for entry in Place::of(call, Capability::FsRead)?.entries().map_err(failure)? {
        let entry = entry.map_err(failure)?;
        // With the record that it will become.
        pace.steps(64).and_then(|()| held.grow(2 * entry.0.len() + 256))?;
        entries.push(entry);
    }
    entries.sort_unstable();
    Ok(entries
        .iter()
        .map(|(name, kind)| Value::from_iter([("name", &*name.to_string_lossy()), ("type", kind)]))
        .collect())
}

fn exists(call: &Call<'_>) -> Result<Value> {
    Ok(Place::of(call, Capability::FsRead)?.exists().into())
}

fn payload(arguments: &Value) -> Result<Value> {
    let (data, indented) = (&arguments["data"], arguments["format"].as_str() == Some("json"));
    if data.kind() == Kind::String && !indented {
        return Ok(data.clone());
    }
    json::to_string(data, if indented { json::Layout::Indented } else { json::Layout::Compact })
        .map(Value::from)
}

fn write(call: &Call<'_>) -> Result<Value> {
    let failure = |error| failure("write", call.text("path"), &error);
    let target = Place::of(call, Capability::FsWrite)?;
    let content = call.payload.as_str().unwrap_or_default().as_bytes();
    let (mut hash, mut pace) = (Sha256::new(), Pace::default());
    for chunk in content.chunks(CHUNK) {
        pace.steps(CHUNK)?;
        hash.update(chunk);
    }
    let sha256 = hash.finalize().iter().fold(String::new(), |mut digits, byte| {
        _ = write!(digits, "{byte:02x}");
        digits
    });
    let result = [
        ("kind", Value::from("file")),
        ("path", target.spelled.to_string_lossy().into()),
        ("bytes", content.len().into()),
        ("sha256", sha256.into()),
    ];

    let (payload, end) = (call.payload.clone(), call.deadline.and_then(Deadline::end));
    // A pipe may block for ever. A regular file is not abandoned, as that would leave its draft behind.
    let may_block = target.spelled.metadata().is_ok_and(|metadata| !metadata.is_file());
    let typed = call.text("path").to_owned();
    let work = move || match write_file(&target, payload.as_str().unwrap_or_default(), end) {
        Ok(()) => Ok(Value::from_iter(result)),
        Err(error) => Err(self::failure("write", &typed, &error)),
    };
    blocking::until(end.filter(|_| may_block), Box::new(work)).map_err(failure)?
}

fn write_file(place: &Place, content: &str, end: Option<Instant>) -> io::Result<()> {
    place.write(&|file| {
        content
            .as_bytes()
            .chunks(CHUNK)
            .try_for_each(|chunk| blocking::check(end).and_then(|()| file.write_all(chunk)))
    })
}
