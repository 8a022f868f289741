//! Literal arguments that a function or tool accepts, but takes for something other than what was meant.

use super::Checker;
use super::literals::{argument, text};
use crate::diagnostic::{Code, quoted};
use crate::syntax::ast::Record;
use a0_runtime::__private::notation::{self, Direction};
use a0_runtime::__private::patterns;
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};
use a0_runtime::Value;
use encoding_rs::Encoding;

/// What the callee does with the literal, as the rest of a sentence that starts with its name; and what to write.
type Misreading = (String, String);

/// A longer literal is data, and no slip of notation.
const LONGEST: usize = 1000;

impl Checker<'_> {
    /// Warns of such literals among the arguments of the built-in function or tool `callee`.
    pub(super) fn misread_literals(&mut self, callee: &str, arguments: &Record) {
        for entry in &arguments.entries {
            let Some((name, literal)) = entry.name().zip(text(&entry.value)) else { continue };
            let misreading = match (callee, name.text.as_str()) {
                _ if literal.len() > LONGEST => None,
                ("fs.write", "format") => file_format(literal),
                ("fs.read", "encoding") => encoding(literal),
                ("fs.read" | "fs.list" | "fs.exists" | "fs.write", "path") => file_path(literal),
                ("env.get", "name") => variable(literal),
                ("get" | "put", "path") => path(literal),
                ("sort", "by") => sort_key(literal),
                ("regex.replace", "to") => {
                    replacement(literal, argument(arguments, "pattern").and_then(text))
                }
                (_, "pattern") if callee.starts_with("regex.") => pattern(literal),
                ("str.replace", "from") | ("str.split", "sep") => plain_text(callee, literal),
                ("time.parse" | "time.format", "format") => time_format(literal),
                _ => None,
            };
            if let Some((effect, hint)) = misreading {
                self.warn(Code::UnknownArgument, entry.value.span, format!("`{callee}` {effect}"), hint);
            }
        }
    }
}

fn file_format(format: &str) -> Option<Misreading> {
    let hint = match format.to_ascii_lowercase().trim_start_matches('.') {
        _ if format == "json" => return None,
        // These name what happens without a format.
        "text" | "txt" | "raw" | "plain" | "string" | "utf8" | "utf-8" => return None,
        "json" | "pretty" => r#"write `format: "json"`"#,
        "csv" => "write `data: to_csv { in: rows }`, and no `format`",
        "tsv" => r#"write `data: to_csv { in: rows, sep: "\t" }`, and no `format`"#,
        "yaml" | "yml" => {
            r#"nothing writes YAML, but every reader of YAML takes JSON: write `format: "json"`"#
        }
        "jsonl" | "ndjson" => {
            r#"write `data: rows |> map { fn: row => to_json { in: row } + "\n" } |> join`, and no `format`"#
        }
        "base64" => "write `data: decode.base64 { in: text }`, and no `format`",
        _ => r#"write `format: "json"`, or give the file's text as `data` and no `format`"#,
    };
    let effect =
        format!("has no format {}, so it writes a string as it is and anything else as JSON", quoted(format));
    Some((effect, hint.into()))
}

fn encoding(label: &str) -> Option<Misreading> {
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes()).is_some();
    let lower = label.to_ascii_lowercase();
    if known(label) || lower == "utf16le" || lower == "base64" {
        return None;
    }
    let bare = lower.replace(['-', '_', ' '], "");
    let nearest = match bare.as_str() {
        "utf8sig" | "utf8bom" | "utf8mb4" | "cp65001" => "utf-8".into(),
        "cp932" | "shiftjis" => "shift_jis".into(),
        "cp936" => "gbk".into(),
        "cp949" => "euc-kr".into(),
        "ansi" => "windows-1252".into(),
        "macroman" => "macintosh".into(),
        _ => [lower.replace(['_', ' '], "-"), bare.replace("utf", "utf-"), bare.replace("win", "windows-")]
            .into_iter()
            .find(|spelling| known(spelling))
            .unwrap_or(bare),
    };
    let hint = if known(&nearest) {
        format!(r#"write `encoding: "{nearest}"`"#)
    } else {
        r#"write a label such as `"utf-8"`, `"latin1"` or `"utf-16le"`, or `"base64"` for the bytes"#.into()
    };
    Some((format!("knows no encoding {}, so it gives the file's bytes as base64", quoted(label)), hint))
}

fn file_path(path: &str) -> Option<Misreading> {
    let folder = ["~/", "$HOME/", "${HOME}/"].into_iter().find(|start| path.starts_with(start))?;
    Some((
        format!("takes {} for a folder of that name", quoted(folder)),
        r#"get the home folder with `call? env.get { name: "HOME", secret: false }`, and join the rest to it"#.into(),
    ))
}

