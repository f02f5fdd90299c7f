//! The plant: its picture, and all that can be done to it.

use language::t;
use yew::prelude::*;

use super::hopper::HopperPicture;
use crate::coach::HideFaults;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{Knobs, tabs};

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
    pub(super) paused: bool,
}

#[component]
pub(super) fn PlantCard(props: &Props) -> Html {
    let Props { twin, values, paused } = props;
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
    html! {
        <section class="card left plant" aria-label={t("Plant")}>
            <div class="bar">
                {tabs("Plant pages", &["Plant", "Faults", "I/O", "Set-up"], &page)}
                <span class="aside">{t(format!("true weight {}", values.round("true-weight", if holds < 100.0 { 3 } else { 1 })))}</span>
            </div>
            if *page != "Set-up" { <HopperPicture values={values.clone()} paused={*paused} /> }
            <div class={classes!("scroll", (*page == "Plant").then_some("fits"))}>
                if *page == "Faults" { <HideFaults twin={twin.clone()} is_hidden={values.has_veil()} /> }
                {controls}
            </div>
        </section>
    }
}
