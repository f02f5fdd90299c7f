//! A telegram, sent by hand.

use language::t;
use protocols::{HostPort, spell};
use station::{Model, parse_telegram};
use yew::prelude::*;

use crate::cards::Line;
use crate::widgets::{Confirm, Select, outcome, sentence, setter, setting_to, typed};

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) model: &'static Model,
    pub(super) port: HostPort,
    pub(super) line: Line,
    pub(super) on_sent: Callback<()>,
}

#[component]
pub(super) fn SendLine(props: &Props) -> Html {
    let samples = use_memo((props.model, props.port), |(model, port)| {
        let samples =
            model.samples(*port).into_iter().map(|(meaning, bytes)| (spell(&bytes), meaning.to_owned()));
        samples.chain([(String::new(), "Your own telegram".to_owned())]).collect::<Vec<_>>()
    });
    let text = use_state_eq(|| samples[0].0.clone());
    let result = use_state_eq(|| None);
    let asking = use_state_eq(|| false);
    let send = {
        let (line, on_sent, text, result) =
            (props.line.clone(), props.on_sent.clone(), text.clone(), result.clone());
        Callback::from(move |()| {
            let sent = parse_telegram(&text)
                .and_then(|symbols| line.send(symbols).map_err(|refusal| refusal.reason));
            if sent.is_ok() {
                on_sent.emit(());
            }
            result.set(sent.err().map(|problem| Err(format!("Not sent. {}", sentence(&problem)))));
        })
    };
    let must_ask = {
        let (line, text) = (props.line.clone(), text.clone());
        move || parse_telegram(&text).is_ok_and(|symbols| line.must_ask(&symbols))
    };
    let (at_once, ask) = (send.clone(), asking.setter());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if must_ask() { ask.set(true) } else { at_once.emit(()) }
    };
    let sample = samples.iter().find(|(sample, _)| *sample == *text).map(|(sample, _)| sample.clone());
    html! {
        <>
            <form class="send" {onsubmit}>
                <Select label="Command" options={(*samples).clone()} value={sample.unwrap_or_default()} on_choose={setter(&text)} />
                <input
                    type="text"
                    aria-label={t("Telegram")}
                    placeholder={t("Hex bytes, or text in quotes")}
                    autocomplete="off"
                    autocapitalize="off"
                    spellcheck="false"
                    value={(*text).clone()}
                    oninput={setter(&text).reform(|event: InputEvent| typed(&event))}
                />
                <button title={t("Sending pauses the polling, so that the reply stays in view")}>{t("Send")}</button>
            </form>
            {outcome(&result)}
            if *asking {
                <Confirm title="Write to the real unit?" action="Write it" danger=true on_yes={send} on_close={setting_to(&asking, false)}>
                    <p>{t("This telegram may start a dosing or acknowledge an event. Make sure that nobody is in danger.")}</p>
                </Confirm>
            }
        </>
    }
}
