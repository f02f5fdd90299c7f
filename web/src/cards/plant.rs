//! The frame of every plant's card.

use language::t;
use yew::prelude::*;

use crate::coach::hide_faults;
use crate::widgets::{Knobs, tabs};

pub(crate) struct PlantFrame<'a> {
    pub(crate) knobs: &'a Knobs<'a>,
    /// Between Faults and Set-up.
    pub(crate) wiring_page: &'static str,
    pub(crate) page: &'a UseStateHandle<&'static str>,
    /// What is really on the scale.
    pub(crate) truth: String,
}

impl PlantFrame<'_> {
    /// The controls are those of the open page.
    pub(crate) fn around(self, picture: Html, controls: Html) -> Html {
        let page = **self.page;
        html! {
            <section class="card left plant" aria-label={t("Plant")}>
                <div class="bar">
                    {tabs("Plant pages", &["Plant", "Faults", self.wiring_page, "Set-up"], self.page)}
                    <span class="aside">{self.truth}</span>
                </div>
                if page != "Set-up" { {picture} }
                <div class={classes!("scroll", (page == "Plant").then_some("fits"))}>
                    if page == "Faults" { {hide_faults(self.knobs.twin, self.knobs.values.has_veil())} }
                    {controls}
                </div>
            </section>
        }
    }
}
