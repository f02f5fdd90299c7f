//! The plant: its picture, and all that can be done to it.

use language::t;
use yew::prelude::*;

use super::hopper::HopperPicture;
use crate::cards::PlantFrame;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::Knobs;

pub(super) const NEEDS: &[&str] = &[
    "Operation",
    "Labels",
    "Disturbances",
    "Hopper",
    "Load cells",
    "Valves",
    "Wiring",
    "Plant faults",
    "Plant readings",
    "Module",
    "PLC",
    "Transmitter faults",
];

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) values: Values,
}

#[component]
pub(super) fn PlantCard(Props { twin, values }: &Props) -> Html {
    let page = use_state_eq(|| "Plant");
    let knobs = Knobs { twin, values };
    let holds = values.number("hopper-holds");
    let controls = match *page {
        "Plant" => html! {
            <div class="knobs">
                {knobs.hand_switch("fill-valve")}
                {knobs.hand_switch("discharge-valve")}
                {knobs.slider("load", holds)}
                {knobs.slider("vibration", holds / 72.0)}
                {knobs.fields(&["test-weights", "drift", "noise"])}
            </div>
        },
        "Faults" => html! { <>{knobs.group("Plant faults")}{knobs.group("Transmitter faults")}</> },
        "I/O" => html! {
            <>
                <fieldset><legend>{t("Contacts on the inputs")}</legend>{knobs.fields(&["contact1", "contact2", "contact3"])}</fieldset>
                {knobs.group("Wiring")}
                {knobs.group("PLC")}
            </>
        },
        _ => {
            html! { <>{for ["Module", "Load cells", "Hopper", "Valves", "Disturbances"].map(|title| knobs.group(title))}</> }
        }
    };
    let truth = t(format!("true weight {}", values.round("true-weight", if holds < 100.0 { 3 } else { 1 })));
    PlantFrame { knobs: &knobs, wiring_page: "I/O", page: &page, truth }
        .around(html! { <HopperPicture values={values.clone()} /> }, controls)
}
