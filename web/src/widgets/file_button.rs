//! A button that opens a text file.

use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::browser::files::read_text;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) label: &'static str,
    /// The file's name, and its text or why it has none.
    pub(crate) on_open: Callback<(String, Result<String, String>)>,
}

#[component]
pub(crate) fn FileButton(props: &Props) -> Html {
    let node = use_node_ref();
    let onclick = {
        let node = node.clone();
        move |_| node.cast::<HtmlInputElement>().iter().for_each(|input| input.click())
    };
    let on_open = props.on_open.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            let on_open = on_open.clone();
            spawn_local(async move { on_open.emit((file.name(), read_text(&file).await)) });
        }
        // The same file can then be opened again.
        input.set_value("");
    };
    html! {
        <>
            <button {onclick}>{props.label}</button>
            <input ref={node} type="file" hidden=true {onchange} />
        </>
    }
}
