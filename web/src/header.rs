//! The bar at the top: where to go, and an instrument's mode.

use language::t;
use yew::prelude::*;

use crate::catalogue::{INSTRUMENTS, Listed};
use crate::link::Mode;
use crate::preferences::Preferences;
use crate::widgets::segments;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    /// The one in view.
    #[prop_or_default]
    pub(crate) instrument: Option<&'static Listed>,
    /// A twin in the program has no other page beside it.
    #[prop_or_default]
    pub(crate) is_alone: bool,
    #[prop_or_default]
    pub(crate) mode: Option<Mode>,
    #[prop_or_default]
    pub(crate) on_mode: Callback<Mode>,
}

#[component]
pub(crate) fn Header(props: &Props) -> Html {
    let is_alone = props.is_alone;
    html! {
        <header class="top">
            <a class="brand" href={(!is_alone).then_some("#")}>{"Scaletwin"}</a>
            <nav aria-label={t("Instruments")}>
                for instrument in INSTRUMENTS.iter().filter(|other| !is_alone || Some(*other) == props.instrument) {
                    <a href={format!("#{}", instrument.name)} aria-current={(Some(instrument) == props.instrument).then_some("page")}>{instrument.title}</a>
                }
            </nav>
            if !is_alone { <nav class="ways" aria-label={t("Ways in")}><a href="#learn">{t("Learn")}</a><a href="#demo">{t("Demo")}</a></nav> }
            if let Some(mode) = props.mode {
                <div class="modes">{segments("Mode", Mode::ALL.map(|mode| (mode, mode.title())), mode, &props.on_mode)}</div>
            }
            <Preferences />
        </header>
    }
}

pub(crate) fn footer() -> Html {
    html! {
        <footer>
            {t("Scaletwin is independent of the instruments' makers, and has not been checked against real hardware.")}{" "}
            <span class="assumed">{t("assumed")}</span>{" "}{t("marks what no manual confirms.")}
        </footer>
    }
}
