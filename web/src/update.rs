//! Offering a new version that the browser has fetched.

use gloo_events::EventListener;
use js_sys::{Function, Reflect};
use language::t;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::browser::window;

#[component]
pub(crate) fn UpdateNotice() -> Html {
    let update = use_force_update();
    use_effect_with((), move |()| {
        let listener = EventListener::new(&window(), "scaletwin-update", move |_| update.force_update());
        move || drop(listener)
    });
    let take = Reflect::get(&window(), &"scaletwinUpdate".into())
        .ok()
        .and_then(|take| take.dyn_into::<Function>().ok());
    html! {
        if let Some(take) = take {
            <aside class="notice update" aria-label={t("Update")}>
                <p role="status">{t("A new version is ready. Reloading keeps your settings and your progress.")}</p>
                <button onclick={move |_| drop(take.call0(&window()))}>{t("Reload")}</button>
            </aside>
        }
    }
}
