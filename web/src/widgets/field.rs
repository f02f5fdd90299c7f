//! A labelled control, made from a setting's declaration.

use device::{Kind, Role, Spec, Value};
use language::t;
use yew::prelude::*;

use super::{Select, checked, sentence, typed};
use crate::twin::Twin;

const UNITS: [&str; 5] = ["mg", "g", "kg", "t", "lb"];

/// What a field holds for this value.
pub(crate) fn field_text(spec: &Spec, value: &Value) -> String {
    match (spec.kind, value) {
        (Kind::Weight { .. }, Value::Weight(weight)) => weight.value.to_string(),
        _ => value.to_string(),
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) spec: &'static Spec,
    /// The last valid value, which gives a weight its unit.
    pub(crate) value: Value,
    /// What the user has entered instead.
    #[prop_or_default]
    pub(crate) entered: Option<String>,
    #[prop_or_default]
    pub(crate) problem: Option<String>,
    #[prop_or_default]
    pub(crate) label: Option<&'static str>,
    #[prop_or_default]
    pub(crate) secret: bool,
    /// After each keystroke or choice.
    pub(crate) on_input: Callback<String>,
    /// When the user has finished.
    #[prop_or_default]
    pub(crate) on_commit: Callback<String>,
}

#[component]
pub(crate) fn Field(props: &Props) -> Html {
    let spec = props.spec;
    let label = props.label.unwrap_or(spec.label);
    let text = props.entered.clone().unwrap_or_else(|| field_text(spec, &props.value));
    let (on_input, on_commit) = (props.on_input.clone(), props.on_commit.clone());
    let choose = Callback::from(move |text: String| {
        on_input.emit(text.clone());
        on_commit.emit(text);
    });
    let input = |value: String, suffix: String| {
        let other = suffix.clone();
        html! {
            <input
                type={if props.secret { "password" } else { "text" }}
                aria-label={t(label)}
                aria-invalid={props.problem.is_some().to_string()}
                autocomplete="off"
                spellcheck="false"
                {value}
                oninput={props.on_input.reform(move |event: InputEvent| typed(&event) + &suffix)}
                onchange={props.on_commit.reform(move |event: Event| typed(&event) + &other)}
            />
        }
    };
    let control = match (spec.kind, &props.value) {
        (Kind::Choice(choices), _) => {
            let options: Vec<_> =
                choices.iter().map(|choice| (choice.name.into(), choice.label.into())).collect();
            html! { <Select {label} {options} value={text} on_choose={choose} /> }
        }
        (Kind::Switch, _) => {
            let onchange = choose.reform(|event: Event| Value::Switch(checked(&event)).to_string());
            html! { <input type="checkbox" role="switch" aria-label={t(label)} checked={text == "on"} {onchange} /> }
        }
        (Kind::Capacity { .. }, _) => {
            let (number, unit) = text.rsplit_once(' ').unwrap_or((&text, "kg"));
            let (number, options) =
                (number.to_owned(), UNITS.map(|unit| (unit.into(), unit.into())).to_vec());
            html! {
                <span class="entry">
                    {input(number.clone(), format!(" {unit}"))}
                    <Select
                        label={format!("Unit of {label}")}
                        {options}
                        value={unit.to_owned()}
                        on_choose={choose.reform(move |unit| format!("{number} {unit}"))}
                    />
                </span>
            }
        }
        (kind, value) => {
            let unit = if let Value::Weight(weight) = value { weight.unit.symbol() } else { kind.unit() };
            html! { <span class="entry">{input(text, String::new())}<span class="unit">{unit}</span></span> }
        }
    };
    let is_fault = spec.role == Role::Fault;
    let title = format!(
        "{} {}",
        if spec.help.is_empty() { String::new() } else { sentence(spec.help) },
        script_name(spec)
    );
    html! {
        <label class={classes!("field", props.entered.is_some().then_some("changed"), is_fault.then_some("fault"))} data-name={spec.name} {title}>
            <span class="name">
                {t(label)}
                if spec.assumed { {" "}<span class="assumed">{t("assumed")}</span> }
                if is_fault { <small>{t(spec.help)}</small> }
            </span>
            {control}
            if let Some(problem) = &props.problem {
                <span class="problem" role="alert">{sentence(problem)}</span>
            }
        </label>
    }
}

fn script_name(spec: &Spec) -> String {
    t(format!("In scripts: {}", spec.name))
}

#[derive(PartialEq, Properties)]
pub(crate) struct LiveProps {
    pub(crate) twin: Twin,
    pub(crate) entry: (&'static Spec, Value),
}

/// A field that changes the station as soon as the user has finished with it.
#[component]
pub(crate) fn LiveField(props: &LiveProps) -> Html {
    let (spec, value) = props.entry.clone();
    let entered = use_state_eq(|| None);
    let problem = use_state_eq(|| None);
    let on_input = super::setter(&entered).reform(Some);
    let on_commit = {
        let (twin, entered, problem) = (props.twin.clone(), entered.clone(), problem.clone());
        move |text: String| {
            let refusal = twin.set(spec.name, &text).err();
            entered.set(refusal.is_some().then_some(text));
            problem.set(refusal.map(|refusal| refusal.explanation()));
        }
    };
    html! { <Field {spec} {value} entered={(*entered).clone()} problem={(*problem).clone()} {on_input} {on_commit} /> }
}
