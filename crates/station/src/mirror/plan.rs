//! The settings to try in a search, most likely first.

use protocols::{HostPort, LineSettings, Parity, Protocol, profibus};

use crate::Model;

/// Installers like these.
const ROUND_ADDRESSES: [u8; 9] = [10, 11, 16, 20, 32, 50, 100, 247, 255];

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) model: &'static Model,
    pub(super) port: HostPort,
    /// How likely it is, beside the others. It is a guess, and only orders the search.
    pub(super) weight: f64,
}

/// `from` comes first. Other instruments are only looked for on their factory settings.
pub(super) fn plan(model: &'static Model, from: HostPort, keep_line: bool) -> Vec<Candidate> {
    let factory = model.host_port();
    let bauds = model.baud_rates.iter().map(|&baud| match baud {
        _ if baud == factory.line.baud || baud == from.line.baud => (baud, 1.0),
        9600 | 19200 => (baud, 0.25),
        _ => (baud, f64::from(baud.min(9600)) / 9600.0 / 4.0),
    });
    let parities = [(Parity::None, 1.0), (Parity::Even, 0.25), (Parity::Odd, 0.05)].map(
        |(parity, weight)| match factory.line.parity {
            own if own == parity => (parity, 1.0),
            _ => (parity, f64::min(weight, 0.5)),
        },
    );
    let parities = &parities[..if model.has_line_formats { 3 } else { 1 }];
    let lines = bauds.flat_map(|(baud, of_baud)| {
        parities.iter().map(move |&(parity, of_parity)| {
            (LineSettings { parity, ..LineSettings::new_8n1(baud) }, of_baud * of_parity)
        })
    });
    let lines: Vec<(LineSettings, f64)> = if keep_line { vec![(from.line, 1.0)] } else { lines.collect() };

    let is_probed = |protocol: &Protocol| protocol.is_serial() && protocol.why_not_real().is_none();
    let mut candidates = vec![Candidate { model, port: from, weight: 2.0 }];
    let others = Model::all().iter().filter(|other| **other != model);
    candidates.extend(others.map(|&model| Candidate { model, port: model.host_port(), weight: 0.9 }));
    candidates.retain(|candidate| {
        is_probed(&candidate.port.protocol) && (!keep_line || candidate.port.line == from.line)
    });
    for &protocol in model.protocols().iter().filter(|protocol| is_probed(protocol)) {
        let of_protocol = if protocol == factory.protocol { 1.0 } else { 0.4 };
        let is_dp = protocol == Protocol::ProfibusDp;
        let of_dp = profibus::ADAPTER_RATES.map(|baud| (profibus::port(baud, 0).line, 0.5));
        let lines = if is_dp && !keep_line { &of_dp[..] } else { &lines[..] };
        let given = if is_dp && from.protocol != protocol {
            model.host_port_for(protocol).address
        } else {
            from.address
        };
        for (address, of_address) in addresses(model, protocol, given) {
            candidates.extend(lines.iter().map(|&(line, of_line)| Candidate {
                model,
                port: HostPort { protocol, line, address },
                weight: of_protocol * of_address * of_line,
            }));
        }
    }
    let Some(&first) = candidates.first() else { return candidates };
    candidates.retain(|candidate| candidate.port != first.port);
    candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    candidates.insert(0, first);
    candidates
}

fn addresses(model: &Model, protocol: Protocol, given: u8) -> Vec<(u8, f64)> {
    let weight = |address: u8| match address {
        _ if address == given => 1.0,
        _ if ROUND_ADDRESSES.contains(&address) => (1.0 / f64::from(address)).max(1.0 / 16.0),
        _ => 1.0 / f64::from(address),
    };
    if model.has_addresses(protocol) {
        (1..=protocol.last_address()).map(|address| (address, weight(address))).collect()
    } else {
        vec![(given, 1.0)]
    }
}
