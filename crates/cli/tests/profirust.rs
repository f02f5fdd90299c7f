//! profirust as a second PROFIBUS master, with token and gap polling, on a twin's pty.
#![cfg(target_os = "linux")]

use std::fs::{self, File, OpenOptions};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use nix::fcntl::OFlag;
use profirust::time::Instant;
use profirust::{Baudrate, dp, fdl, phy};

const PROGRAM: &str = env!("CARGO_BIN_EXE_scaletwin");
const PATIENCE: Duration = Duration::from_secs(120);

/// profirust's own serial port needs a low-latency setting, which a pty does not have.
struct Pty {
    file: File,
    received: Vec<u8>,
    twin: Child,
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.twin.kill().and_then(|()| self.twin.wait());
    }
}

impl phy::ProfibusPhy for Pty {
    fn poll_transmission(&mut self, _: Instant) -> bool {
        false
    }

    fn transmit_data<F: FnOnce(&mut [u8]) -> (usize, R), R>(&mut self, _: Instant, fill: F) -> R {
        let mut buffer = [0; 256];
        let (length, result) = fill(&mut buffer);
        self.file.write_all(&buffer[..length]).unwrap();
        result
    }

    fn receive_data<F: FnOnce(&[u8]) -> (usize, R), R>(&mut self, _: Instant, take: F) -> R {
        // It ends with an error when nothing more is there.
        let _ = self.file.read_to_end(&mut self.received);
        let (length, result) = take(&self.received);
        self.received.drain(..length);
        result
    }
}

#[test]
fn profirust_reads_the_gross_value_of_the_manual_s_example() {
    let gsd =
        String::from_utf8(Command::new(PROGRAM).args(["gsd", "pr5211"]).output().unwrap().stdout).unwrap();
    let number = |key: &str| {
        let line = gsd.lines().find(|line| line.starts_with(key)).unwrap();
        u16::from_str_radix(line.rsplit("0x").next().unwrap(), 16).unwrap()
    };
    let config = [number("Module=") as u8];

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("setup.twin"), "load 1234 kg\nwait 5 s\n").unwrap();
    let mut twin = Command::new(PROGRAM)
        .current_dir(&folder)
        .args("twin pr5211 --protocol profibus-dp --script setup.twin --pty port".split(' '))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(twin.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    let flags = (OFlag::O_NOCTTY | OFlag::O_NONBLOCK).bits();
    let file = OpenOptions::new()
        .read(true)
        .write(true)
        .custom_flags(flags)
        .open(folder.path().join("port"))
        .unwrap();
    let mut pty = Pty { file, received: Vec::new(), twin };

    let options = dp::PeripheralOptions {
        ident_number: number("Ident_Number="),
        user_parameters: Some(&[]),
        config: Some(&config),
        max_tsdr: 250,
        ..Default::default()
    };
    let mut master = dp::DpMaster::new(vec![]);
    let slave = master.add(dp::Peripheral::new(10, options, vec![0; 8], vec![0, 0, 0, 0, 8, 0, 0, 0]));
    let mut station = fdl::FdlActiveStation::new(
        fdl::ParametersBuilder::new(1, Baudrate::B19200)
            .slot_bits(1920)
            .max_retry_limit(3)
            .highest_station_address(3)
            .build_verified(&master),
    );
    station.set_online();
    master.enter_operate();

    let start = std::time::Instant::now();
    while master.get_mut(slave).pi_i()[4] != 8 {
        assert!(start.elapsed() < PATIENCE, "{:?}", master.get_mut(slave));
        station.poll(Instant::now(), &mut pty, &mut master);
        master.take_last_events();
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(master.get_mut(slave).pi_i()[..4], [0x00, 0x00, 0x04, 0xD2]);
}
