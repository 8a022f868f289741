//! `a0 transpile`: a program as a Rust module, a Rust program or a Cargo project.

use crate::arguments::{Emit, Transpile};
use crate::failure::{Failure, Result};
use crate::native::{ALLOCATOR, package};
use crate::script::Script;
use crate::streams;
use crate::translation::{Recipe, Translation};
use a0_runtime::__private::report::Style;
use a0_transpile::__private::{guarded, requirements};
use quote::quote;
use std::fs;
use std::path::Path;

/// The first line of a project's manifest, by which a later export knows that it may replace it.
const MARK: &str = "# Written by `a0 transpile --project`.\n";

pub fn transpile(arguments: &Transpile, style: Style) -> Result {
    let is_module = !arguments.main && arguments.project.is_none();
    if is_module && arguments.shipping.allow.is_some() {
        let text = "error: --allow needs --main or --project; a module gets its capabilities from its host";
        return Err(Failure::Usage(text.into()));
    }
    let script = Script::of(&arguments.program, style)?;
    // The Rust may be committed, so it must be the same on every machine.
    let file = &arguments.program.file;
    let file = file.file_name().filter(|_| file.is_absolute()).map_or(file.as_path(), Path::new);
    let mut recipe = Recipe { hosted: is_module, ..Recipe::shipping(&arguments.shipping, file) };
    // In a crate of the user's, the runtime's features decide which files it reads.
    recipe.groups.retain(|_| arguments.project.is_some());
    if arguments.emit == Emit::Ir {
        return write(arguments, &script, &script.optimised(&recipe)?.to_string());
    }
    let mut translation = script.translate(&recipe)?;
    if let Some(folder) = &arguments.project {
        return project(folder, &package_name(&script.stem().to_string_lossy()), translation);
    }
    let runtime = quote!(::a0_runtime);
    let required =
        requirements(&translation.compiled.features, script.check(false)?, Some(&recipe.file), &runtime);
    translation.compiled.items.extend(required);
    let items = if is_module { translation.module() } else { translation.executable(true) }?;
    write(arguments, &script, &guarded(&items, "::a0_runtime"))
}

fn write(arguments: &Transpile, script: &Script<'_>, text: &str) -> Result {
    match arguments.output.as_deref().filter(|path| *path != Path::new("-")) {
        Some(path) => {
            script.refuse_overwriting(path)?;
            streams::replace(path, text.as_bytes())
        }
        None => streams::print(text),
    }
}

fn project(folder: &Path, name: &str, translation: Translation) -> Result {
    let manifest_path = folder.join("Cargo.toml");
    let is_ours = fs::read_to_string(&manifest_path).is_ok_and(|text| text.starts_with(MARK));
    let mut written =
        ["Cargo.toml", "Cargo.lock", "src/main.rs", "a0-runtime"].iter().map(|name| folder.join(name));
    if let Some(taken) = written.find(|path| !is_ours && path.exists()) {
        let failure = Failure::io("write", &taken, "it belongs to another project");
        return Err(failure.with_hint("name a new or empty folder"));
    }

    let features: Vec<&str> =
        ["main", ALLOCATOR].iter().chain(&translation.compiled.features).copied().collect();
    let profile = package::profile();
    let manifest = toml::toml! {
        workspace = {}
        [package]
        name = name
        version = "0.1.0"
        edition = "2024"
        publish = false
        [dependencies]
        a0-runtime = { path = "a0-runtime", default-features = false, features = features }
        [profile]
        release = profile
    };
    streams::replace(&manifest_path, format!("{MARK}{manifest}").as_bytes())?;
    streams::replace(&folder.join("src/main.rs"), translation.executable(true)?.as_bytes())?;
    package::unpack(&folder.join("a0-runtime"), package::manifest())
        .and_then(|()| package::pin_versions(folder))
        .map_err(|error| Failure::io("write to", folder, error))
}

/// A name that Cargo takes for a package and its binary.
fn package_name(stem: &str) -> String {
    const TAKEN: [&str; 5] = ["a0-runtime", "build", "deps", "examples", "incremental"];
    let words = stem.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    if name.starts_with(char::is_alphabetic) && !TAKEN.contains(&&*name) {
        name
    } else {
        format!("program-{name}").trim_end_matches('-').into()
    }
}

#[cfg(test)]
mod tests {
    use super::package_name;

    #[test]
    fn any_file_name_gives_a_package_name() {
        let names = ["log_report", "1 é \"v2\"", "é", "build"].map(package_name);
        assert_eq!(names, ["log_report", "program-1-v2", "program", "program-build"]);
    }
}
