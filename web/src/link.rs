//! The connection to a real unit: opening the port, reading it, and finding it again when it is lost.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use device::Refusal;
use gloo_timers::future::TimeoutFuture;
use protocols::{HostPort, Symbol};
use station::{Mirror, Model};
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

use crate::browser::clock;
use crate::browser::serial::{Port, Read, Reader, Serial};

const RETRY_MS: u32 = 500;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    Idle,
    Opening,
    Connected,
    Lost,
    Closing,
}

pub(crate) struct Connection {
    pub(crate) mirror: Mirror,
    pub(crate) phase: Phase,
    pub(crate) settings: HostPort,
    pub(crate) polling: bool,
    /// Why the last attempt to connect has failed.
    pub(crate) problem: Option<String>,
    /// Why the last key was not sent.
    pub(crate) refusal: Option<String>,
    pub(crate) port: Option<Port>,
    reader: Option<Reader>,
}

#[derive(Clone)]
pub(crate) struct Link {
    state: Rc<RefCell<Connection>>,
    redraw: Callback<()>,
}

impl PartialEq for Link {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl Link {
    pub(crate) fn new(model: &'static Model, redraw: Callback<()>) -> Self {
        let connection = Connection {
            mirror: Mirror::new(model),
            phase: Phase::Idle,
            settings: model.host_port(),
            polling: true,
            problem: None,
            refusal: None,
            port: None,
            reader: None,
        };
        Self { state: Rc::new(RefCell::new(connection)), redraw }
    }

    pub(crate) fn read(&self) -> Ref<'_, Connection> {
        self.state.borrow()
    }

    /// Whatever the change has made due is written to the port at once. This is the only place that writes.
    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut Connection) -> T) -> T {
        let mut connection = self.state.borrow_mut();
        let result = change(&mut connection);
        let bytes = connection.mirror.take_output(clock());
        if let Some(port) = connection.port.as_ref().filter(|_| !bytes.is_empty()) {
            port.send(&bytes);
        }
        drop(connection);
        self.redraw.emit(());
        result
    }

    pub(crate) fn tick(&self) {
        if self.phase() != Phase::Idle {
            self.change(|_| ());
        }
    }

    pub(crate) fn keys(&self) -> Callback<&'static str> {
        let link = self.clone();
        Callback::from(move |key| {
            link.change(|connection| {
                connection.refusal = connection.mirror.press(key).err().map(|refusal| refusal.reason);
            });
        })
    }

    pub(crate) fn set_armed(&self, armed: bool) {
        self.change(|connection| {
            connection.mirror.set_armed(armed);
            connection.refusal = None;
        });
    }

    pub(crate) fn set_polling(&self, polling: bool) {
        self.change(|connection| {
            connection.polling = polling;
            connection.mirror.set_polling(polling);
        });
    }

    pub(crate) fn send(&self, symbols: &[Symbol]) -> Result<(), Refusal> {
        let byte = |symbol: &Symbol| match symbol {
            Symbol::Byte(byte) => Ok(*byte),
            Symbol::Garbled => Err(Refusal::new("a real port cannot send a framing error")),
        };
        let bytes = symbols.iter().map(byte).collect::<Result<Vec<u8>, _>>()?;
        self.change(|connection| connection.mirror.send(&bytes).map(|()| connection.polling = false))
    }

    pub(crate) fn connect(&self, serial: Serial, port: Port) {
        if self.phase() != Phase::Idle {
            return;
        }
        self.change(|connection| (connection.phase, connection.problem) = (Phase::Opening, None));
        self.set_polling(true);
        let link = self.clone();
        spawn_local(async move {
            let problem = link.stay_connected(&serial, port).await.err();
            link.change(|connection| (connection.phase, connection.problem) = (Phase::Idle, problem));
        });
    }

    pub(crate) fn disconnect(&self) {
        if self.phase() != Phase::Idle {
            self.change(|connection| {
                connection.phase = Phase::Closing;
                connection.mirror.disconnect(clock());
                connection.reader.iter().for_each(Reader::stop);
            });
        }
    }

    fn phase(&self) -> Phase {
        self.read().phase
    }

    async fn stay_connected(&self, serial: &Serial, mut port: Port) -> Result<(), String> {
        let line = self.read().settings.line;
        let mut others = serial.granted().await;
        others.retain(|other| *other != port);
        port.open(line)
            .await
            .map_err(|reason| format!("{reason} Another program or tab may have it open."))?;
        loop {
            self.serve(&port).await;
            port.shut().await;
            // An adapter that is plugged in again is a new object, with the same identity.
            let info = port.info();
            port = loop {
                if self.phase() != Phase::Closing {
                    TimeoutFuture::new(RETRY_MS).await;
                }
                if self.phase() == Phase::Closing {
                    return Ok(());
                }
                let found = serial
                    .granted()
                    .await
                    .into_iter()
                    .find(|new| new.info() == info && !others.contains(new));
                if let Some(found) = found
                    && found.open(line).await.is_ok()
                {
                    break found;
                }
            };
        }
    }

    /// Reads an open port until it is lost, or the user disconnects.
    async fn serve(&self, port: &Port) {
        if self.phase() == Phase::Closing {
            return;
        }
        self.change(|connection| {
            (connection.phase, connection.port) = (Phase::Connected, Some(port.clone()));
            connection.mirror.connect(clock(), connection.settings);
        });
        while self.phase() == Phase::Connected
            && let Some(reader) = port.reader()
        {
            self.state.borrow_mut().reader = Some(reader.clone());
            let end = loop {
                match reader.next().await {
                    Read::Bytes(bytes) => self.receive(bytes.into_iter().map(Symbol::Byte)),
                    end => break end,
                }
            };
            reader.release();
            self.state.borrow_mut().reader = None;
            if matches!(end, Read::End) {
                break;
            }
            self.receive([Symbol::Garbled]);
            // A run of errors would otherwise never let the page draw.
            TimeoutFuture::new(0).await;
        }
        self.change(|connection| {
            connection.mirror.disconnect(clock());
            (connection.port, connection.refusal) = (None, None);
            if connection.phase == Phase::Connected {
                connection.phase = Phase::Lost;
            }
        });
    }

    fn receive(&self, symbols: impl IntoIterator<Item = Symbol>) {
        if self.phase() == Phase::Connected {
            self.change(|connection| connection.mirror.receive(clock(), symbols));
        }
    }
}
