//! An instrument's settings, group by group, and its data set as a file.

use language::t;
use yew::prelude::*;

use super::TrendState;
use crate::browser::files::save_text;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{FileButton, Knobs, Select, outcome, setter};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) twin: Twin,
    pub(crate) groups: Vec<&'static str>,
    pub(crate) hint: &'static str,
    pub(crate) beat: TrendState,
    /// Below the fields.
    #[prop_or_default]
    pub(crate) children: Html,
}

#[component]
pub(crate) fn Settings(props: &Props) -> Html {
    let group = use_state_eq(String::new);
    let result = use_state_eq(|| None);
    let twin = &props.twin;
    let title = props.groups.iter().find(|title| **title == *group).unwrap_or(&props.groups[0]);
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
    let options: Vec<_> = props.groups.iter().map(|&title| (title.into(), title.into())).collect();
    html! {
        <>
            <div class="buttons start top-row">
                <Select label="Group of settings" {options} value={*title} on_choose={setter(&group)} />
                <span class="hint">{t(props.hint)}</span>
            </div>
            <div class="scroll settings">{Knobs { twin, values: &Values::of(&twin.read().station, &[title]) }.group(title)}</div>
            {outcome(&result)}
            <div class="buttons">
                {props.children.clone()}
                <FileButton label="Load set-up" {on_open} />
                <button onclick={on_save}>{t("Save set-up")}</button>
            </div>
        </>
    }
}
