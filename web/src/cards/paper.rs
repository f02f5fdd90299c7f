//! What the printer has printed.

use language::t;
use yew::prelude::*;

use crate::browser::files::save_text;
use crate::twin::Twin;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) twin: Twin,
    /// It changes whenever the paper does.
    pub(crate) characters: u64,
    pub(crate) lost: u64,
    /// How to get something printed.
    pub(crate) how: &'static str,
}

#[component]
pub(crate) fn Paper(props: &Props) -> Html {
    let text = props.twin.read().station.paper().unwrap_or_default();
    let saved = text.clone();
    let can_tear = props.twin.read().station.specs().iter().any(|spec| spec.name == "tear-off");
    html! {
        <>
            <div class="roll" role="log" aria-label={t("Paper")} tabindex="0">
                <div>
                    for page in text.split('\x0C').filter(|page| !page.is_empty()) { <pre>{page}</pre> }
                </div>
                if text.is_empty() { <p class="empty">{t(props.how)}</p> }
            </div>
            <div class="buttons">
                if props.lost > 0 { <span class="first bad">{t(format!("The printer has missed {} characters.", props.lost))}</span> }
                <button disabled={text.is_empty()} onclick={move |_| save_text("paper.txt", &saved)}>{t("Save the paper")}</button>
                if can_tear { <button onclick={props.twin.keys().reform(|_| "tear-off")}>{t("Tear off")}</button> }
            </div>
        </>
    }
}
