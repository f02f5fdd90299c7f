//! A running twin, on ptys and loopback ports that the tests open.
#![cfg(target_os = "linux")]

use std::fs::{self, File, OpenOptions};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::{self, ControlFlags, SetArg};
use nix::unistd::Pid;
use tempfile::TempDir;

const WEIGHT: &str = "\n 1G        1234kg \r";

struct Twin {
    child: Child,
    folder: TempDir,
    ready: String,
}

impl Twin {
    fn start(options: &str) -> Self {
        Self::with_script(options, "instrument pr5211\nload 1234 kg\nwait 5 s\n")
    }

    fn with_script(options: &str, script: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("setup.twin"), script).unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_scaletwin"))
            .current_dir(&folder)
            .args(format!("twin pr5211 --protocol sma --script setup.twin {options}").split(' '))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut ready = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut ready).unwrap();
        let twin = Self { child, folder, ready };
        assert!(twin.ready.starts_with("ready"), "{}", twin.ready);
        twin
    }

    fn connect(&self) -> TcpStream {
        let address = self.ready.split_whitespace().last().unwrap();
        assert!(address.starts_with("127.0.0.1:"));
        TcpStream::connect(address).unwrap()
    }

    fn link(&self) -> PathBuf {
        self.folder.path().join("port")
    }

    fn open(&self) -> File {
        OpenOptions::new()
            .read(true)
            .write(true)
            .custom_flags(OFlag::O_NOCTTY.bits())
            .open(self.link())
            .unwrap()
    }
}

impl Drop for Twin {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The next frame. The time-out only keeps a broken build from hanging.
fn reply(port: &mut (impl Read + AsFd)) -> String {
    let mut frame = Vec::new();
    while frame.last() != Some(&b'\r') {
        assert_eq!(
            poll(&mut [PollFd::new(port.as_fd(), PollFlags::POLLIN)], 30_000_u16),
            Ok(1),
            "after {frame:?}"
        );
        let mut byte = [0];
        port.read_exact(&mut byte).unwrap();
        frame.extend(byte);
    }
    String::from_utf8(frame).unwrap()
}

fn ask(port: &mut (impl Read + Write + AsFd), command: &str) -> String {
    port.write_all(command.as_bytes()).unwrap();
    reply(port)
}

#[test]
fn tcp_answers_whoever_asks() {
    let twin = Twin::start("--tcp 0");
    let mut idle: Vec<_> = (0..20).map(|_| twin.connect()).collect();
    let (mut first, mut second) = (twin.connect(), twin.connect());
    assert_eq!(ask(&mut first, "\nW\r"), WEIGHT);
    assert_eq!(ask(&mut second, "\nT\r"), "\n 1N           0kg \r");
    assert_eq!(ask(&mut first, "\nC\r"), WEIGHT);
    assert_eq!(idle[0].read(&mut [0]).unwrap(), 0, "the oldest client has made room");

    second.write_all(b"\nW\r").unwrap();
    second.shutdown(Shutdown::Write).unwrap();
    assert_eq!(reply(&mut second), WEIGHT);
}

#[test]
fn instant_timing_answers_a_burst_that_the_instrument_would_lose() {
    let twin = Twin::start("--tcp 127.0.0.1:0 --timing instant");
    let mut port = twin.connect();
    port.write_all("\nW\r".repeat(100).as_bytes()).unwrap();
    assert!((0..100).all(|_| reply(&mut port) == WEIGHT));
}

#[test]
fn the_plant_moves_on_at_the_given_speed() {
    // At normal speed, the hopper would be full after an hour.
    let twin = Twin::with_script(
        "--tcp 0 --speed 1000",
        "set fill-rate 1\nset hopper-holds 1234\nset fill-valve open",
    );
    let mut port = twin.connect();
    assert!((0..20_000).any(|_| ask(&mut port, "\nW\r") == WEIGHT));
}

#[test]
fn a_pty_survives_clients_that_come_and_go_with_parity() {
    let twin = Twin::start("--pty port");
    for _ in 0..5 {
        let mut port = twin.open();
        let mut settings = termios::tcgetattr(&port).unwrap();
        termios::cfmakeraw(&mut settings);
        settings.control_flags |= ControlFlags::PARENB;
        termios::tcsetattr(&port, SetArg::TCSANOW, &settings).unwrap();
        assert_eq!(ask(&mut port, "\nW\r"), WEIGHT);
    }
}

#[test]
fn a_pty_answers_a_client_that_only_listens_while_another_writes() {
    let twin = Twin::start("--pty port");
    let mut listener = twin.open();
    twin.open().write_all(b"\nW\r").unwrap();
    assert_eq!(reply(&mut listener), WEIGHT);
}

#[test]
fn an_interrupted_twin_takes_its_link_away() {
    let mut twin = Twin::start("--pty port");
    assert!(twin.link().is_symlink());
    kill(Pid::from_raw(twin.child.id() as i32), Signal::SIGINT).unwrap();
    assert!(twin.child.wait().unwrap().success());
    assert!(!twin.link().is_symlink());
}

#[test]
fn a_serial_port_is_answered_until_it_is_gone() {
    let master = nix::pty::posix_openpt(OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC);
    let mut master = master.unwrap();
    nix::pty::grantpt(&master).and_then(|()| nix::pty::unlockpt(&master)).unwrap();
    let mut twin = Twin::start(&format!("--serial {}", nix::pty::ptsname_r(&master).unwrap()));
    assert_eq!(ask(&mut master, "\nW\r"), WEIGHT);
    drop(master);
    assert_eq!(twin.child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_station_file_of_version_1_starts() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_scaletwin"))
        .args(["twin", "--station", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/station-1.toml")])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines().take(3);
    let ready = lines.map(Result::unwrap).collect::<Vec<_>>().join("\n");
    let twin = Twin { child, folder: tempfile::tempdir().unwrap(), ready };
    assert!(twin.ready.starts_with("ready: 3 twins"), "{}", twin.ready);
    let mut port = twin.connect();
    assert!((0..1000).any(|_| ask(&mut port, "\nW\r") == WEIGHT));
}
