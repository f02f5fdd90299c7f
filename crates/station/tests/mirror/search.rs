//! Finding a unit, over a wire that garbles what is sent with the wrong settings.

use std::time::Duration;

use protocols::{Direction, HostPort, LineSettings, Protocol};
use scaletwin_station::{Event, Mirror, Model, Script, Search, Station};

use crate::clean;
use crate::uart::{bytes_of, carry};

const STEP: Duration = Duration::from_millis(10);
/// Closing a port and opening it again.
const REOPENING: Duration = Duration::from_millis(100);

struct Hunt {
    unit: Station,
    mirror: Mirror,
    open: Option<LineSettings>,
    echoes: bool,
    sent: Vec<(LineSettings, Vec<u8>)>,
}

impl Hunt {
    fn new(page: &str, unit: &str, statements: &str, keep_line: bool) -> Self {
        let (page, model) = (Model::find(page).unwrap(), Model::find(unit).unwrap());
        let (mut unit, mut mirror) = (Station::new(model), Mirror::new(page));
        let script = format!("protocol {}\n{statements}", model.host_port().protocol.name());
        Script::parse_for(&script, model).unwrap().run(&mut unit).unwrap();
        mirror.set_trace_capacity(1_000_000);
        mirror.begin_search(unit.now(), page.host_port(), keep_line);
        Self { unit, mirror, open: None, echoes: false, sent: Vec::new() }
    }

    fn step(&mut self) {
        if let Some(port) = self.mirror.wanted_port().filter(|port| Some(port.line) != self.open) {
            self.mirror.disconnect(self.unit.now());
            self.unit.advance_to(self.unit.now() + REOPENING);
            self.mirror.connect(self.unit.now(), port);
            self.open = Some(port.line);
        }
        let (now, own, theirs) = (self.unit.now(), self.open.unwrap(), self.unit.host_port().line);
        self.mirror.receive(now, carry(&self.unit.take_received(), theirs, own, true));
        let bytes = self.mirror.take_output(now);
        self.unit.send(carry(&bytes, own, theirs, true));
        if self.echoes {
            self.mirror.receive(now, clean(bytes.clone()));
        }
        self.sent.extend((!bytes.is_empty()).then_some((own, bytes)));
        self.unit.advance_to(now + STEP);
    }

    /// With the seconds that it has taken.
    fn run(&mut self) -> (Search, u64) {
        let start = self.unit.now();
        while self.mirror.wanted_port().is_some() {
            self.step();
        }
        (self.mirror.search().unwrap(), (self.unit.now() - start).as_secs())
    }

    fn expected(&self) -> Search {
        Search::Found(self.unit.host_port(), Some(self.unit.model()))
    }
}

#[test]
fn a_unit_on_factory_settings_is_found_within_10_s_from_any_page() {
    for page in Model::all() {
        for unit in Model::all().iter().filter(|unit| unit.why_not_real().is_none()) {
            let mut hunt = Hunt::new(page.name, unit.name, "", false);
            let (found, seconds) = hunt.run();
            assert_eq!(found, hunt.expected(), "from {}", page.name);
            assert!(seconds < 10, "{} from {}: {seconds} s", unit.name, page.name);
        }
    }
}

#[test]
fn unusual_settings_are_found_with_or_without_echo_and_the_mirror_goes_on() {
    for (model, statements) in [
        ("pr5211", "set baud-rate 1200"),
        ("pr5211", "send \"\\nR\\r\""),
        ("microtech", "protocol df1\nset address1 7"),
        ("microtech", "protocol pc-master\nset address1 3\nset baud1 4800"),
        ("microtech", "protocol 3964r\nset parity1 even\nset baud1 19200"),
        ("microtech", "set address1 247"),
        ("phase", "set address 13\nset baud 9600\nset parity even"),
        ("phase", "protocol 3964r"),
        ("disomat", "set address 5\nset baud 19200"),
        ("disomat", "protocol ddp8785\nset parity none"),
        ("disomat", "protocol minproz\nset address 5"),
        ("disomat", "protocol 3964r\nset address 5"),
        ("disomat", "protocol s5\nset address 5"),
        ("disomat", "protocol ascii-modbus"),
        ("disomat", "protocol modbus-rtu\nset variant disobox\nset swapping little\nset address 3"),
    ] {
        for echoes in [false, true] {
            let mut hunt = Hunt { echoes, ..Hunt::new(model, model, statements, false) };
            let (found, seconds) = hunt.run();
            let Search::Found(port, _) = found else { panic!("{statements}: {found:?}") };
            let same_address = HostPort { address: hunt.unit.host_port().address, ..port };
            assert_eq!(
                Search::Found(
                    if hunt.unit.model().has_addresses(port.protocol) { port } else { same_address },
                    Some(hunt.unit.model())
                ),
                hunt.expected()
            );
            assert_eq!(found, Search::Found(port, Some(hunt.unit.model())), "{statements}");
            assert!(seconds < 180, "{statements}: {seconds} s");
            (0..800).for_each(|_| hunt.step());
            assert!(!hunt.mirror.panel(hunt.unit.now()).stale, "{statements}, echo {echoes}");
        }
    }
}

