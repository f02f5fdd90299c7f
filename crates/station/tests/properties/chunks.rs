//! Every codec carries a whole conversation, however an adapter cuts its bytes.

use std::collections::VecDeque;
use std::time::Duration;

use device::Timing;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use protocols::{Direction, Protocol, Symbol};
use scaletwin_station::{Emulator, Event, Listener, Mirror, Model, Trace};

use crate::{at_work, for_all, pairs, wait};

const TALK: Duration = Duration::from_secs(4);

fn frames(trace: &Trace, direction: Direction) -> Vec<Vec<u8>> {
    let frames = trace.entries().filter_map(|entry| match &entry.event {
        Event::Frame(from, bytes) if *from == direction => Some(bytes.clone()),
        _ => None,
    });
    frames.collect()
}

fn take(wire: &mut VecDeque<u8>, most: usize) -> Vec<Symbol> {
    wire.drain(..most.min(wire.len())).map(Symbol::Byte).collect()
}

#[test]
fn every_protocol_has_an_instrument_to_be_tried_on() {
    assert!(Protocol::ALL.iter().all(|protocol| pairs().any(|(_, spoken)| spoken == *protocol)));
}

/// The station's own line cuts the replies to its driver. That driver's requests then go to a new twin in chunks.
fn without_a_mirror(model: &'static Model, protocol: Protocol, chunks: &[(usize, u64)]) -> TestCaseResult {
    let mut polled = at_work(model, protocol);
    polled.set("line-seed", &chunks[0].0.to_string()).unwrap();
    polled.set("line-pause", &chunks[0].1.max(1).to_string()).unwrap();
    polled.set("line-split", "on").unwrap();
    polled.advance_to(TALK);
    for entry in polled.trace().entries() {
        let is_cut = matches!(&entry.event, Event::Note(note) if note.starts_with("Line fault"));
        prop_assert!(is_cut || entry.trouble().is_none() && !entry.decode().is_error, "{entry:?}");
    }

    let (mut unit, mut chunks) = (at_work(model, protocol), chunks.iter().cycle());
    unit.select_protocol(protocol.name()).unwrap();
    let [requests, replies] = [Direction::ToInstrument, Direction::FromInstrument]
        .map(|direction| frames(polled.trace(), direction));
    prop_assert!(replies.len() >= 4);
    for (request, reply) in requests.iter().zip(&replies) {
        let mut wire = VecDeque::from(request.clone());
        while let Some(&(size, pause)) = chunks.next().filter(|_| !wire.is_empty()) {
            unit.send(take(&mut wire, size));
            wait(&mut unit, pause);
        }
        wait(&mut unit, 60);
        let received = unit.take_received();
        prop_assert_eq!((protocol.glance(&received), received.len()), (protocol.glance(reply), reply.len()));
    }
    Ok(())
}

/// A chunk has 1 to 300 bytes, and comes up to 4 ms after the last.
#[test]
fn driver_twin_and_tap_agree_on_every_frame_under_any_chunking() {
    let chunk = (prop_oneof![Just(1_usize), 1_usize..8, 1_usize..300], 0_u64..5);
    for_all(24, prop::collection::vec(chunk, 1..40), |model, protocol, chunks| {
        if model.why_not_real().is_some() || (model.name, protocol) == ("phase", Protocol::ModbusTcp) {
            return without_a_mirror(model, protocol, &chunks);
        }
        let mut unit = at_work(model, protocol);
        let mut emulator = Emulator::attach(&mut unit, Timing::Faithful);
        let (mut mirror, mut tap) = (Mirror::new(model), Listener::new(Some(model), protocol, usize::MAX));
        mirror.connect(unit.now(), unit.host_port());
        tap.connect(unit.now(), unit.host_port());
        let [mut requests, mut replies] = [(); 2].map(|()| VecDeque::new());
        for &(size, pause) in chunks.iter().cycle() {
            let now = unit.now();
            replies.extend(emulator.take_output(&mut unit));
            let is_idle = requests.is_empty() && replies.is_empty();
            if now > TALK && is_idle {
                break;
            }
            requests.extend(mirror.take_output(now));
            let chunk = take(&mut requests, size);
            tap.receive(now, false, chunk.clone());
            emulator.receive(&mut unit, chunk);
            let chunk = take(&mut replies, size);
            tap.receive(now, false, chunk.clone());
            mirror.receive(now, chunk);
            tap.wait(now);
            wait(&mut unit, if is_idle { 5 } else { pause });
            prop_assert!(now < 10 * TALK, "the line never falls silent");
        }
        for direction in [Direction::ToInstrument, Direction::FromInstrument] {
            let sent = frames(unit.trace(), direction);
            prop_assert!(sent.len() >= 4);
            prop_assert_eq!(&frames(mirror.trace(), direction), &sent);
            prop_assert_eq!(&frames(tap.trace(), direction), &sent);
        }
        for entry in mirror.trace().entries() {
            prop_assert!(
                entry.trouble().is_none() && !entry.decode().is_error,
                "{}",
                mirror.trace().transcript()
            );
        }
        prop_assert!(!mirror.panel(unit.now()).stale);
        Ok(())
    });
}
