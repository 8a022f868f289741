//! The files that the build script packed into the command.

/// The runtime crate: its manifest, a lock file and `src`.
pub const RUNTIME: Pack = Pack(include_str!(concat!(env!("OUT_DIR"), "/runtime.pack")));
/// The pages of the manual.
pub const MANUAL: Pack = Pack(include_str!(concat!(env!("OUT_DIR"), "/manual.pack")));

/// Names and contents, each with a NUL after it.
#[derive(Clone, Copy)]
pub struct Pack(&'static str);

impl Pack {
    /// Each file's relative path and content, sorted by path.
    pub fn files(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let mut parts = self.0.split_terminator('\0');
        std::iter::from_fn(move || parts.next().zip(parts.next()))
    }

    pub fn file(self, name: &str) -> Option<&'static str> {
        self.files().find_map(|(found, content)| (found == name).then_some(content))
    }
}