#[test]
fn it_sends_nothing_on_a_line_where_another_host_talks() {
    let mut hunt = Hunt::new("microtech", "microtech", "", false);
    hunt.step();
    hunt.mirror.receive(hunt.unit.now(), clean(vec![0x01, 0x03, 0x00, 0x00, 0x00, 0x02, 0xC4, 0x0B]));
    assert_eq!(hunt.run().0, Search::LineBusy);
    assert_eq!(hunt.sent, []);
}

#[test]
fn a_search_cannot_be_armed_and_a_cancelled_one_is_silent() {
    let mut hunt = Hunt::new("microtech", "microtech", "set address1 99", false);
    (0..300).for_each(|_| hunt.step());
    assert!(matches!(hunt.mirror.search(), Some(Search::Trying { tried: 3.., share: 0.01..1.0, .. })));
    hunt.mirror.set_armed(true);
    assert!(!hunt.mirror.is_armed() && hunt.mirror.send(&hunt.sent[0].1).is_err());
    hunt.mirror.end_search(hunt.unit.now());
    hunt.sent.clear();
    (0..300).for_each(|_| hunt.step());
    assert_eq!(hunt.sent, []);
}

/// The probes of one line are those of every line, so they are replayed at each ratio of baud rates.
#[test]
fn no_probe_is_a_write_or_a_key_in_any_protocol_at_any_baud_rate() {
    for model in Model::all().iter().filter(|model| model.why_not_real().is_none()) {
        let mut hunt = Hunt::new(model.name, "pr5211", "fault power-failure on", true);
        assert_eq!(hunt.run().0, Search::NotFound);
        let protocols = model.protocols().iter().filter(|protocol| protocol.is_serial());
        assert!(
            hunt.sent.len()
                >= protocols
                    .map(|protocol| if model.has_addresses(*protocol) {
                        protocol.last_address().into()
                    } else {
                        1
                    })
                    .sum(),
            "none is left out"
        );

        let in_trace = hunt.mirror.trace().entries().filter_map(|entry| match &entry.event {
            Event::Frame(Direction::ToInstrument, bytes) => Some(bytes.clone()),
            _ => None,
        });
        assert_eq!(
            in_trace.flatten().collect::<Vec<u8>>(),
            hunt.sent.iter().flat_map(|(_, bytes)| bytes.clone()).collect::<Vec<u8>>()
        );

        for baud in [2400, 4800, 9600, 19200, 38400] {
            let heard: Vec<u8> = hunt
                .sent
                .iter()
                .flat_map(|(_, bytes)| {
                    bytes_of(&carry(bytes, LineSettings::new_8n1(9600), LineSettings::new_8n1(baud), false))
                })
                .collect();
            assert_eq!(Protocol::that_writes(&heard), None, "{} at {baud}", model.name);
        }
    }
}

#[test]
fn a_read_that_hides_another_protocol_s_write_needs_arming() {
    let model = Model::find("microtech").unwrap();
    let mut mirror = Mirror::new(model);
    mirror.connect(Duration::ZERO, model.host_port());
    let span = protocols::Span { file: 0, start: 0x0A5A, words: 0x0D01 };
    let refusal = mirror.send(&Protocol::ModbusRtu.spell(1, &protocols::Request::Read(span))).unwrap_err();
    assert!(refusal.reason.contains("speaks SMA"), "{refusal}");
}
