//! Commands that outlast the default timeout.

use a0_tests::Sandbox;

#[test]
fn only_the_default_timeout_ends_a_command_with_a_warning() {
    let sandbox = Sandbox::with_program(
        r#"cap { sh.exec: true }
        let chosen = do sh.exec { cmd: "sleep 60", timeoutMs: 50 }
        let default = do sh.exec { cmd: "sleep 60" }
        return [chosen.exitCode == 0, default.exitCode == 0]"#,
    );
    let outcome = sandbox.a0(&["run", "main.a0", "--unsafe-allow-all", "--compact"]);
    assert_eq!((outcome.exit, &*outcome.stdout), (Some(0), "[false,false]\n"));
    let [line] = outcome.stderr.lines().collect::<Vec<_>>()[..] else { panic!("{}", outcome.stderr) };
    assert!(line.starts_with("warning: W_TIMED_OUT main.a0:3:") && line.contains("timeoutMs"), "{line}");
}
