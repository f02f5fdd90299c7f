//! A drop-down list that always shows the value that it is given.

use language::t;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) label: AttrValue,
    /// Values with their texts.
    pub(crate) options: Vec<(String, String)>,
    pub(crate) value: String,
    pub(crate) on_choose: Callback<String>,
    #[prop_or_default]
    pub(crate) disabled: bool,
    /// The texts are the user's own, and are not translated.
    #[prop_or_default]
    pub(crate) verbatim: bool,
}

#[component]
pub(crate) fn Select(props: &Props) -> Html {
    let node = use_node_ref();
    let (select, value) = (node.clone(), props.value.clone());
    // The `selected` attribute is only a default. An open list must not be disturbed by a redraw.
    use_effect_with(value, move |value| {
        if let Some(select) = select.cast::<HtmlSelectElement>() {
            select.set_value(value);
        }
    });
    let onchange =
        props.on_choose.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().value());
    html! {
        <select ref={node} aria-label={t(&props.label)} {onchange} disabled={props.disabled}>
            for (value, text) in &props.options {
                <option value={value.clone()}>{if props.verbatim { text.clone() } else { t(text) }}</option>
            }
        </select>
    }
}
