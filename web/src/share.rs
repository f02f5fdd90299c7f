//! Making a link of what is on the page.

use language::t;
use training::Situation;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::browser::window;
use crate::twin::Twin;
use crate::widgets::{Dialog, outcome, sentence};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) twin: Twin,
    pub(crate) on_close: Callback<()>,
}

#[component]
pub(crate) fn ShareDialog(props: &Props) -> Html {
    let copied = use_state_eq(|| None);
    let link = use_memo((), |()| {
        let simulation = props.twin.read();
        let (fragment, is_exact) = Situation::fragment(
            &simulation.station,
            simulation.course(),
            simulation.speed,
            !simulation.is_running(),
        )?;
        let address = window().location().href().unwrap_or_default();
        Ok::<_, String>((
            format!("{}#share/{fragment}", address.split('#').next().unwrap_or_default()),
            is_exact,
        ))
    });
    let copy = |text: String| {
        let copied = copied.clone();
        move |_| {
            let (copied, text) = (copied.clone(), text.clone());
            spawn_local(async move {
                let is_copied = window().is_secure_context()
                    && JsFuture::from(window().navigator().clipboard().write_text(&text)).await.is_ok();
                copied.set(Some(if is_copied {
                    Ok("Copied.".to_owned())
                } else {
                    Err("Select the link, and copy it yourself.".to_owned())
                }));
            });
        }
    };
    html! {
        <Dialog title="Share this situation" on_close={props.on_close.reform(drop)}>
            {match &*link {
                Ok((text, is_exact)) => html! {
                    <>
                        if *is_exact {
                            <p>{t("The link holds the instrument, the plant and all that has happened. It goes through no server.")}</p>
                        } else {
                            <p>{t("This station's past is too long for a link, or not known. The link holds the settings, the loads and the faults, as after a power failure.")}</p>
                        }
                        <input class="link" type="text" readonly=true aria-label={t("Link")} value={text.clone()} onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
                        <p class="hint">{t("Access codes and passwords are in it too.")}</p>
                        if !text.starts_with("http") { <p class="hint">{t("It points at this file. Others put what follows the # behind their own copy's address.")}</p> }
                    </>
                },
                Err(problem) => outcome(&Some(Err(sentence(problem)))),
            }}
            {outcome(&copied)}
            <div class="buttons">
                <button onclick={props.on_close.reform(drop)}>{t("Close")}</button>
                if let Ok((text, _)) = &*link { <button class="primary" onclick={copy(text.clone())}>{t("Copy the link")}</button> }
            </div>
        </Dialog>
    }
}
