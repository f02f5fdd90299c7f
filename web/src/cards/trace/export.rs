//! Saving the entries that the list shows.

use std::time::Duration;

use language::t;
use station::{Format, Model};
use yew::prelude::*;

use super::list::Shared;
use crate::browser::files::save_bytes;
use crate::cards::Line;
use crate::widgets::{Dialog, outcome, sentence};

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) model: &'static Model,
    pub(super) line: Line,
    pub(super) selection: Shared,
    pub(super) on_close: Callback<()>,
}

#[component]
pub(super) fn ExportDialog(props: &Props) -> Html {
    let problem = use_state_eq(|| None);
    // The last entry is taken to be of this moment.
    let last = props.line.with_trace(|trace| trace.entries().next_back().map(|entry| entry.time));
    let start = Duration::from_millis(js_sys::Date::now() as u64).saturating_sub(last.unwrap_or_default());
    let formats = [
        (Format::Text, "Text", "trace.txt", "A line for each frame, with its meaning"),
        (Format::Csv, "CSV", "trace.csv", "For a spreadsheet"),
        (Format::Pcapng { start }, "pcapng", "trace.pcapng", "For Wireshark"),
        (Format::Script, "Script", "trace.twin", "Sends the last requests to a twin, and checks its replies"),
    ];
    let save = |format, name: &'static str| {
        let (model, line, selection, on_close, problem) = (
            props.model,
            props.line.clone(),
            props.selection.clone(),
            props.on_close.clone(),
            problem.clone(),
        );
        move |_| match line.with_trace(|trace| trace.export(format, &selection.0.borrow(), Some(model))) {
            Ok(bytes) => {
                save_bytes(name, &bytes);
                on_close.emit(());
            }
            Err(reason) => problem.set(Some(Err(sentence(&reason)))),
        }
    };
    html! {
        <Dialog title="Save the trace" on_close={props.on_close.reform(drop)}>
            if !props.selection.0.borrow().is_everything() { <p>{t("Only what the filter and the search let through is saved.")}</p> }
            <div class="formats">
                for (format, label, name, use_of) in formats {
                    <button onclick={save(format, name)}>{t(label)}</button><span class="hint">{t(use_of)}</span>
                }
            </div>
            {outcome(&problem)}
            <div class="buttons"><button onclick={props.on_close.reform(drop)}>{t("Cancel")}</button></div>
        </Dialog>
    }
}
