//! Opening and saving text files.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use station::{MAX_FILE_BYTES, decode_text};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, HtmlAnchorElement, Url};

use super::{describe, document};

/// Long enough for any browser to have begun the download.
const LINK_LIFE_MS: u32 = 60_000;

pub(crate) async fn read_text(file: &File) -> Result<String, String> {
    let read = async {
        let start = file.slice_with_f64_and_f64(0.0, MAX_FILE_BYTES as f64 + 1.0)?;
        JsFuture::from(start.array_buffer()).await
    };
    let bytes = Uint8Array::new(&read.await.map_err(|error| describe(&error))?).to_vec();
    decode_text(&bytes).map_err(|error| error.to_string())
}

pub(crate) fn save_text(name: &str, text: &str) {
    let save = || -> Result<(), JsValue> {
        let url = Url::create_object_url_with_blob(&Blob::new_with_str_sequence(&Array::of1(&text.into()))?)?;
        let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        Timeout::new(LINK_LIFE_MS, move || drop(Url::revoke_object_url(&url))).forget();
        Ok(())
    };
    if let Err(error) = save() {
        let _ =
            super::window().alert_with_message(&format!("{name} could not be saved: {}", describe(&error)));
    }
}
