//! The page's serial port, in one of its three roles.

mod port_task;
mod role;

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use device::Refusal;
use protocols::{HostPort, Symbol};
use station::{Capture, Emulator, Listener, Mirror, Model, Trace};
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

use crate::browser::clock;
use crate::browser::serial::{Port, Reader, Serial};
use crate::instrument::Instrument;
use crate::parts::{Part, part};
use crate::twin::{TRACE_CAPACITY, Twin};

type TakeOutput = fn(&mut Connection) -> Vec<u8>;

/// Simulate has nothing to hand out, so this arrives with the other modes' cards.
pub(crate) static OUTPUT: Part<TakeOutput> = part!(rest, TakeOutput, Connection::take_output);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Simulate,
    Mirror,
    Emulate,
    Listen,
}

impl Mode {
    pub(crate) const ALL: [Self; 4] = [Self::Simulate, Self::Mirror, Self::Emulate, Self::Listen];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Simulate => "Simulate",
            Self::Mirror => "Mirror",
            Self::Emulate => "Emulate",
            Self::Listen => "Listen",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    Idle,
    Opening,
    Connected,
    Lost,
    Closing,
}

/// A capture that Listen shows in place of the line.
pub(crate) struct Opened {
    pub(crate) name: String,
    pub(crate) capture: Capture,
    pub(crate) trace: Trace,
}

pub(crate) struct Connection {
    model: &'static Model,
    pub(crate) asks_before_each_write: bool,
    pub(crate) mode: Mode,
    pub(crate) mirror: Mirror,
    pub(crate) listener: Listener,
    pub(crate) opened: Option<Opened>,
    /// Counts the traces that Listen has shown.
    pub(crate) generation: u32,
    /// With the generation of the station that it is attached to.
    emulator: Option<(Emulator, u32)>,
    pub(crate) echoes: bool,
    twin: Twin,
    pub(crate) phase: Phase,
    pub(crate) settings: HostPort,
    pub(crate) polling: bool,
    /// Why the last attempt to connect has failed.
    pub(crate) problem: Option<String>,
    /// Why the last key was not sent.
    pub(crate) refusal: Option<String>,
    /// The second is Listen's other adapter.
    pub(crate) ports: [Option<Port>; 2],
    readers: [Option<Reader>; 2],
    /// What the first port is open with.
    open_with: Option<protocols::LineSettings>,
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
    pub(crate) fn new(instrument: &Instrument, twin: Twin, redraw: Callback<()>) -> Self {
        let model = instrument.model;
        let asks_before_each_write = instrument.real.as_ref().is_some_and(|real| real.asks_before_each_write);
        let (settings, mut mirror) = (model.host_port(), Mirror::new(model));
        mirror.set_trace_capacity(TRACE_CAPACITY);
        let connection = Connection {
            mode: Mode::Simulate,
            mirror,
            model,
            asks_before_each_write,
            listener: Listener::new(Some(model), settings.protocol, TRACE_CAPACITY),
            opened: None,
            generation: 0,
            emulator: None,
            echoes: false,
            twin,
            phase: Phase::Idle,
            settings,
            polling: true,
            problem: None,
            refusal: None,
            ports: Default::default(),
            readers: Default::default(),
            open_with: None,
        };
        Self { state: Rc::new(RefCell::new(connection)), redraw }
    }

    pub(crate) fn model(&self) -> &'static Model {
        self.read().model
    }

    pub(crate) fn read(&self) -> Ref<'_, Connection> {
        self.state.borrow()
    }

    /// Whatever the change has made due is written to the port at once. This is the only place that writes.
    fn work<T>(&self, change: impl FnOnce(&mut Connection) -> T) -> T {
        let mut connection = self.state.borrow_mut();
        let result = change(&mut connection);
        let bytes = OUTPUT.get().map(|take| take(&mut connection)).unwrap_or_default();
        if let Some(port) = connection.ports[0].as_ref().filter(|_| !bytes.is_empty()) {
            port.send(&bytes);
        }
        connection.follow_settings();
        result
    }

    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut Connection) -> T) -> T {
        let result = self.work(change);
        self.redraw.emit(());
        result
    }

    pub(crate) fn tick(&self) {
        if self.phase() != Phase::Idle || self.read().mode == Mode::Emulate {
            self.change(|_| ());
        }
    }

    /// A port is never carried from one role into another.
    pub(crate) fn set_mode(&self, mode: Mode) {
        if self.read().mode != mode {
            self.disconnect();
            self.change(|connection| connection.enter(mode));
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

    /// `search` says whether a search keeps the baud rate and the format.
    pub(crate) fn connect(&self, serial: Serial, port: Port, search: Option<bool>) {
        if self.phase() != Phase::Idle {
            return;
        }
        let before = self.read().settings;
        self.change(|connection| {
            (connection.phase, connection.problem) = (Phase::Opening, None);
            connection.show_capture(None);
            connection.mirror.end_search(clock());
            search
                .into_iter()
                .for_each(|keep_line| connection.mirror.begin_search(clock(), before, keep_line));
        });
        self.set_polling(true);
        let link = self.clone();
        spawn_local(async move {
            let problem = link.stay_connected(&serial, port).await.err();
            link.change(|connection| connection.come_to_rest(problem, search.map(|_| before)));
        });
    }

    pub(crate) fn disconnect(&self) {
        if self.phase() != Phase::Idle {
            self.change(Connection::hang_up);
        }
    }

    fn phase(&self) -> Phase {
        self.read().phase
    }
}
