//! The plant: its picture, and all that can be done to it.

use device::{Kind, Value};
use yew::prelude::*;

use super::hopper::HopperPicture;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{LiveField, segments, tabs, typed};

pub(super) const NEEDS: &[&str] = &[
    "Operation",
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
const SLIDER_STEPS: f64 = 1000.0;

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
    let live = |entry: &(&'static device::Spec, Value)| html! { <LiveField key={entry.0.name} twin={twin.clone()} entry={entry.clone()} /> };
    let fields = |names: &[&str]| names.iter().map(|name| live(values.entry(name))).collect::<Html>();
    let group = |title: &'static str| html! { <fieldset><legend>{title}</legend>{for values.group(title).map(live)}</fieldset> };
    let holds = values.number("hopper-holds");
    let controls = match *page {
        "Plant" => html! {
            <div class="knobs">
                {hand_switch(props, "fill-valve")}
                {hand_switch(props, "discharge-valve")}
                {slider(props, "load", holds)}
                {slider(props, "vibration", holds / 72.0)}
                {fields(&["test-weights", "drift", "noise"])}
            </div>
        },
        "Faults" => html! { <>{group("Plant faults")}{group("Transmitter faults")}</> },
        "I/O" => html! {
            <>
                <fieldset><legend>{"Contacts on the inputs"}</legend>{fields(&["contact1", "contact2", "contact3"])}</fieldset>
                {group("Wiring")}
                {group("PLC")}
            </>
        },
        _ => html! { <>{for ["Module", "Load cells", "Hopper", "Valves", "Disturbances"].map(group)}</> },
    };
    html! {
        <section class="card left plant" aria-label="Plant">
            <div class="bar">
                {tabs("Plant pages", &["Plant", "Faults", "I/O", "Set-up"], &page)}
                <span class="aside">{format!("true weight {}", values.round("true-weight", if holds < 100.0 { 3 } else { 1 }))}</span>
            </div>
            if *page != "Set-up" { <HopperPicture values={values.clone()} paused={*paused} /> }
            <div class={classes!("scroll", (*page == "Plant").then_some("fits"))}>{controls}</div>
        </section>
    }
}

fn hand_switch(props: &Props, name: &'static str) -> Html {
    let (spec, Value::Choice(current)) = props.values.entry(name) else { return Html::default() };
    let Kind::Choice(choices) = spec.kind else { return Html::default() };
    let positions = choices.iter().map(|choice| (choice.name, choice.label));
    html! {
        <div class="knob">
            <span>{spec.label}</span>
            {segments(spec.label, positions, current.name, &props.twin.setter(name).reform(str::to_owned))}
        </div>
    }
}

fn slider(props: &Props, name: &'static str, most: f64) -> Html {
    let step = 10_f64.powf((most / SLIDER_STEPS).log10().floor()).max(0.001);
    let places = (-step.log10()).round().max(0.0) as u8;
    html! {
        <label class="knob">
            <span>{props.values.entry(name).0.label}<b>{props.values.round(name, places)}</b></span>
            <input
                type="range"
                aria-label={props.values.entry(name).0.label}
                min="0"
                max={most.to_string()}
                step={Value::rounded(step, places).to_string()}
                value={props.values.get(name).to_string()}
                oninput={props.twin.setter(name).reform(|event: InputEvent| typed(&event))}
            />
        </label>
    }
}
