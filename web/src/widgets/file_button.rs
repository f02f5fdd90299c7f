//! A button that opens a file.

use language::t;
use wasm_bindgen_futures::spawn_local;
use web_sys::{File, HtmlInputElement};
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
    let on_open = props.on_open.clone();
    let on_file = move |file: File| {
        let on_open = on_open.clone();
        spawn_local(async move { on_open.emit((file.name(), read_text(&file).await)) });
    };
    html! { <FileChooser label={props.label} {on_file} /> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ChooserProps {
    pub(crate) label: &'static str,
    pub(crate) on_file: Callback<File>,
}

#[component]
pub(crate) fn FileChooser(props: &ChooserProps) -> Html {
    let node = use_node_ref();
    let onclick = {
        let node = node.clone();
        move |_| node.cast::<HtmlInputElement>().iter().for_each(|input| input.click())
    };
    let on_file = props.on_file.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| on_file.emit(file));
        // The same file can then be opened again.
        input.set_value("");
    };
    html! {
        <>
            <button {onclick}>{t(props.label)}</button>
            <input ref={node} type="file" hidden=true {onchange} />
        </>
    }
}
