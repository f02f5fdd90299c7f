//! Copying a real unit into the twin, and comparing it with a saved file.

use device::Change;
use language::t;
use station::{Comparison, Station};
use yew::prelude::*;

use crate::browser::clock;
use crate::link::{Link, Mode};
use crate::twin::Twin;
use crate::widgets::{Confirm, Dialog, FileButton, facts, outcome, setting_to};

#[derive(Clone, PartialEq)]
enum Shown {
    Nothing,
    Problem(String),
    /// With what the twin does not take.
    Copy(Vec<Change>, Vec<String>),
    Comparison(String, Comparison),
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) link: Link,
}

fn exposed(link: &Link) -> Result<Vec<Change>, String> {
    let mirror = &link.read().mirror;
    let known = Some(mirror.exposed()).filter(|known| !known.is_empty() && !mirror.panel(clock()).stale);
    known.ok_or_else(|| "The unit has not told its settings yet. It has to answer, and an integrator has to show its rate once, for the units.".to_owned())
}

#[component]
pub(super) fn CopyAndCompare(Props { twin, link }: &Props) -> Html {
    let shown = use_state_eq(|| Shown::Nothing);
    let model = twin.read().station.model();
    let (copied, compared) = ((link.clone(), shown.clone()), (link.clone(), shown.clone()));
    let on_copy = move |_| {
        let (link, shown) = &copied;
        shown.set(exposed(link).map_or_else(Shown::Problem, |known| {
            let (_, refusals) = Station::copy_of(model, link.read().settings, &known);
            Shown::Copy(known, refusals.iter().map(ToString::to_string).collect())
        }));
    };
    let on_open = move |(name, text): (String, Result<String, String>)| {
        let (link, shown) = &compared;
        let compare = |known: Vec<Change>| {
            text.and_then(|text| Comparison::of(model, &known, &text).map_err(|error| error.to_string()))
                .map_err(|problem| format!("{name}: {problem}"))
        };
        shown.set(
            exposed(link)
                .and_then(compare)
                .map_or_else(Shown::Problem, |comparison| Shown::Comparison(name, comparison)),
        );
    };
    let details = match &*shown {
        Shown::Nothing => Html::default(),
        Shown::Problem(problem) => outcome(&Some(Err(problem.clone()))),
        Shown::Copy(known, refusals) => {
            let specs = twin.read().station.specs().to_vec();
            let row = |(name, text): &Change| {
                specs.iter().find(|spec| spec.name == name).map(|spec| {
                    (
                        spec.label,
                        if text.contains(' ') {
                            text.clone()
                        } else {
                            format!("{text} {}", spec.kind.unit())
                        },
                    )
                })
            };
            let (twin, link, copied) = (twin.clone(), link.clone(), known.clone());
            let on_yes = move |()| {
                twin.replace(Station::copy_of(model, link.read().settings, &copied).0);
                link.set_mode(Mode::Simulate);
            };
            html! {
                <Confirm title="Copy the unit into the twin?" action="Copy" {on_yes} on_close={setting_to(&shown, Shown::Nothing)}>
                    <p>{t("The line tells this much. The rest is as in the factory station, on a plant that is built to fit. The copy replaces the twin's data set; the unit is not touched.")}</p>
                    <div class="listing" tabindex="0">{facts(known.iter().filter_map(row))}</div>
                    for refusal in refusals { {outcome(&Some(Err(format!("Not copied. {refusal}"))))} }
                </Confirm>
            }
        }
        Shown::Comparison(name, Comparison { differences, equal, hidden, .. }) => html! {
            <Dialog title="The unit against the file" wide=true on_close={setting_to(&shown, Shown::Nothing)}>
                <p>{t(format!("Different: {}. Equal: {equal}. Not told by the line, and so not compared: {hidden}.", differences.len()))}</p>
                if !differences.is_empty() {
                    <div class="listing" tabindex="0">
                        <table class="differences">
                            <thead><tr><th>{t("Setting")}</th><th>{t("Real unit")}</th><th>{name}</th></tr></thead>
                            <tbody>
                                for (spec, of_unit, of_file) in differences { <tr><th scope="row">{t(spec.label)}</th><td>{of_unit}</td><td>{of_file}</td></tr> }
                            </tbody>
                        </table>
                    </div>
                }
                <div class="buttons"><button onclick={setting_to(&shown, Shown::Nothing)}>{t("Close")}</button></div>
            </Dialog>
        },
    };
    html! {
        <>
            <div class="buttons start">
                <button onclick={on_copy}>{t("Copy into the twin…")}</button>
                <FileButton label="Compare with a file…" {on_open} />
            </div>
            {details}
        </>
    }
}
