//! `fs.read`, `fs.list`, `fs.exists` and `fs.write`.

use crate::__private::encodings::{self, Encoding, UTF_8};
use crate::__private::support::blocking::{self, CHUNK};
use crate::__private::support::encoding::{self, Malformed, Mark};
use crate::__private::support::{Buffer, Call, Deadline, Error, Kind, Pace, Result, Shape, Tool, Value};
use crate::__private::support::{json, limits, replace, text_within_limit};
use base64::Engine as _;
use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Component, Path, PathBuf};
use std::time::Instant;

const READER: Tool = Tool { required: &[("path", Shape::Text)], ..Tool::host("fs.read", false) };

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
    payload: Some(payload),
    perform: Some(write),
    ..Tool::host("fs.write", true)
};

fn failure(verb: &str, path: &str, error: &io::Error) -> Error {
    Error::tool(format!("cannot {verb} `{path}`: {error}"))
}

/// The absolute path, with `.` and `..` resolved by spelling, as the reference does.
fn resolve(path: &str) -> io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(Path::new(".").join(path))?.components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            component => resolved.push(component),
        }
    }
    Ok(resolved)
}

fn read(call: &Call<'_>) -> Result<Value> {
    let (arguments, end) = (call.arguments.clone(), call.deadline.and_then(Deadline::end));
    let work = move || {
        read_file(arguments["path"].as_str().unwrap_or_default(), arguments["encoding"].as_str(), end)
    };
    blocking::until(end, Box::new(work)).map_err(|error| failure("read", call.text("path"), &error))?
}

fn read_file(path: &str, label: Option<&str>, end: Option<Instant>) -> Result<Value> {
    let failure = |error| failure("read", path, &error);
    let mut file = resolve(path).and_then(File::open).map_err(failure)?;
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
        Some(named) => match encodings::decode(named, &bytes) {
            (text, false) => text_within_limit(&text),
            (_, true) => Err(Error::tool(format!(
                "`{path}` is not valid {}: check the `encoding` argument",
                named.name()
            ))),
        },
        None => {
            limits::check_bytes(bytes.len().div_ceil(3) * 4)?;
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
    let (mut entries, mut pace) = (Vec::new(), Pace::default());
    for entry in resolve(call.text("path")).and_then(fs::read_dir).map_err(failure)? {
        pace.steps(64)?;
        let entry = entry.map_err(failure)?;
        let kind = match entry.file_type() {
            Ok(kind) if kind.is_file() => "file",
            Ok(kind) if kind.is_dir() => "directory",
            _ => "other",
        };
        entries.push((entry.file_name(), kind));
    }
    entries.sort_unstable();
    Ok(entries
        .iter()
        .map(|(name, kind)| Value::from_iter([("name", &*name.to_string_lossy()), ("type", kind)]))
        .collect())
}

#[expect(clippy::unnecessary_wraps, reason = "every tool has this signature")]
fn exists(call: &Call<'_>) -> Result<Value> {
    Ok(resolve(call.text("path")).is_ok_and(|path| path.exists()).into())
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
    let path = resolve(call.text("path")).map_err(failure)?;
    let content = call.payload.as_str().unwrap_or_default().as_bytes();
    let (mut hash, mut pace) = (hmac_sha256::Hash::new(), Pace::default());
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
        ("path", path.to_string_lossy().into()),
        ("bytes", content.len().into()),
        ("sha256", sha256.into()),
    ];

    let (payload, end) = (call.payload.clone(), call.deadline.and_then(Deadline::end));
    // A pipe may block for ever. A regular file is not abandoned, as that would leave its draft behind.
    let may_block = fs::metadata(&path).is_ok_and(|metadata| !metadata.is_file());
    let typed = call.text("path").to_owned();
    let work = move || match write_file(&path, payload.as_str().unwrap_or_default(), end) {
        Ok(()) => Ok(Value::from_iter(result)),
        Err(error) => Err(self::failure("write", &typed, &error)),
    };
    blocking::until(end.filter(|_| may_block), Box::new(work)).map_err(failure)?
}

fn write_file(path: &Path, content: &str, end: Option<Instant>) -> io::Result<()> {
    if let Some(folder) = path.parent().filter(|folder| !folder.exists()) {
        fs::create_dir_all(folder)?;
    }
    replace::replace_with(path, &|file| {
        content
            .as_bytes()
            .chunks(CHUNK)
            .try_for_each(|chunk| blocking::check(end).and_then(|()| file.write_all(chunk)))
    })
}
