//! The plant: its picture, and all that can be done to it.

use language::t;
use yew::prelude::*;

use super::picture::{ScalePicture, has_second_scale, is_disobox};
use crate::cards::PlantFrame;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::Knobs;

pub(super) const NEEDS: &[&str] = &[
    "variant",
    "second-scale",
    "Operation",
    "Labels",
    "Hopper",
    "Load cells",
    "Disturbances",
    "Plant faults",
    "Plant readings",
];

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) values: Values,
}

#[component]
pub(super) fn PlantCard(Props { twin, values }: &Props) -> Html {
    let page = use_state_eq(|| "Plant");
    let (knobs, holds) = (Knobs { twin, values }, values.number("hopper-holds"));
    let controls = match *page {
        "Plant" => html! {
            <div class="knobs">
                {knobs.hand_switch("feeder")}
                {knobs.hand_switch("discharge-valve")}
                {knobs.slider("load", holds)}
                if has_second_scale(values) { {knobs.slider("load2", holds)} } else { {knobs.slider("vibration", holds / 72.0)} }
                if is_disobox(values) { {knobs.slider_from("load-x", -100.0, 100.0)}{knobs.slider_from("load-y", -100.0, 100.0)} }
                {knobs.fields(&["repeat", "noise"])}
            </div>
        },
        "Faults" => html! { <>{knobs.fields(&["faulty-cell"])}{knobs.group("Plant faults")}</> },
        "I/O" => html! {
            <fieldset><legend>{t("Contacts on the inputs")}</legend>{knobs.fields(&["contact1", "contact2", "contact3", "contact4"])}</fieldset>
        },
        _ => html! { <>{for ["Hopper", "Load cells", "Disturbances"].map(|title| knobs.group(title))}</> },
    };
    let truth = t(format!("true weight {}", values.round("true-weight", if holds < 100.0 { 3 } else { 1 })));
    PlantFrame { knobs: &knobs, wiring_page: "I/O", page: &page, truth }
        .around(html! { <ScalePicture values={values.clone()} /> }, controls)
}
