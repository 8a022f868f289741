//! What `Build` writes.

use a0_tests::Sandbox;
use a0_transpile::Build;

/// What `Build` makes of these files.
fn built(files: &[(&str, &str)]) -> Result<String, String> {
    let sandbox = Sandbox::default();
    for (name, source) in files {
        sandbox.write(&format!("rules/{name}"), source);
    }
    let build = Build::new().dir(sandbox.path("rules")).out_dir(sandbox.path("out"));
    build.compile().map(|()| sandbox.read("out/a0.rs").unwrap()).map_err(|error| error.to_string())
}

#[test]
fn two_checkouts_give_the_same_bytes() {
    let sources: Vec<String> = (0..20).map(a0_tests::generate).collect();
    let names: Vec<String> = (0..20).map(|index| format!("{}/{index}.a0", index % 3)).collect();
    let mut files: Vec<(&str, &str)> =
        names.iter().zip(&sources).map(|(name, source)| (&**name, &**source)).collect();
    let first = built(&files).unwrap();
    files.reverse();
    assert!(first == built(&files).unwrap());
    assert!(first.contains(r#""rules/0/0.a0""#));
}

#[test]
fn two_files_with_one_module_name_are_both_named() {
    let error = built(&[("a-b.a0", "return 1"), ("a_b.a0", "return 2")]).unwrap_err();
    assert!(error.contains("`rules/a-b.a0` and `rules/a_b.a0`"), "{error}");
}
