//! Modbus/TCP, or a serial protocol's raw bytes as a device server carries them.
//!
//! The line's own thread serves the sockets: handing a request to another thread takes longer than answering it.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use mio::net::TcpStream;
use mio::{Events, Interest, Poll, Token, Waker};
use protocols::{HostPort, Protocol};

use super::endpoint::{CHUNK, Endpoint};
use super::turns::Turns;

/// One more than this takes the place of the one that has been idle longest.
const MOST_CLIENTS: usize = 8;
/// For a client that does not read, beyond what the system keeps.
const MOST_UNSENT: usize = 16 << 10;
/// A line that is too busy to wait looks at all its sockets after this many reads.
const MOST_BLIND_READS: u32 = 16;
/// The system rounds a wait for sockets up to this.
const TICK: Duration = Duration::from_millis(1);
/// Under instant timing, a client is in a rush if its replies follow each other within this.
const RUSH: Duration = Duration::from_micros(500);
/// Its next request is awaited for this long without sleeping, because waking up takes longer than answering.
const AWAKE: Duration = Duration::from_micros(100);
/// A thread that stays awake on a busy core only loses its turn, so it then sleeps between requests for this long.
const POLITE: Duration = Duration::from_millis(200);
/// A client's token is its number, from 1.
const LISTENER: Token = Token(0);
const WAKER: Token = Token(usize::MAX);

/// It stays after its last byte: a client that has only closed its sending half still awaits replies.
struct Client {
    stream: TcpStream,
    is_readable: bool,
    has_finished: bool,
    unsent: Vec<u8>,
}

impl Client {
    /// `Some(0)` is its end.
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        let count = match self.stream.read(buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => None,
            result => Some(result.unwrap_or(0)),
        };
        (self.is_readable, self.has_finished) = (count > Some(0), count == Some(0));
        count
    }

    /// A write that fails is a lost reply. The reading side notices a client that is gone.
    fn flush(&mut self) {
        if !self.unsent.is_empty() {
            match self.stream.write(&self.unsent) {
                Ok(count) => drop(self.unsent.drain(..count)),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                Err(_) => self.unsent.clear(),
            }
        }
    }
}

pub(super) struct Tcp {
    address: SocketAddr,
    listener: mio::net::TcpListener,
    has_newcomers: bool,
    poll: Poll,
    events: Events,
    waker: Option<Waker>,
    blind_reads: u32,
    is_instant: bool,
    last_reply: Duration,
    is_rushed: bool,
    polite_until: Instant,
    admitted: u64,
    /// The instrument's own, under Modbus/TCP. A client beyond it is turned away.
    limit: Option<usize>,
    clients: BTreeMap<u64, Client>,
    turns: Turns,
}

/// `flag` is the option that has named the place.
pub(super) fn bind(place: &str, flag: &str) -> Result<TcpListener> {
    let listener = match place.parse::<u16>() {
        Ok(port) => TcpListener::bind((Ipv4Addr::LOCALHOST, port)),
        Err(_) if place.contains(':') => TcpListener::bind(place),
        Err(_) => bail!("{flag} takes PORT or HOST:PORT, with a port from 0 to 65535, not \"{place}\""),
    };
    listener.with_context(|| format!("cannot listen on {place}"))
}

impl Tcp {
    pub(super) fn listen(
        place: &str,
        protocol: Protocol,
        least_gap: Duration,
        limit: Option<usize>,
        is_instant: bool,
    ) -> Result<Self> {
        let listener = bind(place, "--tcp")?;
        listener.set_nonblocking(true)?;
        let (mut listener, poll) = (mio::net::TcpListener::from_std(listener), Poll::new()?);
        poll.registry().register(&mut listener, LISTENER, Interest::READABLE)?;
        Ok(Self {
            address: listener.local_addr()?,
            listener,
            has_newcomers: true,
            waker: Some(Waker::new(poll.registry(), WAKER)?),
            poll,
            events: Events::with_capacity(MOST_CLIENTS + 2),
            blind_reads: 0,
            is_instant,
            last_reply: Duration::ZERO,
            is_rushed: false,
            polite_until: Instant::now(),
            admitted: 0,
            limit,
            clients: BTreeMap::new(),
            turns: Turns::new(protocol, least_gap),
        })
    }

