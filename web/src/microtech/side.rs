//! The card beside the panel: registers, settings and paper, or a real unit's values.

use device::Panel;
use protocols::Protocol;
use yew::prelude::*;

use crate::browser::files::save_text;
use crate::cards::{Line, Paper, RegisterTable, TrendState, UnitCard, unit_facts};
use crate::link::Link;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{FileButton, Knobs, Select, outcome, setter, tabs};

const GROUPS: [&str; 12] = [
    "COMM A",
    "Calibration",
    "Scale data",
    "Display",
    "Load out",
    "Alarm set points",
    "Alarms",
    "I/O",
    "Protection",
    "Printer",
    "Print times",
    "User-defined report",
];
const NOT_CARRIED: &str = "No register has the model, the units or most of the set-up data. The units are known once \
    the display has shown a rate.";

#[derive(PartialEq, Properties)]
pub(super) struct TwinProps {
    pub(super) twin: Twin,
    /// With it, the card is drawn again as time passes, and after each input.
    pub(super) beat: TrendState,
}

#[component]
pub(super) fn TwinSide(props: &TwinProps) -> Html {
    let page = use_state_eq(|| "Registers");
    let group = use_state_eq(|| GROUPS[0].to_owned());
    let result = use_state_eq(|| None);
    let twin = &props.twin;
    let simulation = twin.read();
    let station = &simulation.station;
    let body = match *page {
        "Registers" => html! {
            <RegisterTable line={Line::Twin(twin.clone())} protocol={station.host_port().protocol} beat={props.beat} />
        },
        "Paper" => {
            let paper = Values::of(station, &["paper-characters", "paper-lost"]);
            html! { <Paper twin={twin.clone()} characters={paper.number("paper-characters") as u64} lost={paper.number("paper-lost") as u64} /> }
        }
        _ => {
            let title = GROUPS.into_iter().find(|title| *title == *group).unwrap_or(GROUPS[0]);
            let (saving, loading) = (twin.clone(), twin.clone());
            let on_save = setter(&result).reform(move |_| {
                let file = saving
                    .read()
                    .station
                    .save_dataset(&[])
                    .map(|text| save_text("microtech-dataset.json", &text));
                Some(
                    file.map(|()| "Saved the set-up data.".to_owned()).map_err(|refusal| refusal.to_string()),
                )
            });
            let on_open = setter(&result).reform(move |(name, text): (String, Result<String, String>)| {
                let changes = text.and_then(|text| {
                    loading.read().station.read_dataset(&text).map_err(|error| error.to_string())
                });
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
                    <div class="buttons start top-row">
                        <Select label="Group of settings" options={GROUPS.map(|title| (title.into(), title.into())).to_vec()} value={title} on_choose={setter(&group)} />
                        <span class="hint">{"A short cut for the keypad, always metric."}</span>
                    </div>
                    <div class="scroll settings">{Knobs { twin, values: &Values::of(station, &[title]) }.group(title)}</div>
                    {outcome(&result)}
                    <div class="buttons">
                        <FileButton label="Load set-up" {on_open} />
                        <button onclick={on_save}>{"Save set-up"}</button>
                    </div>
                </>
            }
        }
    };
    html! {
        <section class="card right side" aria-label="Integrator">
            <div class="bar">{tabs("Integrator pages", &["Registers", "Settings", "Paper"], &page)}</div>
            {body}
        </section>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct RealProps {
    pub(super) link: Link,
    pub(super) panel: Panel,
    pub(super) protocol: Protocol,
    pub(super) beat: TrendState,
}

#[component]
pub(super) fn RealSide(props: &RealProps) -> Html {
    let page = use_state_eq(|| "Values");
    html! {
        <UnitCard stale={props.panel.stale && !props.panel.facts.is_empty()} heading={tabs("Real unit pages", &["Values", "Registers"], &page)}>
            if *page == "Values" {
                {unit_facts(&props.panel, NOT_CARRIED)}
            } else {
                <RegisterTable line={Line::Real(props.link.clone())} protocol={props.protocol} beat={props.beat} />
            }
        </UnitCard>
    }
}
