//! The PC's keyboard on a front panel.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::browser::document;

/// Controls that have their own use for keys.
const TAKES_KEYS: &str = "input, select, textarea, dialog, [role=listbox], [role=log]";

/// Listens for as long as `face` is in view. `on_key` gets the key's name, and says whether it has used it.
#[hook]
pub(crate) fn use_pc_keys(face: &NodeRef, on_key: Option<Callback<String, bool>>) {
    use_effect_with((face.clone(), on_key), |(face, on_key)| {
        let (face, on_key) = (face.clone(), on_key.clone());
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let (Some(event), Some(on_key)) = (event.dyn_ref::<KeyboardEvent>(), &on_key) else { return };
            let is_in = |selector| {
                event
                    .target_dyn_into::<Element>()
                    .is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
            };
            let in_view = face.cast::<HtmlElement>().is_some_and(|face| face.offset_parent().is_some());
            let is_plain = !(event.ctrl_key() || event.alt_key() || event.meta_key() || event.repeat());
            let is_taken =
                is_in(TAKES_KEYS) || (["Enter", " "].contains(&&*event.key()) && is_in("button, a, summary"));
            if in_view && is_plain && !is_taken && on_key.emit(event.key()) {
                event.prevent_default();
            }
        });
        move || drop(listener)
    });
}

/// For a key's `onmousedown`. A click leaves the focus on the panel, so that Enter does not press the same key again.
pub(crate) fn keep_focus(face: &NodeRef) -> Callback<MouseEvent> {
    let face = face.clone();
    Callback::from(move |event: MouseEvent| {
        event.prevent_default();
        face.cast::<HtmlElement>().iter().for_each(|face| drop(face.focus()));
    })
}
