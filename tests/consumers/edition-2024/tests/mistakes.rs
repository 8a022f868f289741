//! `TRYBUILD=overwrite` rewrites the expected errors.

use std::fs;
use std::path::Path;

#[test]
fn each_mistake_is_one_error() {
    // Paths start at the crate that `trybuild` makes.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/consumer-2024");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("broken.a0"), "input { order }\nreturn ordr.total\n").unwrap();
    let module = "export { banned }\nfn banned { user } { return user.baned }\n";
    fs::write(folder.join("users.a0"), module).unwrap();
    fs::write(folder.join("dates.a0"), "input { text }\nreturn time.parse { in: text }\n").unwrap();
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
