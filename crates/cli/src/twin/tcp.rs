//! Raw bytes over TCP, as a serial device server carries them. Replies go to whoever spoke last.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::{Context, Result, bail};

use super::{Arrival, CHUNK, Endpoint, spawn_writer};

/// One more than this takes the place of the oldest.
const MOST_CLIENTS: usize = 8;

/// It stays after its last byte: a client that has only closed its sending half still awaits replies.
struct Client {
    stream: TcpStream,
    writer: SyncSender<Vec<u8>>,
    has_finished: bool,
}

#[derive(Clone, Default)]
struct Clients(Arc<Mutex<BTreeMap<u64, Client>>>);

pub(super) struct Tcp {
    address: SocketAddr,
    clients: Clients,
}

impl Tcp {
    pub(super) fn listen(place: &str, arrivals: SyncSender<Arrival>) -> Result<Self> {
        let listener = match place.parse::<u16>() {
            Ok(port) => TcpListener::bind((Ipv4Addr::LOCALHOST, port)),
            Err(_) if place.contains(':') => TcpListener::bind(place),
            Err(_) => bail!("--tcp takes PORT or HOST:PORT, with a port from 0 to 65535, not \"{place}\""),
        };
        let listener = listener.with_context(|| format!("cannot listen on {place}"))?;
        let tcp = Self { address: listener.local_addr()?, clients: Clients::default() };
        let clients = tcp.clients.clone();
        thread::spawn(move || {
            for (number, stream) in (1..).zip(listener.incoming().flatten()) {
                // A client that is gone before it is admitted needs nothing more.
                let _ = clients.admit(number, stream, arrivals.clone());
            }
        });
        Ok(tcp)
    }
}

impl Clients {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<u64, Client>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn admit(&self, number: u64, mut stream: TcpStream, arrivals: SyncSender<Arrival>) -> io::Result<()> {
        stream.set_nodelay(true)?;
        let client = Client {
            stream: stream.try_clone()?,
            writer: spawn_writer(stream.try_clone()?),
            has_finished: false,
        };
        let mut clients = self.lock();
        if clients.len() >= MOST_CLIENTS {
            let oldest = clients.iter().min_by_key(|(number, client)| (!client.has_finished, **number));
            if let Some(client) = oldest.map(|(number, _)| *number).and_then(|number| clients.remove(&number))
            {
                let _ = client.stream.shutdown(Shutdown::Both);
            }
        }
        clients.insert(number, client);
        let clients = self.clone();
        thread::spawn(move || {
            let mut buffer = [0; CHUNK];
            while let Ok(count @ 1..) = stream.read(&mut buffer) {
                if arrivals.send(Ok((number, buffer[..count].to_vec()))).is_err() {
                    break;
                }
            }
            clients.lock().entry(number).and_modify(|client| client.has_finished = true);
        });
        Ok(())
    }
}

impl Endpoint for Tcp {
    fn describe(&self) -> String {
        self.address.to_string()
    }

    fn write(&mut self, client: u64, bytes: Vec<u8>) {
        if let Some(client) = self.clients.lock().get(&client) {
            let _ = client.writer.try_send(bytes);
        }
    }
}
