//! Opening and saving files.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use station::{MAX_FILE_BYTES, decode_text};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, HtmlAnchorElement, Url};

use super::{describe, document};

/// Long enough for any browser to have begun the download.
const LINK_LIFE_MS: u32 = 60_000;

/// At most one byte more than `most`, so that the caller can say that it is too large.
pub(crate) async fn read_bytes(file: &File, most: usize) -> Result<Vec<u8>, String> {
    let read =
        async { JsFuture::from(file.slice_with_f64_and_f64(0.0, most as f64 + 1.0)?.array_buffer()).await };
    Ok(Uint8Array::new(&read.await.map_err(|error| describe(&error))?).to_vec())
}

pub(crate) async fn read_text(file: &File) -> Result<String, String> {
    decode_text(&read_bytes(file, MAX_FILE_BYTES).await?).map_err(|error| error.to_string())
}

pub(crate) fn save_text(name: &str, text: &str) {
    save_bytes(name, text.as_bytes());
}

pub(crate) fn save_bytes(name: &str, bytes: &[u8]) {
    let save = || -> Result<(), JsValue> {
        let url = Url::create_object_url_with_blob(&Blob::new_with_u8_array_sequence(&Array::of1(
            &Uint8Array::from(bytes),
        ))?)?;
        let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        Timeout::new(LINK_LIFE_MS, move || drop(Url::revoke_object_url(&url))).forget();
        Ok(())
    };
    if let Err(error) = save() {
        let _ = super::window()
            .alert_with_message(&language::t(format!("{name} could not be saved: {}", describe(&error))));
    }
}
