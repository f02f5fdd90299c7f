//! An instrument's settings, group by group.

use language::t;
use yew::prelude::*;

use super::{DatasetButtons, TrendState};
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{Knobs, Select, setter};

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
    let twin = &props.twin;
    let title = props.groups.iter().find(|title| **title == *group).unwrap_or(&props.groups[0]);
    let options: Vec<_> = props.groups.iter().map(|&title| (title.into(), title.into())).collect();
    html! {
        <>
            <div class="buttons start top-row">
                <Select label="Group of settings" {options} value={*title} on_choose={setter(&group)} />
                <span class="hint">{t(props.hint)}</span>
            </div>
            <div class="scroll settings">{Knobs { twin, values: &Values::of(&twin.read().station, &[title]) }.group(title)}</div>
            <DatasetButtons twin={twin.clone()}>{props.children.clone()}</DatasetButtons>
        </>
    }
}
