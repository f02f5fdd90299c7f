//! The PC's keyboard on the keypad.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::browser::document;

pub(super) const DIGITS: [&str; 10] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
const OTHERS: [(&str, &str); 15] = [
    (".", "."),
    (",", "."),
    ("backspace", "clear"),
    ("delete", "clear"),
    ("arrowup", "up"),
    ("arrowdown", "down"),
    ("f1", "f1"),
    ("f2", "f2"),
    ("f3", "f3"),
    ("m", "menu"),
    ("r", "run"),
    ("t", "total"),
    ("p", "print"),
    ("s", "start"),
    ("x", "stop"),
];
/// Controls that have their own use for keys.
const TAKES_KEYS: &str = "input, select, textarea, dialog, [role=listbox], [role=log]";

/// Listens for as long as `face` is in view. `enter` is the soft key that is labelled ENTER now, if one is.
#[hook]
pub(super) fn use_pc_keys(
    face: &NodeRef,
    enter: Option<&'static str>,
    on_key: Option<Callback<&'static str>>,
) {
    use_effect_with((face.clone(), enter, on_key), |(face, enter, on_key)| {
        let (face, enter, on_key) = (face.clone(), *enter, on_key.clone());
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let (Some(event), Some(on_key)) = (event.dyn_ref::<KeyboardEvent>(), &on_key) else { return };
            let is_in = |selector| {
                event
                    .target_dyn_into::<Element>()
                    .is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
            };
            let in_view = face.cast::<HtmlElement>().is_some_and(|face| face.offset_parent().is_some());
            let pressed = event.key().to_lowercase();
            let key = match pressed.as_str() {
                _ if !in_view
                    || event.ctrl_key()
                    || event.alt_key()
                    || event.meta_key()
                    || event.repeat()
                    || is_in(TAKES_KEYS) =>
                {
                    None
                }
                "enter" => enter.filter(|_| !is_in("button, a, summary")),
                _ => DIGITS
                    .map(|digit| (digit, digit))
                    .into_iter()
                    .chain(OTHERS)
                    .find(|(name, _)| *name == pressed)
                    .map(|(_, key)| key),
            };
            if let Some(key) = key {
                event.prevent_default();
                on_key.emit(key);
            }
        });
        move || drop(listener)
    });
}
