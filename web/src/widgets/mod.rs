//! Small parts that know no instrument.

mod conveyor;
mod dialog;
mod display;
mod field;
mod file_button;
mod hopper;
mod knobs;
mod pc_keys;
mod print;
mod select;
mod seven_segment;

pub(crate) use conveyor::Conveyor;
pub(crate) use dialog::{Confirm, Dialog};
pub(crate) use display::{text_line, weight_display};
pub(crate) use field::{Field, field_text};
pub(crate) use file_button::{FileButton, FileChooser};
pub(crate) use hopper::Hopper;
pub(crate) use knobs::Knobs;
use language::t;
pub(crate) use pc_keys::{keep_focus, use_pc_keys};
pub(crate) use print::Print;
pub(crate) use select::Select;
use seven_segment::SevenSegment;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A handler that gives a state this value.
pub(crate) fn setting_to<T: Clone + 'static, E>(state: &UseStateHandle<T>, value: T) -> Callback<E> {
    let state = state.clone();
    Callback::from(move |_| state.set(value.clone()))
}

/// A handler that gives a state the value that it is called with.
pub(crate) fn setter<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let state = state.clone();
    Callback::from(move |value| state.set(value))
}

pub(crate) fn typed(event: &impl TargetCast) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

pub(crate) fn checked(event: &Event) -> bool {
    event.target_unchecked_into::<HtmlInputElement>().checked()
}

fn one_of<T: Copy + PartialEq + 'static>(
    class: &'static str,
    label: &'static str,
    items: impl IntoIterator<Item = (T, &'static str)>,
    current: T,
    on_choose: &Callback<T>,
) -> Html {
    html! {
        <div {class} role="group" aria-label={t(label)}>
            for (item, text) in items {
                <button aria-pressed={(item == current).to_string()} onclick={on_choose.reform(move |_| item)}>{t(text)}</button>
            }
        </div>
    }
}

/// Joined buttons, of which one is down.
pub(crate) fn segments<T: Copy + PartialEq + 'static>(
    label: &'static str,
    items: impl IntoIterator<Item = (T, &'static str)>,
    current: T,
    on_choose: &Callback<T>,
) -> Html {
    one_of("segments", label, items, current, on_choose)
}

/// The pages of a card.
pub(crate) fn tabs(
    label: &'static str,
    titles: &[&'static str],
    current: &UseStateHandle<&'static str>,
) -> Html {
    one_of("tabs", label, titles.iter().map(|title| (*title, *title)), **current, &setter(current))
}

/// A reason as a sentence of its own.
pub(crate) fn sentence(text: &str) -> String {
    let text = t(text);
    let mut letters = text.chars();
    let start: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    format!("{start}{}{}", letters.as_str(), if text.ends_with('.') { "" } else { "." })
}

/// How something has ended: with news, or with a problem.
pub(crate) fn outcome(result: &Option<Result<String, String>>) -> Html {
    match result {
        Some(Ok(news)) => html! { <p class="outcome good" role="status">{t(news)}</p> },
        Some(Err(problem)) => html! { <p class="outcome bad" role="alert">{t(problem)}</p> },
        None => Html::default(),
    }
}

pub(crate) fn facts<'a>(rows: impl IntoIterator<Item = (&'a str, String)>) -> Html {
    html! {
        <dl class="facts">
            for (label, text) in rows {
                <div><dt>{t(label)}</dt><dd>{t(text)}</dd></div>
            }
        </dl>
    }
}

pub(crate) fn switch(label: &'static str, title: &'static str, on: bool, on_change: Callback<bool>) -> Html {
    html! {
        <label class="toggle" title={t(title)}>
            <input type="checkbox" role="switch" checked={on} onchange={on_change.reform(|event| checked(&event))} />
            {t(label)}
        </label>
    }
}

/// `1,000,000`
pub(crate) fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!(
            "{}{}{:03}",
            grouped(thousands),
            if language::chosen() == "de" { '.' } else { ',' },
            number % 1000
        ),
    }
}
