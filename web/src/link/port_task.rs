//! Opening a port, reading it, opening it anew for other settings, and finding it again when it is lost.

use gloo_timers::future::TimeoutFuture;
use protocols::Symbol;
use wasm_bindgen_futures::spawn_local;

use super::{Link, Phase};
use crate::browser::metronome::Metronome;
use crate::browser::serial::{Port, Read, Serial};

const RETRY_MS: u32 = 500;
const BEAT_MS: u32 = 10;

fn not_opened(reason: &str) -> String {
    format!("{reason} Another program or tab may have it open.")
}

impl Link {
    pub(super) async fn stay_connected(&self, serial: &Serial, mut port: Port) -> Result<(), String> {
        let mut others = serial.granted().await;
        others.retain(|other| *other != port);
        self.open(&port).await.map_err(|reason| not_opened(&reason))?;
        let link = self.clone();
        let _metronome = Metronome::start(BEAT_MS, move || link.work(|_| ()));
        loop {
            if self.phase() != Phase::Closing {
                self.change(|connection| {
                    (connection.phase, connection.ports[0]) = (Phase::Connected, Some(port.clone()));
                    connection.begin();
                });
                self.read_until_the_end(&port, false).await;
            }
            let is_due_anew = self.change(|connection| {
                connection.ports[0] = None;
                connection.end();
                connection.open_with.take().is_none()
            });
            port.shut().await;
            if is_due_anew && self.reopen(&port).await {
                continue;
            }
            match self.find_again(serial, &port, &others).await {
                Some(found) => port = found,
                None => return Ok(()),
            }
        }
    }

    async fn open(&self, port: &Port) -> Result<(), String> {
        let line = self.read().wanted().line;
        port.open(line).await?;
        self.state.borrow_mut().open_with = Some(line);
        Ok(())
    }

    /// A search passes over the settings that the adapter cannot do.
    async fn reopen(&self, port: &Port) -> bool {
        while self.phase() != Phase::Closing {
            if self.open(port).await.is_ok() {
                return true;
            }
            if self.read().mirror.wanted_port().is_none() {
                break;
            }
            self.change(|connection| connection.mirror.skip_line());
        }
        false
    }

    /// An adapter that is plugged in again is a new object, with the same identity. `None` if the user gives up.
    async fn find_again(&self, serial: &Serial, lost: &Port, others: &[Port]) -> Option<Port> {
        while self.phase() != Phase::Closing {
            self.change(|connection| connection.phase = Phase::Lost);
            TimeoutFuture::new(RETRY_MS).await;
            let found = serial
                .granted()
                .await
                .into_iter()
                .find(|new| new.info() == lost.info() && !others.contains(new));
            if let Some(found) = found.filter(|_| self.phase() != Phase::Closing)
                && self.open(&found).await.is_ok()
            {
                return Some(found);
            }
        }
        None
    }

    /// Until the port is lost, or its reader is stopped.
    async fn read_until_the_end(&self, port: &Port, second: bool) {
        while self.phase() == Phase::Connected
            && self.read().open_with.is_some()
            && let Some(reader) = port.reader()
        {
            self.state.borrow_mut().readers[usize::from(second)] = Some(reader.clone());
            let end = loop {
                match reader.next().await {
                    Read::Bytes(bytes) => self
                        .work(|connection| connection.receive(second, bytes.into_iter().map(Symbol::Byte))),
                    end => break end,
                }
            };
            reader.release();
            self.state.borrow_mut().readers[usize::from(second)] = None;
            if matches!(end, Read::End) {
                break;
            }
            self.work(|connection| connection.receive(second, [Symbol::Garbled]));
            // A run of errors would otherwise never let the page draw.
            TimeoutFuture::new(0).await;
        }
    }

    /// Listen's second adapter. It ends with the first.
    pub(crate) fn also_listen_on(&self, port: Port) {
        let link = self.clone();
        spawn_local(async move {
            let line = link.read().settings.line;
            if let Err(reason) = port.open(line).await {
                return link.change(|connection| connection.problem = Some(not_opened(&reason)));
            }
            link.change(|connection| (connection.ports[1], connection.problem) = (Some(port.clone()), None));
            link.read_until_the_end(&port, true).await;
            port.shut().await;
            link.change(|connection| connection.ports[1] = None);
        });
    }
}
