//! The `fs` tools.

use crate::support::{assert_fails, assert_passes, call, call_with, is_rerun, open_host, rerun, value};
use a0_runtime::__private::Result;
use a0_runtime::__private::fs::{FS_EXISTS, FS_LIST, FS_READ, FS_WRITE};
use a0_runtime::{Budget, Code, Value};
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::{TempDir, tempdir};

fn read(content: &[u8], encoding: Option<&str>) -> Result<Value> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, content).unwrap();
    let arguments =
        [("path", file.path().to_str().unwrap())].into_iter().chain(encoding.map(|name| ("encoding", name)));
    call(&FS_READ, &arguments.collect())
}

fn write(path: impl AsRef<Path>, data: &str) -> Result<Value> {
    call(&FS_WRITE, &value!({ "path": path.as_ref(), "data": data }))
}

fn pipe(folder: &TempDir) -> PathBuf {
    let path = folder.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    path
}

#[test]
fn text_is_decoded_as_marked_or_named() {
    for (content, encoding, expected) in [
        (&b"\xef\xbb\xbfa\r\n"[..], None, "a\r\n"),
        (b"\xfe\xff\xd8\x3d\xde\x00", None, "😀"),
        (b"\xff\xfe\xe9\x00", Some("UTF8"), "é"),
        (b"\xe9\x00", Some("utf16le"), "é"),
        (b"\x80\xe9", Some("Latin1"), "€é"),
        (b"\x93\xfa", Some("shift_jis"), "日"),
        (b"one\0two\0three\0", None, "one\0two\0three\0"),
        (b"a\0b\0c\0d\0", Some("utf-8"), "a\0b\0c\0d\0"),
        (b"\xef\xbb\xbf\xff", Some("base64"), "77u//w=="),
        (b"", None, ""),
    ] {
        assert_eq!(read(content, encoding).unwrap(), value!(expected));
    }
    let large = "é".repeat(700_001);
    assert_eq!(read(large.as_bytes(), None).unwrap().as_str(), Some(&*large));
}

