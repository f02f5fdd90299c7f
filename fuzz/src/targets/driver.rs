//! A real unit's bytes at each driver, and at the search for a unit.

use std::hint::black_box;
use std::time::Duration;

use protocols::{Direction, Protocol};
use station::{Mirror, Model, Station};

use crate::{line, look};

const TICK: Duration = Duration::from_millis(20);
/// No driver waits longer before it asks.
const MOST_TICKS: usize = 30;

/// The recipe host and P-NET's driver are in no mirror. On a line that echoes, what is sent reaches them.
fn through_an_echo(model: &'static Model, protocol: Protocol, pieces: &[line::Piece]) {
    let mut station = Station::new(model);
    if model.why_not_real().is_none() && station.recipe_host().is_none() {
        return;
    }
    station.select_protocol(protocol.name()).expect("one of its protocols");
    station.set_polling(true);
    let _ = station.act("start-recipe", "Floor screed");
    for fault in ["line-echo", "line-no-reply"] {
        station.set(fault, "on").expect("a fault of every line");
    }
    for piece in pieces {
        look::wait(&mut station, 30);
        let arrival = station.send(piece.symbols());
        station.advance_to(arrival + piece.pause / 10);
    }
    black_box(station.last_write());
}

pub(crate) fn run(data: &[u8]) {
    let Some((model, protocol, pieces)) = line::read(data) else { return };
    through_an_echo(model, protocol, &pieces);
    for searches in [false, true] {
        let (mut mirror, mut now, port) = (Mirror::new(model), Duration::ZERO, model.host_port_for(protocol));
        mirror.connect(now, port);
        mirror.set_armed(true);
        if searches {
            mirror.begin_search(now, port, true);
        }
        for piece in &pieces {
            for _ in 0..if piece.pause.is_zero() { 0 } else { MOST_TICKS } {
                now += TICK;
                if !mirror.take_output(now).is_empty() {
                    break;
                }
            }
            now += piece.pause / 10;
            mirror.receive(now, piece.symbols());
        }
        black_box((
            mirror.take_output(now),
            mirror.panel(now),
            mirror.registers(),
            mirror.plc(),
            mirror.exposed(),
        ));
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    line::seeds_from_drivers(&[Direction::FromInstrument])
}
