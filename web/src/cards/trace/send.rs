//! A telegram, sent by hand.

use language::t;
use protocols::{HostPort, spell};
use station::{Model, parse_telegram};
use yew::prelude::*;

use crate::cards::Line;
use crate::widgets::{Select, outcome, sentence, setter, typed};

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
    let onsubmit = {
        let (line, on_sent, text, result) =
            (props.line.clone(), props.on_sent.clone(), text.clone(), result.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            let sent = parse_telegram(&text)
                .and_then(|symbols| line.send(symbols).map_err(|refusal| refusal.reason));
            if sent.is_ok() {
                on_sent.emit(());
            }
            result.set(sent.err().map(|problem| Err(format!("Not sent. {}", sentence(&problem)))));
        }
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
        </>
    }
}
