//! Listen: a tapped line, or a capture.

use language::t;
use station::{Capture, MAX_CAPTURE_BYTES};
use wasm_bindgen_futures::spawn_local;
use web_sys::{File, HtmlTextAreaElement};
use yew::prelude::*;

use super::port_form::PortForm;
use super::ports::Ports;
use super::{LinkState, disconnect_button};
use crate::browser::files::read_bytes;
use crate::cards::Line;
use crate::cards::diagnosis::Diagnosis;
use crate::instrument::Instrument;
use crate::link::{Link, Phase};
use crate::widgets::{FileChooser, outcome, setter};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) link: Link,
    pub(crate) state: LinkState,
}

#[component]
pub(crate) fn ListenCard(&Props { instrument, ref link, ref state }: &Props) -> Html {
    let (connecting, second) = (link.clone(), link.clone());
    let busy = state.phase != Phase::Idle;
    html! {
        <section class="card left connection" aria-label={t("Connection")}>
            <div class="bar"><h2>{t("Connection")}</h2>{state.status()}</div>
            <div class="scroll">
                if let Some(obstacle) = state.obstacle(link) {
                    {obstacle}
                } else if state.phase == Phase::Connected {
                    <div class="port"><h3>{t(state.port_name())}</h3>{disconnect_button(link, "Disconnect")}</div>
                    <p>{t(format!("Listening at {} for {}. Nothing is sent.", state.settings.line, state.settings.protocol.title()))}</p>
                    <h4>{t("Second adapter")}</h4>
                    if let Some(port) = &state.ports[1] {
                        <p>{t(format!("Also listening on {}.", port.name()))}</p>
                    } else {
                        <p class="hint">{t("RS-232 and four-wire lines have wires of their own for each direction.")}</p>
                        <Ports link={link.clone()} action="Add" in_use={state.ports[0].clone()} on_port={move |(_, port)| second.also_listen_on(port)} />
                    }
                } else {
                    <h3>{t("Tap a line")}</h3>
                    <p>{t("Wire only the adapter's receiver to the line. The page never sends a byte.")}</p>
                    <PortForm {instrument} link={link.clone()} settings={state.settings} disabled={busy} has_address=false />
                    <Ports link={link.clone()} action="Connect" {busy} on_port={move |(serial, port)| connecting.connect(serial, port, None)} />
                }
                {outcome(&state.problem.clone().map(Err))}
                if !busy { <Captures link={link.clone()} generation={state.generation} /> }
                <Diagnosis line={Line::Real(link.clone())} source={state.generation} />
            </div>
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct CapturesProps {
    link: Link,
    generation: u32,
}

#[component]
fn Captures(props: &CapturesProps) -> Html {
    let (text, problem) = (use_state_eq(String::new), use_state_eq(|| None));
    let link = props.link.clone();
    let show = setter(&problem).reform(move |(name, bytes): (String, Result<Vec<u8>, String>)| {
        let capture =
            bytes.and_then(|bytes| Capture::read(&bytes)).map_err(|problem| format!("{name}: {problem}."));
        capture
            .map(|capture| link.change(|connection| connection.show_capture(Some((name, capture)))))
            .err()
            .map(Err)
    });
    let pasted = (*text).clone();
    let on_decode = show.reform(move |_| ("Pasted text".to_owned(), Ok(pasted.clone().into_bytes())));
    let on_file = move |file: File| {
        let show = show.clone();
        spawn_local(async move { show.emit((file.name(), read_bytes(&file, MAX_CAPTURE_BYTES).await)) });
    };
    let link = props.link.clone();
    let opened = props.link.read().opened.as_ref().map(|opened| {
        let protocol = opened.trace.entries().next().map_or("", |entry| entry.protocol().title());
        Ok(format!("{}, read as {protocol}. {}", opened.name, opened.capture.remarks.join(" ")))
    });
    html! {
        <>
            <h3 class="or">{t("Or read a capture")}</h3>
            <textarea
                aria-label={t("Hex bytes")}
                placeholder={t("Paste hex from a terminal program:\n01 03 00 5E 00 02 A5 D9")}
                spellcheck="false"
                autocapitalize="off"
                wrap="off"
                oninput={setter(&text).reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value())}
            />
            <div class="buttons start">
                <button disabled={text.trim().is_empty()} onclick={on_decode}>{t("Decode")}</button>
                <FileChooser label="Open a capture…" {on_file} />
                if opened.is_some() { <button onclick={move |_| link.change(|connection| connection.show_capture(None))}>{t("Close it")}</button> }
            </div>
            {outcome(&(*problem).clone().or(opened))}
        </>
    }
}
