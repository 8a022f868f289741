//! A terminal for a command's stderr.

use rustix::pty::{self, OpenptFlags};
use std::fs::File;
use std::io::Read as _;
use std::process::{Child, Command, Stdio};

/// Starts `command` with pipes for stdin and stdout, and lets `drive` end it. Gives what that returns, and what
/// stderr showed, which must be little enough to wait in the terminal.
pub fn on_terminal<T>(mut command: Command, drive: impl FnOnce(Child) -> T) -> (T, String) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = pty::openpt(flags).unwrap();
    pty::unlockpt(&screen).unwrap();
    let terminal = pty::ioctl_tiocgptpeer(&screen, flags).unwrap();
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(terminal).spawn().unwrap();
    drop(command);
    let (result, mut shown) = (drive(child), Vec::new());
    // A closed terminal ends in an error.
    _ = File::from(screen).read_to_end(&mut shown);
    (result, String::from_utf8_lossy(&shown).into())
}
