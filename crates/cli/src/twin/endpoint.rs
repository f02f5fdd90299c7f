//! Where a line's host is. An endpoint blocks its line only when it is told to wait.

use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::thread::{self, Thread};
use std::time::Duration;

use anyhow::Result;
use mio::Waker;
use protocols::HostPort;

pub(super) const CHUNK: usize = 256;

/// `now` is real time.
pub(super) trait Endpoint {
    fn describe(&self) -> String;

    /// The host's next bytes, if it has any for the line now. An error has ended the endpoint.
    fn read(&mut self, now: Duration) -> Result<Option<Vec<u8>>>;

    /// What the client is too slow for is lost, as on a real line.
    fn write(&mut self, now: Duration, bytes: Vec<u8>);

    fn follow(&mut self, _port: HostPort) -> Result<()> {
        Ok(())
    }

    /// Until the host may have sent something, or the thread is unparked, or else for this long.
    fn wait(&mut self, longest: Duration) -> Result<()> {
        thread::park_timeout(longest);
        Ok(())
    }

    /// What ends a wait, if unparking does not. There is only one.
    fn take_waker(&mut self) -> Option<Waker> {
        None
    }

    /// Whether the host expects nothing before it sends something.
    fn is_at_rest(&self) -> bool {
        false
    }

    /// Whether it gathers bytes into packets, so that only the last of a run has to be on time.
    fn packs(&self) -> bool {
        false
    }
}

/// From a reading thread to its line. While it is full, the reader waits, and so in the end does the client.
pub(super) struct Feed {
    sender: SyncSender<Result<Vec<u8>>>,
    line: Thread,
}

pub(super) struct Inbox(Receiver<Result<Vec<u8>>>);

pub(super) fn feed(line: Thread) -> (Feed, Inbox) {
    let (sender, receiver) = sync_channel(4);
    (Feed { sender, line }, Inbox(receiver))
}

impl Feed {
    /// `false` once nobody listens.
    pub(super) fn send(&self, arrival: Result<Vec<u8>>) -> bool {
        let is_taken = self.sender.send(arrival).is_ok();
        self.line.unpark();
        is_taken
    }
}

impl Inbox {
    /// The error is the reader's own, or that it has ended.
    pub(super) fn take(&self) -> Result<Option<Vec<u8>>> {
        match self.0.try_recv() {
            Err(TryRecvError::Empty) => Ok(None),
            arrival => arrival?.map(Some),
        }
    }
}
