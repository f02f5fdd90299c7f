//! A real unit's bytes at each driver, and at the search for a unit.

use std::hint::black_box;
use std::time::Duration;

use protocols::Direction;
use station::Mirror;

use crate::line;

const TICK: Duration = Duration::from_millis(20);
/// No driver waits longer before it asks.
const MOST_TICKS: usize = 30;

pub(crate) fn run(data: &[u8]) {
    let Some((model, protocol, pieces)) = line::read(data) else { return };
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
