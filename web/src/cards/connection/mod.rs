//! The port in its three roles, and what they share.

mod copy;
mod emulate;
mod listen;
mod mirror;
mod port_form;
mod ports;
mod search;

use language::t;
use protocols::HostPort;
use station::Model;
use station::Search;
use yew::prelude::*;

pub(crate) use self::emulate::EmulateStrip;
pub(crate) use self::listen::ListenCard;
pub(crate) use self::mirror::MirrorCard;
use crate::browser::serial::{Port, Serial};
use crate::link::{Connection, Link, Phase};

/// All that the cards draw of a connection.
#[derive(Clone, PartialEq)]
pub(crate) struct LinkState {
    phase: Phase,
    settings: HostPort,
    ports: [Option<Port>; 2],
    armed: bool,
    echoes: bool,
    search: Option<Search>,
    generation: u32,
    problem: Option<String>,
}

impl LinkState {
    pub(crate) fn of(connection: &Connection) -> Self {
        Self {
            phase: connection.phase,
            settings: connection.wanted(),
            ports: connection.ports.clone(),
            armed: connection.mirror.is_armed(),
            echoes: connection.echoes,
            search: connection.mirror.search(),
            generation: connection.generation,
            problem: connection.problem.clone(),
        }
    }

    fn status(&self) -> Html {
        let (text, class) = match self.phase {
            Phase::Idle => ("Not connected", ""),
            Phase::Opening => ("Opening the port", ""),
            Phase::Connected => ("Connected", "good"),
            Phase::Lost => ("Port lost", "bad"),
            Phase::Closing => ("Closing the port", ""),
        };
        html! { <span class={classes!("aside", class)} role="status">{t(text)}</span> }
    }

    fn port_name(&self) -> String {
        self.ports[0].as_ref().map(Port::name).unwrap_or_default()
    }

    /// What a card says in place of its own, if anything.
    fn obstacle(&self, link: &Link) -> Option<Html> {
        if Serial::find().is_none() {
            return Some(html! {
                <>
                    <h3>{t("This browser cannot reach serial ports")}</h3>
                    <p>{t("That needs Web Serial. Chrome and Edge on a desktop have it, and so has Firefox from version 151. The page also has to come over HTTPS, or from this computer.")}</p>
                    <p>{t("Everything else works here as it is.")}</p>
                </>
            });
        }
        (self.phase == Phase::Lost).then(|| html! {
            <>
                <h3>{t("The port is gone")}</h3>
                <p>{t("Plug the adapter in again. The page finds it by itself, and connects with writing disarmed.")}</p>
                <div class="buttons start">{disconnect_button(link, "Disconnect")}</div>
            </>
        })
    }
}

fn disconnect_button(link: &Link, label: &'static str) -> Html {
    let link = link.clone();
    html! { <button onclick={move |_| link.disconnect()}>{t(label)}</button> }
}

/// `Modbus RTU, address 1, 9600 8N1`
fn in_words(port: HostPort, model: &Model) -> String {
    let address = if model.has_addresses(port.protocol) {
        format!(", {}", t(format!("address {}", port.address)))
    } else {
        String::new()
    };
    format!("{}{address}, {}", port.protocol.title(), port.line)
}
