//! `scaletwin twin`: a station on the wall clock, with a real endpoint as its host.

#[cfg(target_os = "linux")]
mod pty;
mod serial;
mod tcp;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use device::Timing;
use protocols::{LineSettings, Symbol};
use station::{Model, Script, Station};

use crate::print;
use crate::run::{locate, read_script};

/// The longest sleep. A reply that waits for the plant, such as for standstill, is at most this late.
const NAP: Duration = Duration::from_millis(20);
/// While this many bytes are on their way to the instrument, the endpoint is not read.
const MOST_BACKLOG: usize = 256;
/// The most simulated time in one go, so that a machine too slow for the speed still answers.
const LONGEST_STRIDE: Duration = Duration::from_secs(60);
const CHUNK: usize = 256;

#[derive(Args)]
pub(crate) struct Options {
    #[arg(value_parser = Model::find)]
    instrument: &'static Model,
    /// What the host port speaks, such as sma
    #[arg(long, value_name = "P")]
    protocol: String,
    #[command(flatten)]
    place: Place,
    /// A script to run first, on simulated time
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Simulated seconds in each real second
    #[arg(long, value_name = "N", default_value = "1", value_parser = speed)]
    speed: f64,
    #[arg(long, value_enum, default_value = "faithful")]
    timing: TimingOption,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Place {
    /// Make a pseudo-terminal, with this symbolic link to it
    #[arg(long, value_name = "LINK")]
    pty: Option<PathBuf>,
    /// Open this serial port, with the instrument's line settings
    #[arg(long, value_name = "DEVICE")]
    serial: Option<String>,
    /// Carry the raw bytes over TCP; on 127.0.0.1 unless a host is given
    #[arg(long, value_name = "[HOST:]PORT")]
    tcp: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum TimingOption {
    /// With the instrument's reply delays, at its baud rate
    Faithful,
    /// Without reply delays and minimum gaps
    Instant,
}

fn speed(text: &str) -> Result<f64, String> {
    let speed = text.replace(',', ".").parse().ok().filter(|speed| (0.01..=100_000.0).contains(speed));
    speed.ok_or_else(|| "it takes a number from 0.01 to 100000".to_owned())
}

/// Bytes from the client with this number, or the error that has ended the endpoint.
type Arrival = Result<(u64, Vec<u8>)>;

/// Where the host is. Each reads in threads of its own, and never blocks in `write`.
trait Endpoint {
    fn describe(&self) -> String;

    /// What the client is too slow for is lost, as on a real line.
    fn write(&mut self, client: u64, bytes: Vec<u8>);

    /// Only a real port has line settings.
    fn follow_line(&mut self, _line: LineSettings) -> Result<()> {
        Ok(())
    }
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    let mut station = Station::new(options.instrument);
    station.select_protocol(&options.protocol)?;
    if let Some(path) = &options.script {
        let script = read_script(path, |text| Script::parse_for(text, options.instrument))?;
        if let Err(error) = script.run(&mut station) {
            eprintln!("{}", locate(path, &error));
            return Ok(ExitCode::FAILURE);
        }
        station.take_received();
    }
    if options.place.serial.is_some() && !station.host_port().protocol.is_serial() {
        anyhow::bail!("{} does not run on a serial port; use --tcp", station.host_port().protocol.name());
    }
    let faithful = options.timing == TimingOption::Faithful;
    station.set_timing(
        if faithful { Timing::Faithful } else { Timing::Instant },
        faithful && options.place.serial.is_none(),
    );

    let interrupted = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&interrupted);
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))?;
    let (sender, arrivals) = sync_channel(4);
    let mut endpoint = open(&options.place, &station, sender)?;
    let port = station.host_port();
    let (protocol, line) = (
        port.protocol.name(),
        if port.protocol.is_serial() { format!(" at {}", port.line) } else { String::new() },
    );
    print(&format!(
        "ready: {} speaks {protocol}{line} on {}\n",
        options.instrument.name,
        endpoint.describe()
    ))?;
    keep_time(&mut station, options.speed, endpoint.as_mut(), &arrivals, &interrupted)?;
    Ok(ExitCode::SUCCESS)
}

fn open(place: &Place, station: &Station, arrivals: SyncSender<Arrival>) -> Result<Box<dyn Endpoint>> {
    Ok(match (&place.pty, &place.serial) {
        #[cfg(target_os = "linux")]
        (Some(link), _) => Box::new(pty::Pty::open(link, arrivals)?),
        #[cfg(not(target_os = "linux"))]
        (Some(_), _) => anyhow::bail!("--pty is only available on Linux; use --tcp or --serial"),
        (_, Some(device)) => Box::new(serial::Serial::open(device, station.host_port().line, arrivals)?),
        _ => Box::new(tcp::Tcp::listen(place.tcp.as_deref().context("no endpoint is given")?, arrivals)?),
    })
}

fn keep_time(
    station: &mut Station,
    speed: f64,
    endpoint: &mut dyn Endpoint,
    arrivals: &Receiver<Arrival>,
    interrupted: &AtomicBool,
) -> Result<()> {
    let mut clock = Instant::now();
    let mut host = 0;
    while !interrupted.load(Ordering::Relaxed) {
        let due = station.next_line_event().map(|due| due.saturating_sub(station.now()).div_f64(speed));
        let nap = due.map_or(NAP, |due| due.min(NAP)).saturating_sub(clock.elapsed());
        let arrival = if station.backlog() < MOST_BACKLOG {
            arrivals.recv_timeout(nap).ok().transpose()?
        } else {
            thread::sleep(nap);
            None
        };
        let before = std::mem::replace(&mut clock, Instant::now());
        station.advance_to(station.now() + (clock - before).mul_f64(speed).min(LONGEST_STRIDE));
        let sent = station.take_received();
        if !sent.is_empty() {
            endpoint.write(host, sent);
        }
        endpoint.follow_line(station.host_port().line)?;
        if let Some((client, bytes)) = arrival {
            host = client;
            station.send(bytes.into_iter().map(Symbol::Byte));
        }
    }
    Ok(())
}

/// Writes in a thread of its own, so that a slow peer cannot hold up the twin.
fn spawn_writer(mut peer: impl std::io::Write + Send + 'static) -> SyncSender<Vec<u8>> {
    let (sender, queue) = sync_channel::<Vec<u8>>(CHUNK);
    thread::spawn(move || {
        // A write that fails is a lost reply. The reading side notices a peer that is gone.
        queue.iter().for_each(|bytes| drop(peer.write_all(&bytes)));
    });
    sender
}
