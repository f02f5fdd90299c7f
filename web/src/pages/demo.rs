//! The tours and the presenter's view, with a customer's capacity and materials.

use language::t;
use training::Customer;
use yew::prelude::*;

use crate::catalogue::{INSTRUMENTS, Listed};
use crate::kept;
use crate::presenter::fill_the_screen;
use crate::route::go_to;
use crate::widgets::{Select, outcome, sentence, setter, typed};

#[component]
pub(super) fn DemoPage() -> Html {
    html! {
        <>
            <div class="hero">
                <h1>{t("Demo")}</h1>
                <p>{t("A tour plays by itself, and hands over the controls at a touch. Enter your customer's figures, or leave them as they are.")}</p>
            </div>
            <div class="tiles">for instrument in &INSTRUMENTS { <DemoCard {instrument} /> }</div>
        </>
    }
}

type Edit = Box<dyn Fn(&mut Customer, String)>;

#[derive(PartialEq, Properties)]
struct Props {
    instrument: &'static Listed,
}

#[component]
fn DemoCard(&Props { instrument }: &Props) -> Html {
    let model = instrument.model();
    let (customer, problem) = (use_state_eq(|| kept::customer(model)), use_state_eq(|| None));
    let edit = |change: Edit| {
        let (before, problem) = ((*customer).clone(), problem.clone());
        setter(&customer).reform(move |text| {
            let mut customer = before.clone();
            change(&mut customer, text);
            kept::set_customer(model, &customer);
            problem.set(None);
            customer
        })
    };
    let start = |way: &'static str| {
        let customer = (*customer).clone();
        setter(&problem).reform(move |_| {
            let refusal = customer.demo(model).err();
            if refusal.is_none() {
                go_to(&format!("{}/{way}", instrument.name));
                (way == "demo").then(fill_the_screen);
            }
            refusal.map(|refusal| Err(sentence(&refusal.to_string())))
        })
    };
    let ((capacity, materials), units) = (Customer::example(model), Customer::units(model));
    let unit = units.iter().find(|unit| **unit == customer.unit).unwrap_or(&units[0]);
    let material = |(index, example): (usize, &&'static str)| {
        let label = if materials.len() == 1 { t("Material") } else { t(format!("Material {}", index + 1)) };
        let on_name = edit(Box::new(move |customer, name| {
            customer.materials.resize(materials.len(), String::new());
            customer.materials[index] = name;
        }));
        html! {
            <label class="field">
                <span class="name">{label}</span>
                <span class="entry"><input type="text" maxlength="20" placeholder={*example} value={customer.materials.get(index).cloned().unwrap_or_default()} oninput={on_name.reform(|event: InputEvent| typed(&event))} /></span>
            </label>
        }
    };
    html! {
        <section class="card customer" aria-label={model.title}>
            <h2>{model.title}</h2>
            <p class="hint">{t(instrument.purpose)}</p>
            <label class="field">
                <span class="name">{t("Capacity")}</span>
                <span class="entry">
                    <input type="text" inputmode="decimal" aria-label={t("Capacity")} placeholder={capacity} value={customer.capacity.clone()} oninput={edit(Box::new(|customer, text| customer.capacity = text)).reform(|event: InputEvent| typed(&event))} />
                    <Select label="Unit of the capacity" options={units.iter().map(|&unit| (unit.into(), unit.into())).collect::<Vec<_>>()} value={*unit} on_choose={edit(Box::new(|customer, unit| customer.unit = unit))} />
                </span>
            </label>
            {for materials.iter().enumerate().map(material)}
            {outcome(&problem)}
            <div class="buttons start">
                <button class="primary" onclick={start("tour")}>{t("Start the tour")}</button>
                <button onclick={start("demo")}>{t("Present")}</button>
            </div>
        </section>
    }
}
