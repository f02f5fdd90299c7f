//! The plant: its picture, and all that can be done to it.

use language::t;
use station::Station;
use yew::prelude::*;

use super::works::WorksPicture;
use crate::cards::PlantFrame;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{Knobs, outcome, sentence, setter, typed};

const GROUPS: [&str; 8] = [
    "Operation",
    "Labels",
    "Plant",
    "Plant faults",
    "Plant readings",
    "Disturbances",
    "WP-A faults",
    "WP-B faults",
];
const CONTACTS: [&str; 6] = ["contact1", "contact2", "contact3", "contact4", "contact5", "contact6"];

fn is_part(group: &str) -> bool {
    group.starts_with("Silo") || group.starts_with("Hopper")
}

pub(super) fn values(station: &Station) -> Values {
    let mut groups: Vec<&str> =
        station.specs().iter().map(|spec| spec.group).filter(|group| is_part(group)).chain(GROUPS).collect();
    groups.dedup();
    Values::of(station, &groups)
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) values: Values,
    /// The weighing point on the display.
    pub(super) point: usize,
}

#[component]
pub(super) fn PlantCard(Props { twin, values, point }: &Props) -> Html {
    let page = use_state_eq(|| "Plant");
    let amount = use_state_eq(|| "1".to_owned());
    let problem = use_state_eq(|| None);
    let knobs = Knobs { twin, values };
    let parts = |kind: &'static str| {
        let mut groups: Vec<_> = twin
            .read()
            .station
            .specs()
            .iter()
            .map(|spec| spec.group)
            .filter(|group| is_part(group) && group.ends_with(kind))
            .collect();
        groups.dedup();
        groups.into_iter().map(|title| knobs.group(title)).collect::<Html>()
    };
    let add = {
        let (twin, amount, action) = (twin.clone(), amount.clone(), ["add", "add-b"][*point]);
        setter(&problem).reform(move |event: SubmitEvent| {
            event.prevent_default();
            twin.act(action, &amount).err().map(|refusal| Err(sentence(&refusal.reason)))
        })
    };
    let controls = match *page {
        "Plant" => html! {
            <>
                <form class="by-hand" onsubmit={add}>
                    <span>{t("By hand")}</span>
                    <span class="entry">
                        <input type="text" aria-label={t("Amount")} autocomplete="off" value={(*amount).clone()} oninput={setter(&amount).reform(|event: InputEvent| typed(&event))} />
                        <span class="unit">{"kg"}</span>
                    </span>
                    <button class="small">{t(format!("Add to hopper {}", ["A", "B"][*point]))}</button>
                </form>
                {outcome(&problem)}
                <div class="knobs">{knobs.fields(&["contact1", "noise"])}{knobs.slider("vibration", 3.0)}{knobs.slider("temperature", 130.0)}</div>
            </>
        },
        "Faults" => {
            html! { <>{knobs.group("Plant faults")}{parts("faults")}{knobs.group("WP-A faults")}{knobs.group("WP-B faults")}</> }
        }
        "Inputs" => {
            html! { <fieldset><legend>{t("Switches on slot 1")}</legend>{knobs.fields(&CONTACTS)}</fieldset> }
        }
        _ => html! { <>{knobs.group("Plant")}{parts("build")}{knobs.group("Disturbances")}</> },
    };
    let truth = t("true weights");
    PlantFrame { knobs: &knobs, wiring_page: "Inputs", page: &page, truth }
        .around(html! { <WorksPicture values={values.clone()} /> }, controls)
}
