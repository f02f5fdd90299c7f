//! The bar at the top: where to go, and an instrument's mode.

use language::t;
use yew::prelude::*;

use crate::catalogue::{INSTRUMENTS, Listed};
use crate::link::Mode;
use crate::preferences::Preferences;
use crate::widgets::{Dialog, segments, sentence, setting_to};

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
            if let Some(listed) = props.instrument.filter(|listed| !listed.has_real_line && !is_alone) {
                <div class="modes"><NoMirror {listed} /></div>
            } else if let Some(mode) = props.mode {
                <div class="modes">{segments("Mode", Mode::ALL.map(|mode| (mode, mode.title())), mode, &props.on_mode)}</div>
            }
            <Preferences />
        </header>
    }
}

#[derive(PartialEq, Properties)]
struct NoMirrorProps {
    listed: &'static Listed,
}

#[component]
fn NoMirror(&NoMirrorProps { listed }: &NoMirrorProps) -> Html {
    let is_open = use_state_eq(|| false);
    let reason = || listed.cards.get().and_then(|instrument| instrument.model.why_not_real()).map(sentence);
    html! {
        <>
            <button onclick={setting_to(&is_open, true)}>{t("Why no Mirror?")}</button>
            if *is_open {
                <Dialog title="This twin stays off real lines" on_close={setting_to(&is_open, false)}>
                    <p>{reason()}</p>
                    <p>{t("Your own master can talk to it over TCP or a pty:")}</p>
                    <p><code>{format!("scaletwin twin {} --tcp 4001", listed.name)}</code></p>
                    <div class="buttons"><button class="primary" onclick={setting_to(&is_open, false)}>{t("Close")}</button></div>
                </Dialog>
            }
        </>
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
