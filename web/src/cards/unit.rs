//! What a real unit says about itself.

use device::Panel;
use language::t;
use yew::prelude::*;

use crate::widgets::facts;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) heading: Html,
    pub(crate) stale: bool,
    pub(crate) children: Html,
}

#[component]
pub(crate) fn UnitCard(props: &Props) -> Html {
    html! {
        <section class={classes!("card", "right", props.stale.then_some("stale"))} aria-label={t("Real unit")}>
            <div class="bar">
                {props.heading.clone()}
                if props.stale { <span class="aside bad">{t("as last seen")}</span> }
            </div>
            {props.children.clone()}
        </section>
    }
}

pub(crate) fn unit_facts(panel: &Panel, not_carried: &'static str) -> Html {
    html! {
        <div class="scroll">
            if panel.facts.is_empty() { <p class="empty">{t("What the unit tells appears here once it answers.")}</p> }
            {facts(panel.facts.iter().cloned())}
            <h4>{t("What the line does not carry")}</h4>
            <p class="hint">{t(not_carried)}</p>
        </div>
    }
}