fn variable(name: &str) -> Option<Misreading> {
    let bare = name.strip_prefix(['$', '%'])?.trim_matches(['{', '}', '%']);
    Some((
        format!("takes all of {} for the variable's name", quoted(name)),
        format!("write `name: {}`", Value::from(bare)),
    ))
}

/// Finds the notations of other query languages, of which a path has only `.key` and `[digits]`.
fn path(path: &str) -> Option<Misreading> {
    let pieces: Vec<_> = path_pieces(path).collect();
    let is_negative = |text: &str| text.starts_with('-') && text.parse::<i64>().is_ok();
    let (key, hint) = pieces.iter().enumerate().find_map(|(place, piece)| {
        let PathPiece::Key(key) = *piece else { return None };
        let inside = key.split_once('[').map(|(_, rest)| rest.split(']').next().unwrap_or(rest));
        let hint = match inside.unwrap_or(key) {
            // Without brackets, a key that stands alone may well be meant.
            _ if inside.is_none() && pieces.len() == 1 && !key.starts_with('/') => return None,
            index if is_negative(index) => {
                "a path does not count from the end: write an index such as `x.items[-1].name`, or use `set`"
            }
            "*" | "" => "a path has no wildcard: write `x.items |> map { fn: item => item.name }`",
            "$" if place == 0 => "leave out the `$`",
            test if inside.is_some() && test.starts_with('?') => "a path has no tests: use `filter` or `find`",
            range if inside.is_some() && range.contains(':') => "a path has no ranges: use `slice`",
            _ if inside.is_some() => {
                r#"only digits go in a path's brackets: write a path such as `"a.b[0]"`, or an index such as `x["a"][i]`"#
            }
            _ if key.ends_with('?') => "leave out the `?`, since a missing level is no error",
            _ if place == 0 && key.strip_prefix('/').is_some_and(|rest| rest.contains('/')) => {
                r#"a path is no JSON Pointer: write `"a.b[0]"`, or `x["/a/b"]` for a key with slashes"#
            }
            _ => return None,
        };
        Some((key, hint))
    })?;
    Some((format!("takes {} in this path for the name of a field", quoted(key)), hint.into()))
}

fn sort_key(key: &str) -> Option<Misreading> {
    let field =
        key.strip_prefix('-').or_else(|| key.strip_suffix(" desc")).or_else(|| key.strip_suffix(" DESC"))?;
    Some((
        format!("takes all of {} for the name of a field", quoted(key)),
        format!("for descending order, write `by: {}` and add `|> reverse`", Value::from(field)),
    ))
}

/// Finds `\1`, `\g<name>` and `\k<name>`, for a group that the `pattern` may have.
fn replacement(to: &str, pattern: Option<&str>) -> Option<Misreading> {
    let groups = pattern.and_then(|pattern| patterns::read(pattern).ok()).map(|pattern| pattern.groups);
    to.match_indices('\\').find_map(|(at, _)| {
        let rest = &to[at + 1..];
        let (written, group) = if rest.starts_with("g<") || rest.starts_with("k<") {
            rest.find('>').map(|end| (&to[at..at + end + 2], &rest[2..end]))?
        } else {
            let number = rest.chars().next()?.to_digit(10)? as usize;
            groups
                .as_ref()
                .is_none_or(|groups| number <= groups.len())
                .then(|| (&to[at..at + 2], &rest[..1]))?
        };
        let group = group.escape_debug();
        let meant = if written.len() == 2 { format!("${group}") } else { format!("${{{group}}}") };
        Some((
            format!("inserts `{}` as it is typed", written.replace(char::is_control, " ")),
            format!("write `{meant}` for that group"),
        ))
    })
}

fn pattern(pattern: &str) -> Option<Misreading> {
    if pattern.contains('\u{8}') {
        let hint = r#"for the edge of a word, write a raw string such as `r"\bword\b"`"#;
        return Some((r"gets a backspace, which is what `\b` means in a plain string".into(), hint.into()));
    }
    let (inside, flags) = pattern.strip_prefix('/')?.rsplit_once('/')?;
    let is_anchored = flags.is_empty() && (inside.starts_with('^') || inside.ends_with('$'));
    (is_anchored || ["g", "i", "gi", "ig", "gm"].contains(&flags)).then(|| {
        let hint = "leave out the slashes, and put a flag in the pattern, as in `(?i)word`";
        ("takes the slashes around this pattern for text to match".into(), hint.into())
    })
}

