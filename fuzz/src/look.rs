//! What the page does with a station or a trace, once an input has been taken.

use std::hint::black_box;
use std::time::Duration;

use station::{Format, Model, Selection, Show, Station, Trace};

pub(crate) fn wait(station: &mut Station, milliseconds: u64) {
    station.advance_to(station.now() + Duration::from_millis(milliseconds));
}

/// It can be drawn, and what it stores opens again.
pub(crate) fn at_station(station: &Station) {
    black_box((station.panel(), station.registers(), station.paper(), station.plc()));
    if let Err(error) = Station::from_memory(station.model(), &station.save_memory()) {
        panic!("its own memory does not open: {error}");
    }
}

pub(crate) fn at_trace(trace: &Trace) {
    let selection = Selection::new(Show::All, "");
    for format in [Format::Fields, Format::Csv, Format::Pcapng { start: Duration::ZERO }] {
        black_box(trace.export(format, &selection, None)).ok();
    }
    black_box(trace.diagnose());
}

/// The input's first line names the instrument. A name keeps its meaning when instruments are added.
pub(crate) fn model_and_rest(data: &[u8]) -> Option<(&'static Model, &[u8])> {
    let end = data.iter().position(|byte| *byte == b'\n')?;
    Some((Model::find(str::from_utf8(&data[..end]).ok()?).ok()?, &data[end + 1..]))
}

pub(crate) fn for_model(model: &Model, rest: impl AsRef<[u8]>) -> Vec<u8> {
    [model.name.as_bytes(), b"\n", rest.as_ref()].concat()
}
