//! A lesson's present step.

use language::t;
use training::{Course, Kind, Point, Shipped};
use yew::prelude::*;

use super::pointer::{touched, use_marks};
use super::{Beat, again, leave, said};
use crate::kept;
use crate::route::new_exam;
use crate::twin::Twin;
use crate::widgets::outcome;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) beat: Beat,
}

pub(super) fn doing(twin: &Twin, change: fn(&mut Course, &mut station::Station)) -> Callback<MouseEvent> {
    let twin = twin.clone();
    Callback::from(move |_| twin.with_course(change).unwrap_or_default())
}

/// The clock has to run for it.
pub(super) fn show(twin: &Twin) -> Callback<MouseEvent> {
    let twin = twin.clone();
    doing(&twin, Course::show).reform(move |event| {
        twin.change(|simulation| simulation.paused = false);
        event
    })
}

pub(super) fn dots(position: usize, count: usize) -> Html {
    html! { <span class="dots" aria-hidden="true">for index in 0..count.min(30) { <i class={classes!((index < position).then_some("done"), (index == position).then_some("now"))} /> }</span> }
}

pub(super) fn hints(course: &Course) -> Html {
    html! { for hint in course.open_hints() { <p class="tip"><b>{t("Hint")}</b>{" "}{said(hint)}</p> } }
}

#[component]
pub(super) fn LessonStrip(Props { twin, beat }: &Props) -> Html {
    let simulation = twin.read();
    let step = simulation.course().and_then(Course::step);
    let shipped = use_memo((), |()| simulation.course().and_then(|course| Shipped::of(course.lesson())));
    use_marks(
        "data-pointed",
        step.filter(|_| !beat.is_showing).map(|step| step.points.clone()).unwrap_or_default(),
    );
    use_marks("data-touched", touched(&beat.touched));
    use_effect_with((beat.position, step.is_none(), shipped.clone()), |(position, is_finished, shipped)| {
        shipped.iter().for_each(|shipped| kept::note_step(&shipped.id(), *position, *is_finished));
    });
    let Some(course) = simulation.course() else { return Html::default() };
    let (lesson, station) = (course.lesson(), &simulation.station);
    let label = |point: &Point| match point {
        Point::Name(name) => {
            t(station.specs().iter().find(|spec| spec.name == name).map_or(&**name, |spec| spec.label))
        }
        Point::Label(label) => t(label),
    };
    let next = (*shipped).as_ref().map(|own| {
        let mut later = Shipped::all()
            .filter(|other| other.model == own.model && other.kind == Kind::Lesson)
            .skip_while(|other| other != own)
            .skip(1);
        later.next().map_or_else(
            || (new_exam(own.model.name), t("Take the exam")),
            |next| (format!("#{}/lesson/{}", next.model.name, next.name), t("Next lesson")),
        )
    });
    let was_passed = beat.position.checked_sub(1).is_some_and(|before| lesson.steps[before].has_goal());
    html! {
        <section class="coach" aria-label={t("Lesson")}>
            <div class="where">
                <b>{said(&lesson.title)}</b>
                if step.is_some() { <span>{t(format!("Step {} of {}", beat.position + 1, lesson.steps.len()))}</span> }
                {dots(beat.position, lesson.steps.len())}
            </div>
            <div class="words" aria-live="polite">
                <div key={beat.position}>
                    if let Some(step) = step {
                        <p class="task">if was_passed { <span class="passed">{t("✓ Done. Next:")}</span>{" "} }{said(&step.task)}</p>
                        for why in &step.why { <p>{said(why)}</p> }
                        if let Some(assumed) = &step.assumed { <p class="hint"><span class="assumed">{t("assumed")}</span>{" "}{said(assumed)}</p> }
                        if !step.points.is_empty() { <p class="unseen">{t(format!("Marked on the page: {}", step.points.iter().map(label).collect::<Vec<_>>().join(", ")))}</p> }
                    } else {
                        <p class="task"><span class="passed">{t("✓ Lesson finished.")}</span></p>
                        <p>{t(format!("Hints used: {}. Steps shown: {}.", course.hints_used(), course.steps_shown()))}</p>
                    }
                </div>
                {hints(course)}
                {outcome(&beat.problem.as_ref().map(|problem| Err(format!("It cannot be shown from here: {problem}"))))}
            </div>
            <div class="actions">
                if let Some(step) = step {
                    if course.has_more_hints() { <button onclick={doing(twin, |course, _| course.open_hint())}>{t("Hint")}</button> }
                    <button
                        class={(!step.has_goal()).then_some("primary")}
                        title={(step.has_goal() && !beat.is_showing).then(|| t("It goes back to where this step began"))}
                        onclick={if !step.has_goal() { doing(twin, Course::read_on) } else if beat.is_showing { doing(twin, |course, _| course.stop_showing()) } else { show(twin) }}
                    >
                        {if !step.has_goal() { t("Go on") } else if beat.is_showing { t("Stop showing") } else { t("Show me") }}
                    </button>
                } else {
                    <button onclick={again(twin)}>{t("Again")}</button>
                    if let Some((href, text)) = next { <a class="button primary" {href}>{text}</a> }
                }
                <button onclick={leave(twin, Some("learn"))}>{t("Leave")}</button>
            </div>
        </section>
    }
}
