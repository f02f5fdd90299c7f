//! Why a line does not work, in words.

use gloo_timers::callback::Interval;
use language::t;
use station::{Finding, Trace};
use yew::prelude::*;

use super::Line;

/// Often enough to follow a turn of a screwdriver, and seldom enough to be read.
const PERIOD_MS: u32 = 700;

/// `source` differs for each trace that the line has had.
#[hook]
pub(super) fn use_findings(line: &Line, source: u32) -> Vec<Finding> {
    let findings = use_state_eq(Vec::new);
    use_effect_with((line.clone(), source, findings.setter()), |(line, _, findings)| {
        let (line, findings, mut judged) = (line.clone(), findings.clone(), None);
        let mut judge = move || {
            let version = Some(line.with_trace(Trace::version));
            if std::mem::replace(&mut judged, version) != version {
                findings.set(line.with_trace(Trace::diagnose));
            }
        };
        judge();
        let timer = Interval::new(PERIOD_MS, judge);
        move || drop(timer)
    });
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
    let findings = use_findings(&props.line, props.source);
    html! { <div role="status">if !findings.is_empty() { {findings_list(&findings)} }</div> }
}
