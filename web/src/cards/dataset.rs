//! Saving an instrument's data set as a file, and loading one.

use language::t;
use yew::prelude::*;

use crate::browser::files::save_text;
use crate::twin::Twin;
use crate::widgets::{FileButton, outcome, setter};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) twin: Twin,
    /// Further buttons, in front.
    #[prop_or_default]
    pub(crate) children: Html,
}

#[component]
pub(crate) fn DatasetButtons(props: &Props) -> Html {
    let (twin, result) = (&props.twin, use_state_eq(|| None));
    let (saving, loading) = (twin.clone(), twin.clone());
    let on_save = setter(&result).reform(move |_| {
        let station = &saving.read().station;
        let file = station
            .save_dataset(&[])
            .map(|text| save_text(&format!("{}-dataset.json", station.model().name), &text));
        Some(file.map(|()| "Saved the set-up data.".to_owned()).map_err(|refusal| refusal.to_string()))
    });
    let on_open = setter(&result).reform(move |(name, text): (String, Result<String, String>)| {
        let changes = text
            .and_then(|text| loading.read().station.read_dataset(&text).map_err(|error| error.to_string()));
        let loaded = changes.and_then(|changes| {
            loading
                .change(|simulation| simulation.station.download(&changes))
                .map_err(|refusal| refusal.to_string())
        });
        Some(
            loaded
                .map(|()| format!("{name} is at work."))
                .map_err(|reason| format!("{name} was not loaded: {reason}")),
        )
    });
    html! {
        <>
            {outcome(&result)}
            <div class="buttons">
                {props.children.clone()}
                <FileButton label="Load set-up" {on_open} />
                <button onclick={on_save}>{t("Save set-up")}</button>
            </div>
        </>
    }
}
