//! The picture of the hopper, with the pipe that can stiffen it.

use language::t;
use yew::prelude::*;

use crate::values::Values;
use crate::widgets::Hopper;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) values: Values,
}

#[component]
pub(super) fn HopperPicture(Props { values }: &Props) -> Html {
    let feed = ["fill-flow", "landing-flow"].map(|flow| values.share(flow, values.number("fill-rate")));
    html! {
        <Hopper values={values.clone()} {feed} is_cabled=true>
            if values.is_on("shunt") {
                <path class="pipe" d="M310 106h120" />
                <path class="frame" d="M432 88v36" />
                <text x="346" y="97" class="alarm">{t("Stiff pipe")}</text>
            }
        </Hopper>
    }
}
