//! The cache never serves a stale or partial binary.

use crate::{assert_error, json};
use a0_tests::{Outcome, Private, Sandbox};
use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::time::{Duration, SystemTime};

#[test]
fn an_edit_that_keeps_size_and_time_is_noticed() {
    let sandbox = Sandbox::with_program("return 1");
    let time = sandbox.path("main.a0").metadata().unwrap().modified().unwrap();
    assert_eq!(sandbox.a0(&["run", "main.a0"]).success(), "1\n");
    sandbox.write("main.a0", "return 2");
    File::open(sandbox.path("main.a0")).unwrap().set_modified(time).unwrap();
    assert_eq!(sandbox.a0(&["run", "main.a0"]).success(), "2\n");
}

#[test]
fn one_binary_serves_every_path_and_names_the_one_that_was_run() {
    let private = Private::warm();
    for name in ["a.a0", "my dir/é \"{b}\"\n.a0"] {
        private.0.write(name, "return 1 + \"a\"");
        let stderr = Outcome::of(&mut private.a0(&["run", name]), "").failure(4);
        assert_eq!(json(&stderr)["span"]["file"], name);
    }
    assert_eq!(private.entries("programs").len(), 1);
}

#[test]
fn the_cap_evicts_the_least_recently_used() {
    let private = Private::warm();
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    let [used] = &private.entries("programs")[..] else { panic!() };
    let unused = private.shelf("programs").join("unused");
    File::create(&unused).unwrap().set_len(2 << 30).unwrap();
    for (path, hours) in [(used, 2), (&unused, 1)] {
        File::open(path).unwrap().set_modified(SystemTime::now() - Duration::from_hours(hours)).unwrap();
    }
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    assert_eq!(private.run("return 2", &[]).success(), "2\n");
    assert_eq!((used.exists(), unused.exists()), (true, false));

    // What the run itself needs outlasts any cap.
    assert_eq!(private.run("return 3", &[("A0_CACHE_MAX_MIB", "0")]).success(), "3\n");
    assert_eq!((private.entries("programs").len(), private.entries("runtimes").len()), (1, 1));
}

#[test]
fn clean_removes_only_what_a0_made() {
    let private = Private::warm();
    private.0.write("my caché/programs/notes.txt", "mine");
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    let folder = Outcome::of(&mut private.a0(&["cache", "dir"]), "").success();
    assert_eq!(folder.trim_end(), private.0.path("my caché").canonicalize().unwrap().to_str().unwrap());
    assert_eq!(Outcome::of(&mut private.a0(&["cache", "clean"]), "").success(), "");
    assert_eq!(private.entries(""), [private.shelf("lock")]);
    assert_eq!(private.0.read("my caché/programs/notes.txt").unwrap(), "mine");
}

#[test]
fn a_cache_that_is_unwritable_or_open_to_others_is_refused() {
    let private = Private::default();
    private.0.write("file", "");
    let stderr = private.run("return 1", &[("A0_CACHE_DIR", "file/cache")]).failure(4);
    assert_error(&stderr, "E_IO", "file/cache", "A0_CACHE_DIR");

    fs::create_dir_all(private.shelf("")).unwrap();
    fs::set_permissions(private.shelf(""), PermissionsExt::from_mode(0o777)).unwrap();
    assert_error(&private.run("return 1", &[]).failure(4), "E_IO", "another user", "A0_CACHE_DIR");
}

#[test]
fn so_is_one_below_a_folder_that_others_can_change() {
    let private = Private::default();
    let run = |folder| private.run("return 1", &[("A0_CACHE_DIR", folder), ("PATH", "")]).failure(4);
    private.0.write("shared/deep/note", "");
    std::os::unix::fs::symlink("shared/deep", private.0.path("link")).unwrap();
    fs::set_permissions(private.0.path("shared"), PermissionsExt::from_mode(0o777)).unwrap();
    for folder in ["shared", "shared/deep/cache", "link"] {
        assert_error(&run(folder), "E_IO", "shared`, and so the cache", "chmod");
    }
    // In a sticky folder, nobody can replace what is another's. So the run gets as far as looking for Rust.
    fs::set_permissions(private.0.path("shared"), PermissionsExt::from_mode(0o1777)).unwrap();
    assert_error(&run("shared"), "E_TOOLCHAIN", "not found", "");
}
