//! Controls that act on a station at once.

use device::{Kind, Spec, Value};
use language::t;
use yew::prelude::*;

use super::field::LiveField;
use super::{segments, typed};
use crate::twin::Twin;
use crate::values::Values;

const SLIDER_STEPS: f64 = 300.0;

pub(crate) struct Knobs<'a> {
    pub(crate) twin: &'a Twin,
    pub(crate) values: &'a Values,
}

impl Knobs<'_> {
    fn field(&self, entry: &(&'static Spec, Value)) -> Html {
        let (twin, name) = (self.twin.clone(), entry.0.name);
        if self.values.is_veiled(name) {
            return html! {
                <div key={format!("veiled {name}")} class="field veiled" data-name={name}>
                    <span class="name">{t(entry.0.label)}</span>
                    <button class="small" aria-label={t(format!("Inspect: {}", entry.0.label))} onclick={move |_| twin.change(|simulation| simulation.station.inspect(name))}>{t("Inspect")}</button>
                </div>
            };
        }
        html! { <LiveField key={entry.0.name} twin={self.twin.clone()} entry={entry.clone()} /> }
    }

    pub(crate) fn fields(&self, names: &[&str]) -> Html {
        names.iter().map(|name| self.field(self.values.entry(name))).collect()
    }

    pub(crate) fn group(&self, title: &'static str) -> Html {
        html! { <fieldset><legend>{t(title)}</legend>{for self.values.group(title).map(|entry| self.field(entry))}</fieldset> }
    }

    /// A choice as buttons side by side.
    pub(crate) fn hand_switch(&self, name: &'static str) -> Html {
        let (spec, Value::Choice(current)) = self.values.entry(name) else { return Html::default() };
        let Kind::Choice(choices) = spec.kind else { return Html::default() };
        let positions = choices.iter().map(|choice| (choice.name, choice.label));
        html! {
            <div class="knob" data-name={name}>
                <span>{t(spec.label)}</span>
                {segments(spec.label, positions, current.name, &self.twin.setter(name).reform(str::to_owned))}
            </div>
        }
    }

    pub(crate) fn slider(&self, name: &'static str, most: f64) -> Html {
        self.slider_from(name, 0.0, most)
    }

    pub(crate) fn slider_from(&self, name: &'static str, least: f64, most: f64) -> Html {
        if self.values.is_veiled(name) {
            return self.fields(&[name]);
        }
        let step = 10_f64.powf((most / SLIDER_STEPS).log10().round()).clamp(0.001, 1.0);
        let places = (-step.log10()).round() as u8;
        let label = self.values.entry(name).0.label;
        html! {
            <label class="knob" data-name={name}>
                <span>{t(label)}<b>{self.values.round(name, places)}</b></span>
                <input
                    type="range"
                    aria-label={t(label)}
                    min={least.to_string()}
                    max={most.to_string()}
                    step={Value::rounded(step, places).to_string()}
                    value={self.values.get(name).to_string()}
                    oninput={self.twin.setter(name).reform(|event: InputEvent| typed(&event))}
                />
            </label>
        }
    }
}