fn plain_text(callee: &str, text: &str) -> Option<Misreading> {
    let is_class = |class: &str| {
        text == class
            || ["+", "*", "{"].iter().any(|repetition| text.contains(&format!("{class}{repetition}")))
    };
    let has_range = ["a-z", "A-Z", "0-9"].iter().any(|range| text.contains(range)) && text.starts_with('[');
    (has_range || [r"\d", r"\s", r"\w", r"\D", r"\S", r"\W"].into_iter().any(is_class)).then(|| {
        let hint =
            format!("for a regular expression, write `{} {{ pattern: … }}`", callee.replace("str", "regex"));
        ("looks for this text as it is typed".into(), hint)
    })
}

/// The fields of the time formats of Java, .NET, Moment and SQL, each before any that it starts with.
const FIELDS: &[(&str, &str)] = &[
    ("YYYY", "%Y"),
    ("yyyy", "%Y"),
    ("YY", "%y"),
    ("yy", "%y"),
    ("MMMM", "%B"),
    ("MMM", "%b"),
    ("MM", "%m"),
    ("MI", "%M"),
    ("dddd", "%A"),
    ("EEEE", "%A"),
    ("ddd", "%a"),
    ("EEE", "%a"),
    ("DD", "%d"),
    ("dd", "%d"),
    ("HH", "%H"),
    ("hh", "%I"),
    ("mm", "%M"),
    ("SSS", "%3f"),
    ("ss", "%S"),
    ("SS", "%S"),
    ("M", "%-m"),
    ("D", "%-d"),
    ("d", "%-d"),
    ("H", "%-H"),
    ("h", "%-I"),
    ("A", "%p"),
    ("a", "%p"),
    ("T", "T"),
    ("Z", "Z"),
];

/// Those of Go's, which are the parts of one particular time.
const GO_FIELDS: &[(&str, &str)] =
    &[("2006", "%Y"), ("01", "%m"), ("Jan", "%b"), ("02", "%d"), ("15", "%H"), ("04", "%M"), ("05", "%S")];

fn time_format(format: &str) -> Option<Misreading> {
    let pieces = notation::time_format(format, Direction::Writing).ok()?;
    let write = |format: &str| format!("write `format: {}`", Value::from(format));
    let mended = minutes_and_months(format);
    let (translated, has_fields) = translated(&pieces);
    if has_fields {
        let effect = "takes the letters of this format as they are typed, since only `%` starts a field";
        Some((effect.into(), write(&minutes_and_months(&translated))))
    } else if !format.is_empty() && !format.contains('%') {
        let go = GO_FIELDS.iter().fold(format.to_owned(), |text, (part, field)| text.replace(part, field));
        let hint = if go.matches('%').count() > 1 {
            write(&go)
        } else {
            r#"write directives such as `"%Y-%m-%d"`, `"%s"` for seconds since 1970, or no `format` for RFC 3339"#.into()
        };
        Some(("takes this format as it is typed, since it has no `%` directive".into(), hint))
    } else {
        (mended != format)
            .then(|| ("takes `%m` for the month, and `%M` for the minute".into(), write(&mended)))
    }
}

/// The format with directives for each word that is made of [`FIELDS`], and whether one of them was more
/// than a letter. Single letters alone are ordinary text, as in `%Hh`.
fn translated(pieces: &[&str]) -> (String, bool) {
    let is_letter = |piece: &str| piece.starts_with(char::is_alphabetic);
    let (mut text, mut has_fields) = (String::new(), false);
    for word in pieces.chunk_by(|one, next| is_letter(one) && is_letter(next)).map(<[_]>::concat) {
        let (mut rest, mut fields) = (word.as_str(), Vec::new());
        while let Some(field) = FIELDS.iter().find(|(letters, _)| rest.starts_with(letters)) {
            rest = &rest[field.0.len()..];
            fields.push(field);
        }
        // "Add" and "Hmm" are words.
        if rest.is_empty() && (fields.len() == 1 || fields[0].0.len() > 1) {
            has_fields |= fields[0].0.len() > 1;
            text.extend(fields.iter().map(|field| field.1));
        } else {
            text += &word;
        }
    }
    (text, has_fields)
}

/// The format with months between the parts of a date, and minutes after an hour.
fn minutes_and_months(format: &str) -> String {
    let dates = ["-", "/", "."].into_iter().flat_map(|mark| {
        [format!("%Y{mark}%M"), format!("%y{mark}%M"), format!("%M{mark}%d"), format!("%M{mark}%Y")]
    });
    let months = dates
        .chain(["%Y%M%d".into()])
        .fold(format.to_owned(), |text, wrong| text.replace(&wrong, &wrong.replace("%M", "%m")));
    months.replace("%H:%m", "%H:%M").replace("%I:%m", "%I:%M")
}
