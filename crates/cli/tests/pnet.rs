//! Several P-NET nodes on one line, on a pty and a loopback port that the test opens.
#![cfg(target_os = "linux")]

use std::fs::{self, OpenOptions};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::process::{Child, Command, Stdio};

use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, poll};
use tempfile::TempDir;

fn program(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scaletwin"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

struct Twins(Child);

impl Drop for Twins {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Nodes 1, 2 and 3, with 30 kg for each unit of their number. With them comes the line in words.
fn start(folder: &TempDir, place: &str) -> (Twins, String) {
    let twin = |node: u32| {
        format!(
            "[[line.twin]]\ninstrument = 'pd3230'\naddress = {node}\nsetup = \"load {} kg\\nwait 3 s\"\n",
            30 * node
        )
    };
    let file = format!("[[line]]\nprotocol = 'p-net'\n{place}\n{}", [1, 2, 3].map(twin).concat());
    fs::write(folder.path().join("bus.toml"), file).unwrap();
    let mut twins = Twins(program(folder, "twin --station bus.toml").stdout(Stdio::piped()).spawn().unwrap());
    let line = BufReader::new(twins.0.stdout.as_mut().unwrap()).lines().nth(1).unwrap().unwrap();
    assert!(line.contains("p-net (assumed frame)"), "{line}");
    (twins, line)
}

fn checked(bytes: &[u8]) -> Vec<u8> {
    [bytes, &[bytes.iter().fold(0_u8, |sum, byte| sum.wrapping_sub(*byte))]].concat()
}

/// The time-out only keeps a broken build from hanging.
fn expect_weight(port: &mut (impl Read + Write + AsFd), node: u8, kilograms: f32) {
    port.write_all(&checked(&[node, 0xA0, 2, 3, 0, 0x82, 4])).unwrap();
    let mut reply = [0; 9];
    for byte in reply.chunks_mut(1) {
        assert_eq!(poll(&mut [PollFd::new(port.as_fd(), PollFlags::POLLIN)], 30_000_u16), Ok(1));
        port.read_exact(byte).unwrap();
    }
    assert_eq!(reply[..], checked(&[[0xA0, node, 2, 4], kilograms.to_be_bytes()].concat()));
}

fn each_node_answers_and_one_takes_a_new_address(port: &mut (impl Read + Write + AsFd)) {
    for (node, kilograms) in [(3, 90.0), (1, 30.0), (2, 60.0)] {
        expect_weight(port, node, kilograms);
    }
    port.write_all(&checked(&[&[0x7E, 0xA0, 1, 14, 0, 4, 50, 0, 9], &b"3230002PD"[..]].concat())).unwrap();
    for (node, kilograms) in [(50, 60.0), (1, 30.0), (3, 90.0)] {
        expect_weight(port, node, kilograms);
    }
}

#[test]
fn three_nodes_share_a_pty() {
    let folder = tempfile::tempdir().unwrap();
    let _twins = start(&folder, "pty = 'bus'");
    let mut options = OpenOptions::new();
    let port =
        options.read(true).write(true).custom_flags(OFlag::O_NOCTTY.bits()).open(folder.path().join("bus"));
    each_node_answers_and_one_takes_a_new_address(&mut port.unwrap());
}

#[test]
fn three_nodes_share_a_tcp_port() {
    let folder = tempfile::tempdir().unwrap();
    let (_twins, line) = start(&folder, "tcp = 0");
    let address = line.split_whitespace().last().unwrap();
    assert!(address.starts_with("127.0.0.1:"));
    each_node_answers_and_one_takes_a_new_address(&mut TcpStream::connect(address).unwrap());
}

#[test]
fn a_serial_port_is_refused_before_it_is_opened() {
    let folder = tempfile::tempdir().unwrap();
    let output = program(&folder, "twin pd3230 --protocol p-net --serial missing").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("ninth bit"));
}

#[test]
fn decode_names_the_variables() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("line.txt"), "01 82 02 03 00 82 04 F2\n82 01 02 04 43 16 00 00 1E\n")
        .unwrap();
    let output = program(&folder, "decode --instrument pd3230 line.txt").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("Load $82 NetWeight (assumed frame)"), "{text}");
    assert!(text.contains("$82 NetWeight 150 (assumed frame)"), "{text}");
}
