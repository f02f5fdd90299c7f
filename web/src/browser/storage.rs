//! What outlasts a reload.

use web_sys::Storage;

use super::{describe, window};

fn storage() -> Result<Storage, String> {
    window()
        .local_storage()
        .map_err(|error| describe(&error))?
        .ok_or_else(|| "there is no storage".to_owned())
}

fn key(instrument: &str) -> String {
    format!("scaletwin.{instrument}")
}

pub(crate) fn read(instrument: &str) -> Option<String> {
    storage().ok()?.get_item(&key(instrument)).ok()?
}

pub(crate) fn write(instrument: &str, text: &str) -> Result<(), String> {
    storage()?.set_item(&key(instrument), text).map_err(|error| describe(&error))
}
