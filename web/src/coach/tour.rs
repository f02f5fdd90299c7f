//! A tour's captions. It yields at a touch.

use gloo_events::{EventListener, EventListenerOptions};
use language::t;
use training::Course;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::lesson::{Props, doing, dots, show};
use super::pointer::{touched, use_marks};
use super::{again, leave, said};
use crate::browser::document;

#[component]
pub(super) fn TourStrip(Props { twin, beat }: &Props) -> Html {
    let simulation = twin.read();
    let step = simulation.course().and_then(Course::step);
    use_marks(
        "data-pointed",
        step.filter(|_| beat.is_showing).map(|step| step.points.clone()).unwrap_or_default(),
    );
    use_marks("data-touched", touched(&beat.touched));
    use_effect_with((twin.clone(), beat.is_showing), |(twin, is_showing)| {
        let listen = |name| {
            let twin = twin.clone();
            EventListener::new_with_options(
                &document(),
                name,
                EventListenerOptions::run_in_capture_phase(),
                move |event| {
                    let is_only_moving = event
                        .dyn_ref::<KeyboardEvent>()
                        .is_some_and(|key| ["Tab", "Shift", "F11", "Escape"].contains(&&*key.key()));
                    let is_on_the_bars = event
                        .target_dyn_into::<Element>()
                        .is_some_and(|target| matches!(target.closest(".coach, .top"), Ok(Some(_))));
                    if !is_only_moving && !is_on_the_bars {
                        twin.with_course(|course, _| course.stop_showing());
                    }
                },
            )
        };
        let listeners = is_showing.then(|| ["pointerdown", "keydown"].map(listen));
        move || drop(listeners)
    });
    let Some(lesson) = simulation.course().map(Course::lesson) else { return Html::default() };
    html! {
        <section class="coach tour" aria-label={t("Tour")}>
            <div class="where"><b>{said(&lesson.title)}</b>{dots(beat.position, lesson.steps.len())}</div>
            <div class="words" aria-live="polite">
                <p class="task" key={beat.position}>
                    {match step {
                        Some(step) if beat.is_showing => said(&step.task),
                        Some(_) => t("You have the controls."),
                        None => t("That was the tour. Now try it yourself."),
                    }}
                </p>
            </div>
            <div class="actions">
                <button
                    class={(!beat.is_showing).then_some("primary")}
                    onclick={if step.is_none() { again(twin) } else if beat.is_showing { doing(twin, |course, _| course.stop_showing()) } else { show(twin) }}
                >
                    {if step.is_none() { t("Again") } else if beat.is_showing { t("Take over") } else { t("Resume the tour") }}
                </button>
                <button onclick={leave(twin, Some("demo"))}>{t("Leave")}</button>
            </div>
        </section>
    }
}