#[test]
fn nothing_is_misread_in_silence() {
    for (content, encoding, words) in [
        (
            &b"\xef\xbb\xbfa\ncaf\xe9"[..],
            None,
            "0xE9 at offset 8, on line 2. Name its encoding in the `encoding`",
        ),
        (b"t\0e\0x\0t\0", None, "encoding: \"utf-16le\""),
        (b"\xff\xfea\0b", None, "half a character at offset 4"),
        (b"\xff\xfe\0\0a\0\0\0", None, "UTF-32"),
        (b"\xff", Some("iso-8859-7"), "not valid ISO-8859-7"),
        (b"\x93", Some("shift_jis"), "not valid Shift_JIS"),
    ] {
        assert_fails(read(content, encoding), Code::Tool, words);
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((1 << 30) + 1).unwrap();
    assert_fails(call(&FS_READ, &value!({ "path": file.path() })), Code::Limit, "1 GiB");
}

#[test]
fn links_are_listed_as_other_and_followed_by_exists() {
    let folder = tempdir().unwrap();
    write(folder.path().join("b/inner"), "").unwrap();
    write(folder.path().join("C"), "").unwrap();
    symlink("missing", folder.path().join("a")).unwrap();
    assert_eq!(
        call(&FS_LIST, &value!({ "path": folder.path() })).unwrap(),
        value!([{ "name": "C", "type": "file" }, { "name": "a", "type": "other" }, { "name": "b", "type": "directory" }])
    );
    let exists = |name| call(&FS_EXISTS, &value!({ "path": folder.path().join(name) })).unwrap().is_truthy();
    assert_eq!([exists("a"), exists("b"), exists("C/x"), exists("\0")], [false, true, false, false]);
}

#[test]
fn a_write_replaces_the_file_behind_a_link() {
    let folder = tempdir().unwrap();
    let [real, link] = ["real", "link"].map(|name| folder.path().join(name));
    symlink("real", &link).unwrap();
    write(&link, "old").unwrap();
    fs::set_permissions(&real, Permissions::from_mode(0o751)).unwrap();
    let reader = File::open(&real).unwrap();

    let sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_eq!(
        write(folder.path().join("./x/../link"), "abc").unwrap(),
        value!({ "kind": "file", "path": link, "bytes": 3, "sha256": sha256 })
    );
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert_eq!(fs::read_to_string(&real).unwrap(), "abc");
    assert_eq!(fs::metadata(&real).unwrap().mode() & 0o777, 0o751);
    assert!(link.is_symlink());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_refused_write_touches_nothing() {
    let folder = tempdir().unwrap();
    let (path, host) =
        (folder.path().join("new/file"), open_host().budget(Budget::new().max_bytes_written(3)));
    assert_fails(
        call_with(&host, &FS_WRITE, &value!({ "path": path, "data": "éé" })),
        Code::Budget,
        "reached 4",
    );
    assert_fails(call(&FS_WRITE, &value!({ "path": path })), Code::ToolArguments, "`data`");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

/// A limit on the size of files acts as a full disk if its signal is ignored, and else as a kill.
#[test]
fn a_full_disk_or_a_kill_leaves_the_old_file() {
    if is_rerun() {
        return assert_fails(write("file", &"new".repeat(100_000)), Code::Tool, "cannot write `file`");
    }
    let folder = tempdir().unwrap();
    write(folder.path().join("file"), "old").unwrap();
    assert_passes(&mut rerun(folder.path(), "trap '' XFSZ; ulimit -f 8"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert!(rerun(folder.path(), "ulimit -c 0; ulimit -f 8").output().unwrap().status.signal().is_some());
    assert_eq!(fs::read_to_string(folder.path().join("file")).unwrap(), "old");
}

#[test]
fn the_permissions_of_the_file_decide() {
    let mode = |path: &Path, mode| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    if is_rerun() {
        for (name, file_mode) in [("locked", 0o444), ("closed/open", 0o644)] {
            write(name, "old").unwrap();
            mode(Path::new(name), file_mode);
        }
        mode(Path::new("closed"), 0o555);
        assert_fails(write("locked", "new"), Code::Tool, "denied");
        assert_fails(write("closed/other", "new"), Code::Tool, "denied");
        write("closed/open", "new").unwrap();
        mode(Path::new("closed"), 0o755);
        return assert_eq!(
            ["locked", "closed/open"].map(|name| fs::read_to_string(name).unwrap()),
            ["old", "new"]
        );
    }
    // Permissions do not bind the superuser, so then a copy of the tests runs as nobody.
    let folder = tempdir().unwrap();
    let mut command = rerun(folder.path(), "");
    if fs::metadata(&folder).unwrap().uid() == 0 {
        let copy = Command::new("cp")
            .arg(std::env::current_exe().unwrap())
            .arg(folder.path().join("tests"))
            .status();
        assert!(copy.unwrap().success());
        mode(folder.path(), 0o777);
        mode(&folder.path().join("tests"), 0o755);
        command = rerun(folder.path(), &format!(r#"exec {} ./tests "$@""#, crate::support::emulator()));
        command.uid(65534).gid(65534);
    }
    assert_passes(&mut command);
}

#[test]
fn a_pipe_is_written_directly() {
    let (folder, text) = (tempdir().unwrap(), "line\n".repeat(100_000));
    let path = pipe(&folder);
    std::thread::scope(|scope| {
        scope.spawn(|| write(&path, &text).unwrap());
        assert_eq!(call(&FS_READ, &value!({ "path": path })).unwrap().as_str(), Some(&*text));
    });
}

#[test]
fn time_stops_the_wait_for_a_pipe() {
    for tool in [&FS_READ, &FS_WRITE] {
        let (folder, host) = (tempdir().unwrap(), open_host().budget(Budget::new().time_ms(50)));
        assert_fails(
            call_with(&host, tool, &value!({ "path": pipe(&folder), "data": "x" })),
            Code::Budget,
            "timeMs",
        );
    }
}

/// Makes the system call `number` fail with `code` on this thread, as some file systems do.
#[cfg(all(target_os = "linux", feature = "sh"))]
#[allow(unsafe_code, reason = "the standard library has no filter for system calls")]
fn refuse(number: libc::c_long, code: libc::c_int) {
    let step = |code: u32, k: u32, jf| libc::sock_filter { code: code.try_into().unwrap(), jt: 0, jf, k };
    let mut steps = [
        step(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        step(libc::BPF_JMP | libc::BPF_JEQ, number.try_into().unwrap(), 1),
        step(libc::BPF_RET, libc::SECCOMP_RET_ERRNO | code.cast_unsigned(), 0),
        step(libc::BPF_RET, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let filter = libc::sock_fprog { len: 4, filter: steps.as_mut_ptr() };
    // SAFETY: the filter lives through the call, and has as many steps as it says.
    unsafe {
        assert_eq!(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), 0);
        assert_eq!(libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER, &raw const filter), 0);
    }
}

#[test]
#[cfg(all(target_os = "linux", feature = "sh"))]
fn a_file_needs_no_chmod_and_is_synced_before_it_takes_its_name() {
    crate::support::isolated(|| {
        fs::write("old", "old").unwrap();
        refuse(libc::SYS_fchmod, libc::EPERM);
        refuse(libc::SYS_fdatasync, libc::EINVAL);
        write("old", "new").unwrap();
        assert_eq!(fs::read_to_string("old").unwrap(), "new");
        refuse(libc::SYS_fdatasync, libc::EIO);
        assert_fails(write("new", "new"), Code::Tool, "cannot write `new`");
        assert_eq!(fs::read_dir(".").unwrap().count(), 1);
    });
}
