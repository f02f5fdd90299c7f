//! One frame: its bytes, and the field that each belongs to.

use language::t;
use station::{Entry, Event};
use yew::prelude::*;

use crate::widgets::setting_to;

/// A field with more characters than this gets a line of its own.
const SHORT_FIELD: usize = 30;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) entry: Option<Entry>,
    /// The field that is marked until the user points at another.
    pub(super) featured: &'static str,
}

fn glyph(byte: u8) -> String {
    match byte {
        b'\n' => "LF".to_owned(),
        b'\r' => "CR".to_owned(),
        0x1B => "ESC".to_owned(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => "·".to_owned(),
    }
}

#[component]
pub(super) fn FrameView(props: &Props) -> Html {
    let wanted = use_state_eq(|| "");
    let Some(entry) = &props.entry else { return html! { <div class="frame" /> } };
    let decoded = entry.decode();
    let Event::Frame(_, bytes) = &entry.event else {
        return html! { <div class="frame"><p>{decoded.summary}</p><p class="hint">{t("This is a note. It was not on the line.")}</p></div> };
    };
    let fields = &decoded.fields;
    let marked = fields
        .iter()
        .find(|field| field.name == *wanted)
        .or_else(|| fields.iter().find(|field| field.name == props.featured))
        .or_else(|| {
            fields.iter().filter(|field| field.name != "CRC").rev().max_by_key(|field| field.bytes.len())
        });
    let is_text = entry.protocol().is_text();
    let is_marked = |name: &str| marked.is_some_and(|field| field.name == name);
    html! {
        <div class="frame" role="group" aria-label={t("The chosen frame")}>
            <div class="bytes">
                for field in fields {
                    for byte in &bytes[field.bytes.clone()] {
                        <span class={classes!("byte", is_marked(field.name).then_some("marked"))} onpointerover={setting_to(&wanted, field.name)}>
                            <b>{format!("{byte:02X}")}</b>
                            if is_text { <i aria-hidden="true">{glyph(*byte)}</i> }
                        </span>
                    }
                }
            </div>
            <div class="parts">
                for field in fields {
                    <button
                        class={(field.name.len() + field.meaning.len() > SHORT_FIELD).then_some("wide")}
                        aria-pressed={is_marked(field.name).to_string()}
                        onclick={setting_to(&wanted, field.name)}
                        onpointerover={setting_to(&wanted, field.name)}
                    >
                        <span>{field.name}</span>{" "}<b>{&field.meaning}</b>
                    </button>
                }
            </div>
        </div>
    }
}
