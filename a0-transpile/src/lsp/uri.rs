//! Between `file:` URIs and paths.

use super::protocol::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn to_path(Uri(uri): &Uri) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.strip_prefix("file:")?).decode_utf8().ok()?;
    let local =
        rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).filter(|path| path.starts_with('/'));
    let path = local.unwrap_or(&rest);
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(path.get(usize::from(has_drive)..)?.into())
}

pub fn of_path(path: &Path) -> Uri {
    let text = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    // Windows spells a real path as `\\?\C:\…` or `\\?\UNC\server\…`.
    let text = text.replacen("//?/UNC/", "//", 1).replacen("//?/", "", 1);
    let slashes = "/".repeat(if text.starts_with("//") { 0 } else { 3 - usize::from(text.starts_with('/')) });
    Uri(format!("file:{slashes}{}", utf8_percent_encode(&text, ESCAPED)))
}
