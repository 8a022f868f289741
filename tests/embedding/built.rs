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
fn a_warning_is_an_error_only_if_denied() {
    let sandbox = Sandbox::with_program("let spare = 1\nreturn 2");
    let build = Build::new().file(sandbox.path("main.a0")).out_dir(sandbox.path("out"));
    let error = build.clone().deny_warnings(true).compile().unwrap_err();
    let found: Vec<_> = error.diagnostics().map(|(file, warning)| (file, warning.code())).collect();
    assert_eq!((found, sandbox.read("out/a0.rs")), (vec![("main.a0", "W_UNUSED")], None));
    build.compile().unwrap();
}

#[test]
fn two_files_with_one_module_name_are_both_named() {
    let error = built(&[("a-b.a0", "return 1"), ("a_b.a0", "return 2")]).unwrap_err();
    assert!(error.contains("`rules/a-b.a0` and `rules/a_b.a0`"), "{error}");
}

#[test]
fn only_what_can_reach_a_tool_is_async() {
    let sandbox = Sandbox::default();
    sandbox.write("rules/pure.a0", "fn unused {} { return call? log.write { message: 1 } }\nreturn 1");
    let source = "input { n }
        fn count { n } { return n < 1 ? 0 : 1 + count { n: n - 1 } }
        fn report { n } { return n < 1 ? call? log.write { message: n } : report { n: n - 1 } }
        return [count { n: n }, report { n: n }]";
    sandbox.write("rules/talking.a0", source);
    for optimize in [true, false] {
        let build = Build::new().dir(sandbox.path("rules")).out_dir(sandbox.path("out"));
        build.asynchronous(true).optimize(optimize).compile().unwrap();
        let rust = sandbox.read("out/a0.rs").unwrap();
        let (pure, talking) = rust.split_once("mod talking").unwrap();
        assert!(pure.contains("pub fn run") && !pure.contains("async fn"), "{pure}");
        a0_tests::assert_has(talking, &["pub async fn run", "async fn report", "fn count"]);
        assert!(!talking.contains("async fn count"), "{talking}");
    }
}
