//! What outlasts a reload.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use web_sys::Storage;

use super::{describe, window};

thread_local! {
    /// What the browser would not take. It lasts until the reload.
    static UNSTORED: RefCell<BTreeMap<String, String>> = RefCell::default();
    static IS_SEALED: Cell<bool> = const { Cell::new(false) };
}

fn storage() -> Result<Storage, String> {
    window()
        .local_storage()
        .map_err(|error| describe(&error))?
        .ok_or_else(|| "there is no storage".to_owned())
}

fn key(name: &str) -> String {
    format!("scaletwin.{name}")
}

pub(crate) fn read(name: &str) -> Option<String> {
    UNSTORED
        .with_borrow(|unstored| unstored.get(name).cloned())
        .or_else(|| storage().ok()?.get_item(&key(name)).ok()?)
}

/// After a panic, nothing in memory can be trusted to replace what is stored.
pub(crate) fn seal() {
    IS_SEALED.set(true);
}

pub(crate) fn write(name: &str, text: &str) -> Result<(), String> {
    if IS_SEALED.get() {
        return Err("the page has stopped".to_owned());
    }
    storage()?.set_item(&key(name), text).map_err(|error| describe(&error))
}

/// It can be read back even if the browser does not take it.
pub(crate) fn remember(name: &str, text: &str) {
    let is_stored = write(name, text).is_ok();
    UNSTORED.with_borrow_mut(|unstored| {
        if is_stored { unstored.remove(name) } else { unstored.insert(name.to_owned(), text.to_owned()) }
    });
}

pub(crate) fn is_unstored(name: &str) -> bool {
    UNSTORED.with_borrow(|unstored| unstored.contains_key(name))
}
