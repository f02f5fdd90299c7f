//! An exam: the complaint, the clock, and handing in.

use std::rc::Rc;
use std::time::Duration;

use gloo_timers::callback::Interval;
use language::t;
use training::{Course, ExamResult, Shipped, Verdict};
use yew::prelude::*;

use super::lesson::{doing, hints, show};
use super::pointer::{touched, use_marks};
use super::result::minutes;
use super::{Beat, ResultDialog, leave, said};
use crate::browser::{clock, local_time};
use crate::kept;
use crate::route::new_exam;
use crate::twin::{Activity, Pace, Twin};
use crate::widgets::{Confirm, setting_to};

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) beat: Beat,
    /// On the page's clock.
    pub(super) began: Duration,
}

fn hand_in(course: &mut Course, station: &mut station::Station, began: Duration) -> ExamResult {
    let check = |verdict: Verdict| {
        let values =
            verdict.values.iter().map(|(spec, value)| format!("{}: {}", t(spec.label), spec.show(value)));
        (said(&verdict.check), verdict.is_passed, values.collect::<Vec<_>>().join(" · "))
    };
    let result = ExamResult {
        instrument: station.model().title.to_owned(),
        seed: if course.step().is_some() { course.lesson().seed() } else { 0 },
        date: local_time(),
        seconds: clock().saturating_sub(began).as_secs(),
        hints: course.hints_used(),
        inspections: station.inspections().unwrap_or(0),
        fault: course.step().map_or_else(|| t("Set by hand."), |case| said(&case.task)),
        checks: course.judge(station).into_iter().map(check).collect(),
    };
    station.unveil();
    result
}

#[component]
pub(super) fn ExamStrip(&Props { ref twin, ref beat, began }: &Props) -> Html {
    let (asking, result, update) =
        (use_state_eq(|| false), use_state_eq(|| None::<ExamResult>), use_force_update());
    use_marks("data-touched", touched(&beat.touched));
    use_effect_with((), move |()| {
        let timer = Interval::new(1000, move || update.force_update());
        move || drop(timer)
    });
    let on_yes = {
        let (twin, result) = (twin.clone(), result.clone());
        move |()| {
            result.set(
                twin.with_course(|course, station| hand_in(course, station, began)).inspect(kept::note_exam),
            )
        }
    };
    let simulation = twin.read();
    let Some(course) = simulation.course() else { return Html::default() };
    // Showing the solution goes back under the veil.
    let is_open = simulation.station.inspections().is_some() && course.steps_shown() == 0;
    let has_case = course.step().is_some();
    html! {
        <section class="coach" aria-label={t("Exam")}>
            <div class="where">
                <b>{said(&course.lesson().title)}</b>
                if is_open { <span role="timer" aria-label={t("Time taken")}>{minutes(clock().saturating_sub(began).as_secs())}</span> }
            </div>
            <div class="words" aria-live="polite">
                if is_open {
                    <p class="task">{course.step().map_or_else(|| t("Something is wrong with this station."), |case| case.why.iter().map(said).collect::<Vec<_>>().join(" "))}</p>
                    <p>{t("Find the cause, mend it, and hand in. Inspect opens one part of the plant at a time. Time, hints and inspections are counted.")}</p>
                    {hints(course)}
                } else {
                    <p class="task">{t("Handed in.")}{" "}{course.step().map(|case| said(&case.task))}</p>
                }
            </div>
            <div class="actions">
                if is_open {
                    if course.has_more_hints() { <button onclick={doing(twin, |course, _| course.open_hint())}>{t("Hint")}</button> }
                    <button class="primary" onclick={setting_to(&asking, true)}>{t("Hand in…")}</button>
                } else if has_case {
                    <button disabled={beat.is_showing} onclick={show(twin)}>{t("Show the solution")}</button>
                    <a class="button primary" href={new_exam(simulation.station.model().name)}>{t("Another exam")}</a>
                }
                <button onclick={leave(twin, has_case.then_some("learn"))}>{t("Leave")}</button>
            </div>
            if *asking {
                <Confirm title="Hand in?" action="Hand in" {on_yes} on_close={setting_to(&asking, false)}>
                    <p>{t("A copy of the station is then checked against the plant's true mass. Finish any calibration first.")}</p>
                </Confirm>
            } else if let Some(shown) = (*result).clone() {
                <ResultDialog result={shown} on_close={setting_to(&result, None)} />
            }
        </section>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct HideProps {
    pub(super) twin: Twin,
    pub(super) is_hidden: bool,
}

/// For an instructor who has set faults by hand.
#[component]
pub(super) fn HideFaults(HideProps { twin, is_hidden }: &HideProps) -> Html {
    let simulation = twin.read();
    let is_free = matches!(simulation.activity, Activity::Free) && simulation.pace == Pace::Own && !is_hidden;
    let Some(exam) = Shipped::find(simulation.station.model(), "exam").filter(|_| is_free) else {
        return Html::default();
    };
    let twin = twin.clone();
    let hide = move |_| {
        twin.change(|simulation| {
            let course = Course::with_hidden_faults(Rc::new(exam.lesson(0)), &mut simulation.station);
            simulation.activity = Activity::Course(Box::new(course), clock());
        });
    };
    html! {
        <p class="walk">
            <span class="hint">{t("Set faults, hide them, and hand over.")}</span>
            <button class="small" onclick={hide}>{t("Hide the faults")}</button>
        </p>
    }
}
