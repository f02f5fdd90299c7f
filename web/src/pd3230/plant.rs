//! The plant: its picture, and all that can be done to it.

use language::t;
use yew::prelude::*;

use super::pictures::{BeltPicture, HopperPicture};
use crate::cards::PlantFrame;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::Knobs;

pub(super) const NEEDS: &[&str] = &[
    "Operation",
    "Labels",
    "Wiring",
    "Plant readings",
    "Coarse valve readings",
    "Fine valve readings",
    "Discharge valve readings",
    "Plant faults",
    "Coarse valve faults",
    "Fine valve faults",
    "Discharge valve faults",
    "Module faults",
    "Module",
    "Load cells",
    "Hopper",
    "Valves",
    "Conveyor",
    "Disturbances",
];
const SET_UP: [&str; 6] = ["Module", "Load cells", "Hopper", "Valves", "Conveyor", "Disturbances"];
const CONTACTS: [&str; 6] = ["contact1", "contact2", "contact3", "contact4", "contact5", "contact6"];

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) values: Values,
}

#[component]
pub(super) fn PlantCard(Props { twin, values }: &Props) -> Html {
    let page = use_state_eq(|| "Plant");
    let (knobs, holds) = (Knobs { twin, values }, values.number("hopper-holds"));
    let is_belt = values.get("scale").to_string() == "belt";
    let controls = match *page {
        "Plant" => html! {
            <div class="knobs">
                {knobs.hand_switch("scale")}
                if is_belt {
                    {knobs.hand_switch("belt-motor")}
                    {knobs.slider("feed", 75.0)}
                    {knobs.slider("belt-speed", 3.0)}
                } else {
                    {for ["discharge-valve", "coarse-valve", "fine-valve"].map(|valve| knobs.hand_switch(valve))}
                    {knobs.slider("load", holds)}
                    {knobs.slider("vibration", holds / 72.0)}
                }
                {knobs.fields(&["test-weights", "noise"])}
            </div>
        },
        "Faults" => {
            NEEDS.iter().filter(|title| title.ends_with("faults")).map(|title| knobs.group(title)).collect()
        }
        "I/O" => html! {
            <><fieldset><legend>{t("Contacts on the inputs")}</legend>{knobs.fields(&CONTACTS)}</fieldset>{knobs.group("Wiring")}</>
        },
        _ => SET_UP.into_iter().map(|title| knobs.group(title)).collect(),
    };
    let (truth, picture) = if is_belt {
        (
            format!("true rate {}", values.round("true-flow", 1)),
            html! { <BeltPicture values={values.clone()} /> },
        )
    } else {
        let weight = values.round("true-weight", if holds < 100.0 { 3 } else { 2 });
        (format!("true weight {weight}"), html! { <HopperPicture values={values.clone()} /> })
    };
    PlantFrame { knobs: &knobs, wiring_page: "I/O", page: &page, truth: t(truth) }.around(picture, controls)
}
