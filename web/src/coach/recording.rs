//! Recording a lesson.

use language::t;
use yew::prelude::*;

use super::leave;
use crate::kept;
use crate::twin::{Activity, Twin};
use crate::widgets::{setter, typed};

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) steps: usize,
}

#[component]
pub(super) fn RecordingStrip(&Props { ref twin, steps }: &Props) -> Html {
    let task = use_state_eq(String::new);
    let end = |is_step: bool| {
        let (twin, task) = (twin.clone(), task.clone());
        move |_| {
            twin.change(|simulation| {
                if let Activity::Recording(recorder) = &mut simulation.activity {
                    recorder.end_step(&simulation.station, is_step.then_some(&task));
                    kept::set_draft(recorder.text());
                }
            });
            task.set(String::new());
        }
    };
    html! {
        <section class="coach" aria-label={t("Recording")}>
            <div class="where"><b>{t("Recording")}</b><span role="status">{t(format!("Step {}", steps + 1))}</span></div>
            <div class="words">
                <p>{t("Do what the trainee is to do, then end the step. What you have changed becomes its goal.")}</p>
                <input type="text" aria-label={t("What to do in this step")} placeholder={t("What to do in this step")} value={(*task).clone()} oninput={setter(&task).reform(|event: InputEvent| typed(&event))} />
            </div>
            <div class="actions">
                if steps == 0 { <button onclick={end(false)} title={t("What you have done so far happens before the lesson begins")}>{t("That was the set-up")}</button> }
                <button class="primary" onclick={end(true)}>{t("End the step")}</button>
                <button onclick={leave(twin, Some("learn"))}>{t("To the editor")}</button>
            </div>
        </section>
    }
}
