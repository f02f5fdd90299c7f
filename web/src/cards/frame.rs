//! One frame: its bytes, and the field that each belongs to.

use station::{Entry, Event};
use yew::prelude::*;

use crate::widgets::setting_to;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) entry: Option<Entry>,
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
    let wanted = use_state_eq(|| "Weight");
    let Some(entry) = &props.entry else { return html! { <div class="frame" /> } };
    let decoded = entry.decode();
    let Event::Frame(_, bytes) = &entry.event else {
        return html! { <div class="frame"><p>{decoded.summary}</p><p class="hint">{"This is a note. It was not on the line."}</p></div> };
    };
    let fields = &decoded.fields;
    let marked = fields.iter().find(|field| field.name == *wanted).or(fields.get(1)).or(fields.first());
    let is_marked = |name: &str| marked.is_some_and(|field| field.name == name);
    html! {
        <div class="frame" role="group" aria-label="The chosen frame">
            <div class="bytes">
                for field in fields {
                    for byte in &bytes[field.bytes.clone()] {
                        <span class={classes!("byte", is_marked(field.name).then_some("marked"))} onpointerover={setting_to(&wanted, field.name)}>
                            <b>{format!("{byte:02X}")}</b>
                            <i aria-hidden="true">{glyph(*byte)}</i>
                        </span>
                    }
                }
            </div>
            <div class="parts">
                for field in fields {
                    <button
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
