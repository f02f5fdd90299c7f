//! Modbus/TCP, or a serial protocol's raw bytes as a device server carries them.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use protocols::{HostPort, Protocol};

use super::endpoint::{CHUNK, Endpoint, Inbox, feed, spawn_writer};
use super::turns::Turns;

/// One more than this takes the place of the one that has been idle longest.
const MOST_CLIENTS: usize = 8;

/// It stays after its last byte: a client that has only closed its sending half still awaits replies.
struct Client {
    stream: TcpStream,
    inbox: Inbox,
    writer: SyncSender<Vec<u8>>,
    has_finished: bool,
}

pub(super) struct Tcp {
    address: SocketAddr,
    newcomers: Receiver<TcpStream>,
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
    ) -> Result<Self> {
        let listener = bind(place, "--tcp")?;
        let (address, line) = (listener.local_addr()?, thread::current());
        let (door, newcomers) = sync_channel(1);
        thread::spawn(move || {
            for stream in listener.incoming() {
                // Without a pause, a process that is out of files would spin.
                match stream {
                    Ok(stream) => drop(door.send(stream)),
                    Err(_) => thread::sleep(Duration::from_millis(50)),
                }
                line.unpark();
            }
        });
        Ok(Self {
            address,
            newcomers,
            admitted: 0,
            limit,
            clients: BTreeMap::new(),
            turns: Turns::new(protocol, least_gap),
        })
    }

    fn admit(&mut self, mut stream: TcpStream) -> io::Result<()> {
        let present = self.clients.values().filter(|client| !client.has_finished).count();
        if !self.turns.protocol.is_serial() && self.limit.is_some_and(|limit| present >= limit) {
            return stream.shutdown(Shutdown::Both);
        }
        stream.set_nodelay(true)?;
        let (feed, inbox) = feed(thread::current());
        let client = Client {
            stream: stream.try_clone()?,
            inbox,
            writer: spawn_writer(stream.try_clone()?)?,
            has_finished: false,
        };
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; CHUNK];
            while let Ok(count @ 1..) = stream.read(&mut buffer)
                && feed.send(Ok(buffer[..count].to_vec()))
            {}
        })?;
        let idlest = self
            .clients
            .iter()
            .min_by_key(|(id, client)| (!client.has_finished, self.turns.last_frame(**id), **id));
        if let Some(id) = idlest.map(|(id, _)| *id).filter(|_| self.clients.len() >= MOST_CLIENTS) {
            self.turns.forget(id);
            let _ = self.clients.remove(&id).map(|client| client.stream.shutdown(Shutdown::Both));
        }
        self.admitted += 1;
        self.clients.insert(self.admitted, client);
        Ok(())
    }
}

impl Endpoint for Tcp {
    fn describe(&self) -> String {
        self.address.to_string()
    }

    fn read(&mut self, now: Duration) -> Result<Option<Vec<u8>>> {
        let mut has_more = false;
        for (&id, client) in &mut self.clients {
            match self.turns.has_room(id).then(|| client.inbox.take()) {
                Some(Ok(Some(bytes))) => {
                    self.turns.receive(now, id, &bytes);
                    has_more = true;
                }
                Some(Err(_)) => {
                    client.has_finished = true;
                    self.turns.finish(id);
                }
                _ => {}
            }
        }
        if let Ok(stream) = self.newcomers.try_recv() {
            // A client that is gone before it is admitted needs nothing more.
            let _ = self.admit(stream);
        }
        Ok(self.turns.next(now).or(has_more.then(Vec::new)))
    }

    fn write(&mut self, now: Duration, bytes: Vec<u8>) {
        if let Some(client) = self.turns.answer(now, &bytes).and_then(|id| self.clients.get(&id)) {
            let _ = client.writer.try_send(bytes);
        }
    }

    fn follow(&mut self, port: HostPort) -> Result<()> {
        if port.protocol != self.turns.protocol {
            self.turns.restart(port.protocol);
        }
        Ok(())
    }
}
