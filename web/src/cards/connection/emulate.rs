//! Emulate: the twin answers a real host.

use language::t;
use yew::prelude::*;

use super::ports::Ports;
use super::{LinkState, disconnect_button, in_words};
use crate::browser::serial::{Port, Serial};
use crate::link::{Link, Phase};
use crate::widgets::{Confirm, outcome, setter, setting_to, switch};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) link: Link,
    pub(crate) state: LinkState,
    pub(crate) children: Html,
}

#[component]
pub(crate) fn EmulateStrip(Props { link, state, children }: &Props) -> Html {
    let asking = use_state(|| None::<(Serial, Port)>);
    let (connecting, told) = (link.clone(), link.clone());
    let settings = in_words(state.settings, link.model());
    let (text, controls) = match state.phase {
        _ if Serial::find().is_none() => ("This browser has no Web Serial. Use Chrome, Edge or Firefox on a desktop, or run `scaletwin twin`.".to_owned(), Html::default()),
        _ if !state.settings.protocol.is_serial() => (format!("A page cannot serve {}. Set the twin to a serial protocol, or run `scaletwin twin --tcp`.", state.settings.protocol.title()), Html::default()),
        Phase::Connected => (format!("Answering on {} as {settings}. This goes on in a hidden tab.", state.port_name()), disconnect_button(link, "Disconnect")),
        Phase::Lost => ("Plug the adapter in again. The page finds it by itself.".to_owned(), disconnect_button(link, "Disconnect")),
        phase => (
            format!("The twin answers a real PLC as {settings}. Its own settings change that."),
            html! { <Ports link={link.clone()} action="Connect" busy={phase != Phase::Idle} on_port={setter(&asking).reform(Some)} /> },
        ),
    };
    html! {
        <section class="strip" aria-label={t("Connection")}>
            {state.status()}
            <span class="grow">{t(text)}</span>
            {switch("Adapter echoes", "Only needed for 3964R, or if the PLC's first request is a function 6. Otherwise the echo is noticed", state.echoes, Callback::from(move |echoes| told.change(|connection| connection.echoes = echoes)))}
            {children.clone()}
            {controls}
            {outcome(&state.problem.clone().map(Err))}
            if let Some((serial, port)) = (*asking).clone() {
                <Confirm title="Answer a real PLC?" action="Answer" danger=true on_yes={move |()| connecting.connect(serial.clone(), port.clone(), None)} on_close={setting_to(&asking, None)}>
                    <p>{t("The PLC takes the simulated values for real ones, and may move machinery. No real unit on this line may have the twin's address.")}</p>
                </Confirm>
            }
        </section>
    }
}
