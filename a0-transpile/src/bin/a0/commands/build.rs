//! `a0 build`: a binary or a WebAssembly module to ship.

use crate::arguments::Build;
use crate::failure::{Failure, Result};
use crate::native::{self, Order, Purpose};
use crate::script::Script;
use crate::translation::{Polling, Recipe};
use crate::{streams, wasm};
use a0_runtime::__private::report::Style;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

pub fn build(arguments: &Build, style: Style) -> Result {
    let script = Script::of(&arguments.program, style)?;
    let target = arguments.target.as_deref();
    let is_windows = target.map_or(cfg!(windows), |target| target.contains("windows"));
    let is_wasm = target == Some(wasm::TARGET);
    let ending = match (is_wasm, is_windows) {
        (true, _) => "wasm",
        (_, true) => "exe",
        _ => "",
    };
    let name = PathBuf::from(script.stem()).with_added_extension(ending);
    let output = match &arguments.output {
        Some(folder) if folder.is_dir() => folder.join(name),
        Some(path) => path.clone(),
        None => name,
    };
    script.refuse_overwriting(&output)?;

    let recipe = Recipe::shipping(&arguments.shipping, &arguments.program.file);
    let (recipe, companions) = if is_wasm {
        wasm::check(&script, &arguments.shipping)?;
        (Recipe { hosted: true, groups: Vec::new(), ..recipe }, Some(wasm::Companions::of(&script, &output)?))
    } else {
        (Recipe { polling: Polling::OnDemand, ..recipe }, None)
    };
    let order = Order { recipe, purpose: Purpose::Build, target };
    let bytes = install(&native::binary(&script, &order)?, &output)
        .map_err(|error| Failure::io("write", &output, error).with_hint("name another place with -o PATH"))?;
    companions.as_ref().map_or(Ok(()), wasm::Companions::write)?;
    if io::stderr().is_terminal() {
        crate::failure::to_stderr(&format!("Wrote {} ({} KiB)\n", output.display(), bytes.div_ceil(1024)));
    }
    Ok(())
}

/// Renames a copy into place, which is atomic and works while the old binary is running.
fn install(binary: &Path, output: &Path) -> io::Result<u64> {
    let mut binary = File::open(binary)?;
    if fs::metadata(output).is_ok_and(|found| !found.is_file()) {
        return io::copy(&mut binary, &mut File::create(output)?);
    }
    let folder = streams::folder_of(output);
    fs::create_dir_all(folder)?;
    let mut copy =
        tempfile::Builder::new().permissions(binary.metadata()?.permissions()).tempfile_in(folder)?;
    let bytes = io::copy(&mut binary, copy.as_file_mut())?;
    copy.as_file().sync_data()?;
    copy.persist(output)?;
    Ok(bytes)
}
