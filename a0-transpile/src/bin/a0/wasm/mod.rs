//! The JavaScript that `a0 build` writes beside a WebAssembly module.

use crate::arguments::Shipping;
use crate::failure::{Failure, Result};
use crate::script::Script;
use crate::streams;
use a0_runtime::Value;
use a0_transpile::__private::ast::Program;
use a0_transpile::__private::{host_tools, refuse_built_in_capabilities};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use std::fs;
use std::path::{Path, PathBuf};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// The first line of both files, by which a later build knows that it may replace them.
const MARK: &str = "// Written by `a0 build`.";

/// Refuses what only a binary can have.
pub fn check(script: &Script<'_>, flags: &Shipping) -> Result {
    if flags.allow.is_some() || flags.traceable {
        let text = "error: a WebAssembly module has no policy and no trace, so it takes neither --allow nor --traceable";
        return Err(Failure::Usage(text.into()));
    }
    let errors = refuse_built_in_capabilities(script.check(false)?);
    if errors.is_empty() { Ok(()) } else { Err(script.reject(errors)) }
}

/// The loader and its types.
pub struct Companions(Vec<(PathBuf, String)>);

impl Companions {
    /// Those of the module at `output`, unless they would replace a file of the user's.
    pub fn of(script: &Script<'_>, output: &Path) -> Result<Self> {
        if fs::metadata(output).is_ok_and(|found| !found.is_file()) {
            return Ok(Self(Vec::new()));
        }
        let files = [("mjs", loader(output)), ("d.mts", types(script.check(false)?))];
        let files = files.map(|(ending, text)| (output.with_extension(ending), format!("{MARK}\n{text}")));
        let is_foreign = |path: &Path| fs::read(path).is_ok_and(|old| !old.starts_with(MARK.as_bytes()));
        if let Some((taken, _)) = files.iter().find(|(path, _)| path == output || is_foreign(path)) {
            let failure = Failure::io("write the module's loader to", taken, "that name is taken");
            return Err(failure.with_hint("give the module another name, with -o NAME.wasm"));
        }
        Ok(Self(files.into()))
    }

    pub fn write(&self) -> Result {
        self.0.iter().try_for_each(|(path, text)| streams::replace(path, text.as_bytes()))
    }
}

fn loader(module: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
    let name = percent_encode(module.file_name().unwrap_or_default().as_encoded_bytes(), ESCAPED);
    include_str!("loader.mjs").replace("./rule.wasm", &format!("./{name}"))
}

fn types(program: &Program) -> String {
    let inputs: Vec<_> =
        program.inputs().map(|name| format!("  {}?: unknown;\n", Value::from(name))).collect();
    let tools: Vec<_> =
        host_tools(program).iter().map(|&name| format!("  {}?: Tool;\n", Value::from(name))).collect();
    format!(
        "{}\nexport interface Inputs {{\n{}}}\n\nexport interface Tools {{\n{}}}\n",
        include_str!("types.d.mts"),
        inputs.concat(),
        tools.concat()
    )
}
