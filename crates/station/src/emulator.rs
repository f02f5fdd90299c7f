//! A twin on a real line, where a PLC is its host.

use device::Timing;
use protocols::{Direction, Symbol};

use crate::Station;
use crate::echo::Echo;

/// More than this on its way to the instrument is lost, as in a UART that overruns.
const MOST_BACKLOG: usize = 1 << 16;

/// It only ever answers. The station's clock is the real one.
pub struct Emulator {
    echo: Echo,
    has_heard: bool,
}

impl Emulator {
    /// Takes the line from the station's driver. A real port gives each byte its time by itself.
    pub fn attach(station: &mut Station, timing: Timing) -> Self {
        station.release_line();
        station.set_timing(timing, false);
        Self { echo: Echo::new(Direction::ToInstrument), has_heard: false }
    }

    /// Without it, an echo is learnt from the first reply that cannot be a request.
    pub fn expect_echo(&mut self, certain: bool) {
        self.echo.is_certain = certain;
    }

    pub fn receive(&mut self, station: &mut Station, symbols: impl IntoIterator<Item = Symbol>) {
        if !std::mem::replace(&mut self.has_heard, true) {
            station.take_received();
        }
        for symbol in symbols.into_iter().take(MOST_BACKLOG.saturating_sub(station.backlog())) {
            let symbols = self.echo.sift(station.now(), symbol, &mut station.trace);
            station.send(symbols);
        }
        station.advance_to(station.now());
    }

    /// The bytes to write to the port now.
    pub fn take_output(&mut self, station: &mut Station) -> Vec<u8> {
        let may_send = self.has_heard && station.host_port().protocol.why_not_real().is_none();
        let bytes = Some(station.take_received()).filter(|_| may_send).unwrap_or_default();
        self.echo.sent(station.now(), station.host_port(), &bytes);
        bytes
    }
}
