//! `run` and `settings`, and what the program says to bad input.

use std::fs;
use std::process::Command;

/// The exit code, and all that was printed. The script, if any, is `a.twin`.
fn scaletwin(arguments: &str, script: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.twin"), script).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_scaletwin"))
        .current_dir(&folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("a.twin")).unwrap(), script);
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn check(arguments: &str, script: &str, code: i32, words: &str) {
    let (found, text) = scaletwin(arguments, script);
    assert!(found == code && text.contains(words), "exit {found}: {text}");
}

#[test]
fn run_exits_with_0_1_or_2() {
    check("run a.twin", "instrument pr5211\nexpect value gross 0", 0, "a.twin: passed\n1 passed, 0 failed");
    check(
        "run a.twin",
        "instrument pr5211\nexpect value gross 1",
        1,
        "a.twin:2: expected gross to be 1, but it is 0 kg",
    );
    check("run a.twin", "instrument pr5211\nexpect value gross 1\nwait", 2, "a.twin:3: \"\" is no time");
    check("run b.twin a.twin", "instrument pr5211", 2, "1 passed, 0 failed, 1 unreadable\nb.twin: ");
}

#[test]
fn run_prints_the_trace_on_request() {
    let script = "instrument pr5211\nprotocol sma\nsend \"\\nD\\r\"\nwait 1 s";
    check("run --trace a.twin", script, 0, "< 0A 20 20 20 20 0D  No error");
}

#[test]
fn settings_lists_names_with_their_ranges() {
    let (code, text) = scaletwin("settings pr5211", "");
    let line = |name: &str| text.lines().find(|line| line.trim_start().starts_with(name)).unwrap();
    assert_eq!(code, 0);
    assert!(line("zeroset-range ").contains("0.00 to 500.00 d [50.00]"));
    assert!(
        line("broken-cable ").contains("fault")
            && line("tare ").contains("key")
            && line("gross ").contains("value")
    );
    check("settings x9", "", 2, "there is: pr5211");
}

#[test]
fn twin_names_what_is_wrong_and_does_not_start() {
    check("twin pr5211 --protocol df1 --tcp 0", "", 2, "it speaks: sma");
    check("twin phase --protocol modbus-tcp --serial ./missing", "", 2, "use --tcp");
    check("twin pr5211 --protocol sma", "", 2, "--pty <LINK>|--serial <DEVICE>|--tcp");
    check("twin pr5211 --protocol sma --tcp 70000", "", 2, "a port from 0 to 65535");
    check("twin pr5211 --protocol sma --tcp 0 --speed 0", "", 2, "from 0.01 to 100000");
    check("twin pr5211 --protocol sma --serial ./missing", "", 2, "cannot open ./missing");
    check("twin pr5211 --protocol sma --tcp 0 --script a.twin", "set span 9", 1, "a.twin:1: span:");
    #[cfg(target_os = "linux")]
    check("twin pr5211 --protocol sma --pty a.twin", "precious", 2, "a.twin already exists");
}
