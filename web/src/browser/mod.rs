//! The browser's own services.

pub(crate) mod files;
pub(crate) mod metronome;
pub(crate) mod serial;
pub(crate) mod storage;

use std::time::Duration;

use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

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

/// A file of the site. The page that is one file has them inside.
pub(crate) async fn asset(name: &str) -> Option<String> {
    if let Some(element) = document().get_element_by_id(name) {
        return element.text_content();
    }
    let response: web_sys::Response =
        JsFuture::from(window().fetch_with_str(name)).await.ok()?.unchecked_into();
    JsFuture::from(Some(response).filter(web_sys::Response::ok)?.text().ok()?).await.ok()?.as_string()
}

/// `2026-01-31 14:05`
pub(crate) fn local_time() -> String {
    let now = js_sys::Date::new_0();
    format!(
        "{}-{:02}-{:02} {:02}:{:02}",
        now.get_full_year(),
        now.get_month() + 1,
        now.get_date(),
        now.get_hours(),
        now.get_minutes()
    )
}

/// The trend draws itself again.
pub(crate) fn announce_resize() {
    let _ = web_sys::Event::new("resize").and_then(|event| window().dispatch_event(&event));
}
