//! The plant: its picture, and all that can be done to it.

use language::t;
use yew::prelude::*;

use super::conveyor::ConveyorPicture;
use crate::cards::PlantFrame;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::Knobs;

pub(super) const NEEDS: &[&str] = &[
    "Operation",
    "Labels",
    "Wear",
    "Conveyor",
    "Load cells",
    "Wiring",
    "Paper printer",
    "Disturbances",
    "Plant faults",
    "Plant readings",
    "Integrator",
    "Integrator faults",
];
const BOARDS: [&str; 6] =
    ["slot1-inputs", "slot2-inputs", "slot3-inputs", "slot4-inputs", "slot5-inputs", "slot6-inputs"];

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) values: Values,
}

#[component]
pub(super) fn PlantCard(Props { twin, values }: &Props) -> Html {
    let page = use_state_eq(|| "Plant");
    let knobs = Knobs { twin, values };
    let controls = match *page {
        "Plant" => html! {
            <div class="knobs">
                {knobs.slider("feed", 1.5 * values.number("high-rate-feed").max(1.0))}
                {knobs.slider("belt-speed", 3.0)}
                {knobs.slider("build-up", 10.0)}
                {knobs.slider("vibration", 20.0)}
                {knobs.fields(&["test-weights", "chain", "noise"])}
                <button class="small" data-name="new-truck" onclick={twin.keys().reform(|_| "new-truck")}>{t("Bring an empty truck")}</button>
            </div>
        },
        "Faults" => {
            html! { <>{for ["Plant faults", "Wear", "Integrator faults"].map(|title| knobs.group(title))}</> }
        }
        "I/O" => html! {
            <>
                <fieldset><legend>{t("Mother board")}</legend>{knobs.fields(&["contact1", "contact2", "contact3"])}</fieldset>
                {knobs.group("Wiring")}
                <fieldset><legend>{t("Boards")}</legend>{knobs.fields(&BOARDS)}</fieldset>
            </>
        },
        _ => {
            html! { <>{for ["Integrator", "Conveyor", "Load cells", "Paper printer", "Disturbances"].map(|title| knobs.group(title))}</> }
        }
    };
    let truth = t(format!("true rate {}", values.round("true-rate", 1)));
    PlantFrame { knobs: &knobs, wiring_page: "I/O", page: &page, truth }
        .around(html! { <ConveyorPicture values={values.clone()} /> }, controls)
}
