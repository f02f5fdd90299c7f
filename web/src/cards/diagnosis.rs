//! Why a line does not work, in words.

use gloo_timers::callback::Interval;
use language::t;
use station::{Finding, Trace};
use yew::prelude::*;

use super::Line;
use crate::parts::{Arriving, Part, part, use_part};

/// Often enough to follow a turn of a screwdriver, and seldom enough to be read.
const PERIOD_MS: u32 = 700;

type Diagnose = fn(&Trace) -> Vec<Finding>;

static DIAGNOSE: Part<Diagnose> = part!(rest, Diagnose, Trace::diagnose);

/// `source` differs for each trace that the line has had. Until something is in doubt, there are no findings.
#[hook]
pub(super) fn use_findings(line: &Line, source: u32, is_in_doubt: bool) -> Vec<Finding> {
    let findings = use_state_eq(Vec::new);
    use_part(is_in_doubt.then_some(&DIAGNOSE as &dyn Arriving));
    use_effect_with(
        (line.clone(), (source, DIAGNOSE.has_arrived()), findings.setter()),
        |(line, _, findings)| {
            let (line, findings, mut judged) = (line.clone(), findings.clone(), None);
            let mut judge = move || {
                let version = Some(line.with_trace(Trace::version));
                if std::mem::replace(&mut judged, version) != version {
                    findings
                        .set(DIAGNOSE.get().map(|diagnose| line.with_trace(diagnose)).unwrap_or_default());
                }
            };
            judge();
            let timer = Interval::new(PERIOD_MS, judge);
            move || drop(timer)
        },
    );
    (*findings).clone()
}

pub(super) fn findings_list(findings: &[Finding]) -> Html {
    html! {
        <ul class="findings" aria-label={t("Diagnosis")}>
            for finding in findings { <li><b>{t(finding.title)}</b>{t(&finding.advice)}</li> }
        </ul>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) line: Line,
    pub(super) source: u32,
}

#[component]
pub(super) fn Diagnosis(props: &Props) -> Html {
    let findings = use_findings(&props.line, props.source, true);
    html! { <div role="status">if !findings.is_empty() { {findings_list(&findings)} }</div> }
}
