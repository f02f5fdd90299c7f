//! The lessons and exams, with what has been done of them.

use language::t;
use training::{ExamResult, Kind, Progress, Shipped};
use yew::prelude::*;

use super::editor::Editor;
use crate::browser::storage;
use crate::catalogue::{INSTRUMENTS, Listed};
use crate::coach::{ResultDialog, said};
use crate::kept;
use crate::route::new_exam;
use crate::widgets::{Confirm, outcome, setting_to};

fn lessons(instrument: &Listed, progress: &Progress) -> Html {
    let shipped: Vec<Shipped> =
        Shipped::all().filter(|shipped| shipped.model == instrument.model()).collect();
    let row = |(number, lesson): (usize, &Shipped)| {
        let (step, is_finished) = progress.lessons.get(&lesson.id()).copied().unwrap_or_default();
        let href = format!("#{}/lesson/{}", instrument.name, lesson.name);
        html! {
            <li class={is_finished.then_some("done")}>
                if is_finished { <span class="number" role="img" aria-label={t("Finished")}>{"✓"}</span> } else { <span class="number" aria-hidden="true">{number}</span> }
                <div>
                    <a href={href.clone()}>{said(&lesson.title)}</a>
                    <p>{said(&lesson.about)}</p>
                    if step > 0 { <a class="resume" href={format!("{href}/{}", step + 1)}>{t(format!("Go on at step {}", step + 1))}</a> }
                </div>
            </li>
        }
    };
    html! {
        <section class="card" aria-label={instrument.title}>
            <h2>{instrument.title}</h2>
            <p class="hint">{t(instrument.purpose)}</p>
            <ol class="lessons">{for (1..).zip(shipped.iter().filter(|shipped| shipped.kind == Kind::Lesson)).map(row)}</ol>
            if shipped.iter().any(|shipped| shipped.kind == Kind::Exam) { <a class="button" href={new_exam(instrument.name)}>{t("Take the exam")}</a> }
        </section>
    }
}

#[component]
pub(super) fn LearnPage() -> Html {
    let (shown, asking) = (use_state_eq(|| None::<ExamResult>), use_state_eq(|| false));
    let stored = kept::progress();
    let problem = match &stored {
        Err(reason) => {
            Some(format!("The progress in this browser cannot be read, and is left untouched: {reason}."))
        }
        Ok(_) => storage::is_unstored(kept::PROGRESS)
            .then(|| "This browser does not keep your progress. Save the results that you need.".to_owned()),
    };
    let has_any = stored != Ok(Progress::default());
    let progress = stored.unwrap_or_default();
    html! {
        <>
            <div class="hero">
                <h1>{t("Learn")}</h1>
                <p>{t("A step is passed by what the instrument and the plant really do, by whatever route. Each has a hint, and can be shown to you.")}</p>
            </div>
            {outcome(&problem.map(Err))}
            <div class="tiles">for instrument in &INSTRUMENTS { {lessons(instrument, &progress)} }</div>
            if !progress.exams.is_empty() {
                <section class="card" aria-label={t("Your exams")}>
                    <h2>{t("Your exams")}</h2>
                    <ul class="results">
                        for result in progress.exams.iter().rev() {
                            <li>
                                if result.is_passed() { <b class="good">{t("✓ Passed")}</b> } else { <b class="bad">{t("✗ Not passed")}</b> }
                                <span>{&result.instrument}{" · "}{&result.date}</span>
                                <button class="small" onclick={setting_to(&shown, Some(result.clone()))}>{t("View")}</button>
                            </li>
                        }
                    </ul>
                </section>
            }
            <Editor />
            if has_any { <div class="buttons"><button onclick={setting_to(&asking, true)}>{t("Forget my progress…")}</button></div> }
            if let Some(result) = (*shown).clone() { <ResultDialog {result} on_close={setting_to(&shown, None)} /> }
            if *asking {
                <Confirm title="Forget your progress?" action="Forget it" on_yes={|()| kept::forget_progress()} on_close={setting_to(&asking, false)}>
                    <p>{t("The marks of the lessons and the results of the exams are removed from this browser.")}</p>
                </Confirm>
            }
        </>
    }
}
