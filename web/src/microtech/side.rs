//! The card beside the panel: registers, settings and paper, or a real unit's values.

use device::Panel;
use language::t;
use protocols::Protocol;
use yew::prelude::*;

use crate::cards::{Line, Paper, RegisterTable, Settings, TrendState, UnitCard, unit_facts};
use crate::link::Link;
use crate::parts::later;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::tabs;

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

fn word_order(protocol: Protocol) -> String {
    let order = match protocol {
        Protocol::ModbusRtu => "the low word first",
        Protocol::Df1 => "the lowest byte first",
        _ => "the high word first",
    };
    format!("{} sends {order}.", protocol.title())
}

#[derive(PartialEq, Properties)]
pub(super) struct TwinProps {
    pub(super) twin: Twin,
    /// With it, the card is drawn again as time passes, and after each input.
    pub(super) beat: TrendState,
}

fn other_page(twin: &Twin, page: &str, beat: TrendState) -> Html {
    let paper = Values::of(&twin.read().station, &["paper-characters", "paper-lost"]);
    html! {
        if page == "Paper" {
            <Paper twin={twin.clone()} characters={paper.number("paper-characters") as u64} lost={paper.number("paper-lost") as u64} how="Press PRINT, then the left soft key." />
        } else {
            <Settings twin={twin.clone()} groups={GROUPS.to_vec()} hint="A short cut for the keypad, always metric." {beat} />
        }
    }
}

#[component]
pub(super) fn TwinSide(&TwinProps { ref twin, beat }: &TwinProps) -> Html {
    let page = use_state_eq(|| "Registers");
    let body = match *page {
        "Registers" => html! {
            <RegisterTable line={Line::Twin(twin.clone())} hint={word_order(twin.read().station.host_port().protocol)} {beat} />
        },
        open => later!(|twin: Twin, open: &'static str, beat: TrendState| other_page(&twin, open, beat)),
    };
    html! {
        <section class="card right side" aria-label={t("Integrator")}>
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
                <RegisterTable line={Line::Real(props.link.clone())} hint={word_order(props.protocol)} beat={props.beat} />
            }
        </UnitCard>
    }
}
