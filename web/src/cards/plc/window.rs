//! One of a PLC's two windows: its bytes under the names of their fields, and its named bits.

use device::Window;
use language::t;
use protocols::hex;
use yew::prelude::*;

use crate::widgets::typed;

/// The whole window in hex, with one byte changed.
fn with_byte(window: &Window, at: usize, text: &str) -> String {
    let byte =
        |(place, old): (usize, &u8)| if place == at { format!("{:0>2}", text.trim()) } else { hex(&[*old]) };
    window.bytes.iter().enumerate().map(byte).collect::<Vec<_>>().join(" ")
}

fn bits(window: &Window, at: usize, on_set: Option<&Callback<String>>) -> Html {
    let (names, byte) = (window.bits.iter().filter(|(place, _)| *place == at), window.bytes[at]);
    let bit = |(bit, name): (usize, &&'static str)| {
        let is_on = byte >> bit & 1 == 1;
        let content = html! { <><i>{u8::from(is_on)}</i>{" "}{*name}</> };
        let (title, flipped) = (format!("{at}.{bit}"), with_byte(window, at, &hex(&[byte ^ 1 << bit])));
        match on_set {
            Some(on_set) => {
                html! { <button class={classes!("bit", is_on.then_some("on"))} {title} onclick={on_set.reform(move |_| flipped.clone())}>{content}</button> }
            }
            None => html! { <span class={classes!("bit", is_on.then_some("on"))} {title}>{content}</span> },
        }
    };
    names
        .flat_map(|(_, names)| names.iter().enumerate().rev())
        .filter(|(_, name)| !name.is_empty())
        .map(bit)
        .collect()
}

/// With `on_set`, it can be edited.
pub(super) fn view(
    name: &'static str,
    title: String,
    window: &Window,
    on_set: Option<&Callback<String>>,
) -> Html {
    let byte = |at: usize| {
        let value = hex(&window.bytes[at..=at]);
        let content = match on_set {
            Some(on_set) => {
                let window = window.clone();
                let onchange = on_set.reform(move |event: Event| with_byte(&window, at, &typed(&event)));
                // Without a key and with a `value`, each cycle would undo what is being typed.
                html! { <input key={value.clone()} type="text" maxlength="2" aria-label={t(format!("Byte {at}"))} autocomplete="off" ~defaultValue={value} {onchange} /> }
            }
            None => html! { <code>{value}</code> },
        };
        html! { <span class="byte"><small>{at}</small>{content}</span> }
    };
    let (flags, plain): (Vec<_>, Vec<_>) = window.fields.iter().partition(|field| {
        field.bytes.len() == 1 && window.bits.iter().any(|(at, _)| *at == field.bytes.start)
    });
    html! {
        <div class="plc-window" role="group" data-name={name} aria-label={title.clone()}>
            <h3 class="part">{title}</h3>
            <div class="fields">
                for field in plain {
                    <div><span class="octets">{for field.bytes.clone().map(byte)}</span><span><b>{field.name}</b>{" "}{&field.meaning}</span></div>
                }
            </div>
            for field in flags {
                <div class="flags">{byte(field.bytes.start)}{bits(window, field.bytes.start, on_set)}</div>
            }
        </div>
    }
}
