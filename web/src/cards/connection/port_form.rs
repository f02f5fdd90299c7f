//! The settings that a real unit is reached with.

use language::t;
use protocols::profibus::ADAPTER_RATES;
use protocols::{HostPort, LineSettings, Parity, Protocol};
use yew::prelude::*;

use crate::instrument::Instrument;
use crate::link::Link;
use crate::widgets::Select;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) instrument: &'static Instrument,
    pub(super) link: Link,
    pub(super) settings: HostPort,
    pub(super) disabled: bool,
    #[prop_or(true)]
    pub(super) has_protocol: bool,
    #[prop_or(true)]
    pub(super) has_address: bool,
}

#[component]
pub(super) fn PortForm(props: &Props) -> Html {
    let (port, line) = (props.settings, props.settings.line);
    let protocols = use_memo(props.instrument, |instrument| {
        instrument
            .model
            .protocols()
            .iter()
            .copied()
            .filter(|protocol| protocol.is_serial())
            .collect::<Vec<_>>()
    });
    // Each option is the whole of the settings, with one part changed.
    let choice = |label: &'static str, options: Vec<(String, HostPort)>| {
        let value = options
            .iter()
            .find(|(_, option)| *option == port)
            .map(|(text, _)| text.clone())
            .unwrap_or_default();
        let texts: Vec<_> = options.iter().map(|(text, _)| (text.clone(), text.clone())).collect();
        let link = props.link.clone();
        let on_choose = move |chosen: String| {
            if let Some((_, option)) = options.iter().find(|(text, _)| *text == chosen) {
                link.change(|connection| connection.settings = *option);
            }
        };
        html! {
            <label class="field">
                <span class="name">{t(label)}</span>
                <Select {label} options={texts} {value} {on_choose} disabled={props.disabled} />
            </label>
        }
    };
    let formats = [8, 7]
        .into_iter()
        .flat_map(|data_bits| [Parity::None, Parity::Even, Parity::Odd].map(|parity| (data_bits, parity)));
    let formats = formats.flat_map(|(data_bits, parity)| {
        [1, 2].map(|stop_bits| LineSettings { data_bits, parity, stop_bits, ..line })
    });
    let format = |line: LineSettings| {
        (line.to_string().rsplit(' ').next().unwrap_or_default().to_owned(), HostPort { line, ..port })
    };
    let baud = |&baud: &u32| (baud.to_string(), HostPort { line: LineSettings { baud, ..line }, ..port });
    let is_bus = |protocol| protocol == Protocol::ProfibusDp;
    // PROFIBUS has a format and addresses of its own.
    let usual = use_memo(props.instrument, |instrument| {
        [instrument.model.host_port(), instrument.model.host_port_for(Protocol::ProfibusDp)]
    });
    let with_protocol = |protocol| HostPort {
        protocol,
        ..if is_bus(protocol) == is_bus(port.protocol) { port } else { usual[usize::from(is_bus(protocol))] }
    };
    let (rates, last_address) = if is_bus(port.protocol) {
        (&ADAPTER_RATES[..], port.protocol.last_address())
    } else {
        (props.instrument.model.baud_rates, 255)
    };
    html! {
        <div class="port-form">
            if props.has_protocol && protocols.len() > 1 {
                {choice("Protocol", protocols.iter().map(|&protocol| (protocol.title().to_owned(), with_protocol(protocol))).collect())}
            }
            if props.has_address && props.instrument.model.has_addresses(port.protocol) {
                {choice("Address", (1..=last_address).map(|address| (address.to_string(), HostPort { address, ..port })).collect())}
            }
            {choice("Baud rate", rates.iter().map(baud).collect())}
            if props.instrument.model.has_line_formats && !is_bus(port.protocol) { {choice("Format", formats.map(format).collect())} }
        </div>
    }
}
