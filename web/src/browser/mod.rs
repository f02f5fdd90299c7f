//! The browser's own services.

pub(crate) mod files;
pub(crate) mod metronome;
pub(crate) mod serial;
pub(crate) mod storage;

use std::time::Duration;

use wasm_bindgen::{JsCast, JsValue};

pub(crate) fn window() -> web_sys::Window {
    web_sys::window().expect("a page has a window")
}

pub(crate) fn document() -> web_sys::Document {
    window().document().expect("a window has a document")
}

/// Since the page was loaded. It never goes back.
pub(crate) fn clock() -> Duration {
    Duration::from_secs_f64(window().performance().map_or(0.0, |performance| performance.now()) / 1000.0)
}

/// A thrown error, in words.
pub(crate) fn describe(error: &JsValue) -> String {
    error.dyn_ref::<js_sys::Error>().map_or_else(|| format!("{error:?}"), |error| error.message().into())
}
