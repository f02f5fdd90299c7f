//! What a real unit says about itself.

use yew::prelude::*;

use crate::widgets::facts;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) facts: Vec<(&'static str, String)>,
    pub(crate) stale: bool,
}

#[component]
pub(crate) fn UnitCard(props: &Props) -> Html {
    let stale = props.stale && !props.facts.is_empty();
    html! {
        <section class={classes!("card", "right", stale.then_some("stale"))} aria-label="Real unit">
            <div class="bar">
                <h2>{"Real unit"}</h2>
                if stale { <span class="aside bad">{"as last seen"}</span> }
            </div>
            <div class="scroll">
                if props.facts.is_empty() {
                    <p class="empty">{"Its model, software, board number and capacity appear here once it answers."}</p>
                }
                {facts(props.facts.iter().cloned())}
                <h4>{"What the line does not carry"}</h4>
                <p class="hint">
                    {"SMA gives the weight, its status and the unit's identity. It has nothing for the settings, the limits, the inputs and outputs or the CAL switch, so the panel shows those as unknown."}
                </p>
            </div>
        </section>
    }
}
