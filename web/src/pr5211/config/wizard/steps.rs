//! The two kinds of step: one takes a value, and one may measure it.

use device::{Refusal, Value};
use station::Station;
use yew::prelude::*;

use super::explain;
use crate::pr5211::config::access::Attempt;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{Field, field_text, outcome, segments, sentence, setter};

#[derive(PartialEq, Properties)]
pub(super) struct EntryProps {
    pub(super) values: Values,
    pub(super) guarded: Callback<Attempt>,
    pub(super) name: &'static str,
    /// The buttons that lead back.
    pub(super) back: Html,
    pub(super) on_next: Callback<()>,
}

#[component]
pub(super) fn EntryStep(props: &EntryProps) -> Html {
    let (spec, value) = props.values.entry(props.name).clone();
    let entered = use_state_eq(|| None::<String>);
    let problem = use_state_eq(|| None);
    let onsubmit = {
        let text = (*entered).clone().unwrap_or_else(|| field_text(spec, &value));
        let (problem, on_next) = (problem.clone(), props.on_next.clone());
        props.guarded.reform(move |event: SubmitEvent| {
            event.prevent_default();
            let (text, problem, on_next) = (text.clone(), problem.clone(), on_next.clone());
            Attempt::new(
                move |station| station.set(spec.name, &text),
                move |result| {
                    result.map_or_else(
                        |refusal| problem.set(Some(refusal.explanation())),
                        |()| on_next.emit(()),
                    )
                },
            )
        })
    };
    html! {
        <form {onsubmit}>
            <p>{sentence(spec.help)}</p>
            <Field {spec} {value} entered={(*entered).clone()} problem={(*problem).clone()} on_input={setter(&entered).reform(Some)} />
            <div class="buttons">{props.back.clone()}<button class="primary">{"Next"}</button></div>
        </form>
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Point {
    Deadload,
    Span,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Weight,
    Signal,
    CellData,
}

#[derive(PartialEq, Properties)]
pub(super) struct MeasuringProps {
    pub(super) twin: Twin,
    pub(super) values: Values,
    pub(super) guarded: Callback<Attempt>,
    pub(super) point: Point,
    /// Next has to wait until the point has been set.
    pub(super) required: bool,
    pub(super) back: Html,
    pub(super) on_next: Callback<()>,
}

#[component]
pub(super) fn MeasuringStep(props: &MeasuringProps) -> Html {
    let (values, point) = (&props.values, props.point);
    let (name, button) =
        if point == Point::Deadload { ("deadload", "Set Deadload") } else { ("span", "Set Span") };
    let method = use_state_eq(|| Method::Weight);
    let signal = use_state_eq(|| values.get(name).to_string());
    let weight = use_state_eq(|| field_text(values.entry("cal-span").0, values.get("fsd")));
    // How the transmitter took the last command. One that waits for standstill can still fail later.
    let taken = use_state_eq(|| None::<Result<(), Refusal>>);
    let on_set = {
        let (method, signal, weight, on_done) =
            (*method, (*signal).clone(), (*weight).clone(), setter(&taken));
        props.guarded.reform(move |_| {
            let (signal, weight, on_done) = (signal.clone(), weight.clone(), on_done.clone());
            let operation = move |station: &mut Station| match (point, method) {
                (_, Method::Signal) => station.set(name, &signal),
                (Point::Deadload, _) => station.act("cal-deadload", ""),
                (Point::Span, Method::Weight) => station.act("cal-span", &weight),
                (Point::Span, Method::CellData) => station.act("cal-span-from-cells", ""),
            };
            Attempt::new(operation, move |result| on_done.emit(Some(result)))
        })
    };
    let (measures, busy) = (*method == Method::Weight, values.is_on("busy"));
    let result = taken.as_ref().filter(|_| !(measures && busy)).map(|taken| {
        match (taken, values.get("last-error-text")) {
            (Err(refusal), _) => Err(explain(refusal)),
            (Ok(()), Value::Text(reason)) if measures => Err(sentence(reason)),
            (Ok(()), _) => Ok(format!("Set to {}.", values.show(name))),
        }
    });
    let on_method = {
        let (method, taken) = (method.clone(), taken.clone());
        Callback::from(move |new| {
            taken.set(None);
            method.set(new);
        })
    };
    let methods = [
        (Method::Weight, "by actual weight"),
        (Method::Signal, "by mV/V"),
        (Method::CellData, "by load cell data"),
    ];
    let methods = methods.into_iter().take(if point == Point::Deadload { 2 } else { 3 });
    let set = html! { <button onclick={on_set} disabled={busy}>{button}</button> };
    let inputs = match (point, *method) {
        (_, Method::Signal) => html! {
            <Field spec={values.entry(name).0} value={values.get(name).clone()} entered={(*signal).clone()} on_input={setter(&signal)} />
        },
        (Point::Deadload, _) => at_the_plant(props, "Empty the hopper", "load", "0".to_owned()),
        (Point::Span, Method::Weight) => {
            let (spec, fsd) = (values.entry("cal-span").0, values.get("fsd"));
            let on_scale = spec.kind.parse(&weight, fsd).map(|weight| weight.to_string());
            html! {
                <>
                    <Field {spec} label="Calibration weight" value={fsd.clone()} entered={(*weight).clone()} on_input={setter(&weight)} />
                    {at_the_plant(props, "Put this weight on", "test-weights", on_scale.unwrap_or_default())}
                </>
            }
        }
        (Point::Span, Method::CellData) => html! {
            <p>{format!("From the Load Cell Data page: {} × {}, at {}.", values.show("lc-count"), values.show("lc-capacity"), values.show("gravity"))}</p>
        },
    };
    let may_go_on =
        !busy && result.as_ref().map_or(!props.required, |result| result.is_ok() || !props.required);
    html! {
        <>
            {segments("Method", methods, *method, &on_method)}
            {inputs}
            if measures && busy { <p class="outcome" role="status">{"Waiting for standstill…"}</p> }
            {outcome(&result)}
            <div class="buttons">
                {props.back.clone()}
                {set}
                <button class="primary" disabled={!may_go_on} onclick={props.on_next.reform(drop)}>{"Next"}</button>
            </div>
        </>
    }
}

/// A short cut for the walk to the hopper.
fn at_the_plant(props: &MeasuringProps, label: &'static str, name: &'static str, text: String) -> Html {
    let disabled = text.is_empty();
    html! {
        <p class="walk">
            <span>{format!("On the hopper now: {}", props.values.round("true-weight", 1))}</span>
            <button class="small" {disabled} onclick={props.twin.setter(name).reform(move |_| text.clone())}>{label}</button>
        </p>
    }
}