    /// Notes which sockets have something, and returns whether any has.
    fn look(&mut self, longest: Duration) -> io::Result<bool> {
        self.blind_reads = 0;
        match self.poll.poll(&mut self.events, Some(longest)) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(false),
            result => result?,
        }
        for event in &self.events {
            self.has_newcomers |= event.token() == LISTENER;
            if let Some(client) = self.clients.get_mut(&(event.token().0 as u64)) {
                client.is_readable = !client.has_finished;
            }
        }
        Ok(!self.events.is_empty())
    }

    /// The same without sleeping.
    fn stay_awake(&mut self, start: Instant, longest: Duration) -> io::Result<bool> {
        while start.elapsed() < longest {
            thread::yield_now();
            if start.elapsed() > RUSH {
                self.polite_until = Instant::now() + POLITE;
            }
            if self.look(Duration::ZERO)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether another may be waiting.
    fn accept(&mut self) -> bool {
        match self.listener.accept() {
            Ok((stream, _)) => {
                // A client that is gone before it is admitted needs nothing more.
                let _ = self.admit(stream);
                true
            }
            // A process that is out of files tries again after its next wait.
            Err(error) => {
                self.has_newcomers = error.kind() != ErrorKind::WouldBlock;
                false
            }
        }
    }

    fn admit(&mut self, mut stream: TcpStream) -> io::Result<()> {
        let present = self.clients.values().filter(|client| !client.has_finished).count();
        if !self.turns.protocol.is_serial() && self.limit.is_some_and(|limit| present >= limit) {
            return stream.shutdown(Shutdown::Both);
        }
        stream.set_nodelay(true)?;
        self.admitted += 1;
        self.poll.registry().register(&mut stream, Token(self.admitted as usize), Interest::READABLE)?;
        let idlest = self
            .clients
            .iter()
            .min_by_key(|(id, client)| (!client.has_finished, self.turns.last_frame(**id), **id));
        if let Some(id) = idlest.map(|(id, _)| *id).filter(|_| self.clients.len() >= MOST_CLIENTS) {
            self.turns.forget(id);
            let _ = self.clients.remove(&id).map(|client| client.stream.shutdown(Shutdown::Both));
        }
        let client = Client { stream, is_readable: true, has_finished: false, unsent: Vec::new() };
        self.clients.insert(self.admitted, client);
        Ok(())
    }
}

impl Endpoint for Tcp {
    fn describe(&self) -> String {
        self.address.to_string()
    }

    fn read(&mut self, now: Duration) -> Result<Option<Vec<u8>>> {
        self.blind_reads += 1;
        if self.blind_reads > MOST_BLIND_READS {
            self.look(Duration::ZERO)?;
        }
        let (mut has_more, mut buffer) = (false, [0; CHUNK]);
        for (&id, client) in &mut self.clients {
            client.flush();
            if client.is_readable && self.turns.has_room(id) {
                match client.read(&mut buffer) {
                    Some(0) => self.turns.finish(id),
                    Some(count) => {
                        self.turns.receive(now, id, &buffer[..count]);
                        has_more = true;
                    }
                    None => {}
                }
            }
        }
        has_more |= self.has_newcomers && self.accept();
        Ok(self.turns.next(now).or(has_more.then(Vec::new)))
    }

    fn write(&mut self, now: Duration, bytes: Vec<u8>) {
        self.is_rushed = self.is_instant && now < std::mem::replace(&mut self.last_reply, now) + RUSH;
        if let Some(client) = self.turns.answer(now, &bytes).and_then(|id| self.clients.get_mut(&id))
            && client.unsent.len() < MOST_UNSENT
        {
            client.unsent.extend(bytes);
            client.flush();
        }
    }

    fn wait(&mut self, longest: Duration) -> Result<()> {
        let start = Instant::now();
        if self.is_rushed && start >= self.polite_until && self.stay_awake(start, AWAKE.min(longest))? {
            return Ok(());
        }
        self.is_rushed = false;
        match longest.saturating_sub(start.elapsed()) {
            rest if rest >= TICK => drop(self.look(rest)?),
            _ if self.look(Duration::ZERO)? => {}
            rest => thread::sleep(rest),
        }
        Ok(())
    }

    fn is_at_rest(&self) -> bool {
        let is_served = |client: &Client| client.unsent.is_empty() && !client.is_readable;
        !self.has_newcomers
            && (self.clients.is_empty() || self.turns.is_at_rest() && self.clients.values().all(is_served))
    }

    fn take_waker(&mut self) -> Option<Waker> {
        self.waker.take()
    }

    fn packs(&self) -> bool {
        true
    }

    fn follow(&mut self, port: HostPort) -> Result<()> {
        if port.protocol != self.turns.protocol {
            self.turns.restart(port.protocol);
        }
        Ok(())
    }
}
