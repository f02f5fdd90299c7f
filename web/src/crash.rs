//! Handing a panic to `crash.js`, which still works when the WASM does not.

use js_sys::{Function, Reflect};
use wasm_bindgen::JsCast;

use crate::browser::{storage, window};

pub(crate) fn report_panics() {
    yew::set_custom_panic_hook(Box::new(|panic| {
        storage::seal();
        let report =
            Reflect::get(&window(), &"scaletwinCrashed".into()).and_then(JsCast::dyn_into::<Function>);
        let _ = report.and_then(|report| report.call1(&window(), &panic.to_string().into()));
    }));
}
