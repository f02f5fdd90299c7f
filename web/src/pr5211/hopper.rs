//! The picture of the hopper, with its test weights and its faults.

use language::t;
use yew::prelude::*;

use crate::values::Values;
use crate::widgets::Hopper;

const CABLE_FAULTS: [(&str, &str); 4] = [
    ("broken-cable", "Broken wire"),
    ("lost-sense", "No sense"),
    ("swapped-signal", "Wires swapped"),
    ("shorted-supply", "Short circuit"),
];

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) values: Values,
}

#[component]
pub(super) fn HopperPicture(Props { values }: &Props) -> Html {
    let feed = ["fill-flow", "landing-flow"].map(|flow| values.share(flow, values.number("fill-rate")));
    let cable_fault = CABLE_FAULTS.into_iter().find(|(fault, _)| values.is_on(fault));
    let cells = values.number("cell-count");
    let on_top = html! {
        if values.number("test-weights") > 0.0 {
            <path class="steel" d="M158 83l3-16h26l3 16zM170 67v-5h8v5z" />
            <text x="152" y="78" text-anchor="end" class="strong">{t(format!("Test weights {}", values.show("test-weights")))}</text>
        }
    };
    html! {
        <Hopper values={values.clone()} {feed} {on_top}>
            <path class={classes!("cable", cable_fault.map(|_| "faulty"))} d="M122 158H20" />
            <text x="20" y="150">{if cells == 1.0 { t("1 load cell") } else { t(format!("{cells} load cells")) }}</text>
            if let Some((_, label)) = cable_fault {
                <path class="cross" d="M92 152l12 12m0-12l-12 12" />
                <text x="20" y="182" class="alarm">{t(label)}</text>
            } else {
                <text x="20" y="176">{values.round("cell-signal", 4)}</text>
            }
            if values.is_on("shunt") {
                <path class="pipe" d="M310 106h120" />
                <path class="frame" d="M432 88v36" />
                <text x="346" y="97" class="alarm">{t("Stiff pipe")}</text>
            }
        </Hopper>
    }
}
