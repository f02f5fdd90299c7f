//! An exam's result, on the screen, on paper and as a file.

use language::t;
use training::ExamResult;
use yew::prelude::*;

use crate::browser::files::save_text;
use crate::widgets::{Dialog, Print, facts, setter, setting_to, typed};

pub(super) fn minutes(seconds: u64) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

fn mark(is_passed: bool) -> String {
    if is_passed { t("✓ Passed") } else { t("✗ Not passed") }
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) result: ExamResult,
    pub(crate) on_close: Callback<()>,
}

#[component]
pub(crate) fn ResultDialog(Props { result, on_close }: &Props) -> Html {
    let (name, printing) = (use_state_eq(String::new), use_state_eq(|| false));
    let rows = [
        ("Instrument", result.instrument.clone()),
        ("Date", result.date.clone()),
        ("Time taken", minutes(result.seconds)),
        ("Hints", result.hints.to_string()),
        ("Inspections", result.inspections.to_string()),
        ("Seed", result.seed.to_string()),
    ];
    let (heading, notice) = (
        format!("{} · {}", t("Exam"), mark(result.is_passed())),
        t("Taken on a Scaletwin twin, not on a real instrument."),
    );
    let body = html! {
        <>
            <p><b>{t("The fault")}</b>{": "}{&result.fault}</p>
            <ul class="checks">
                for (check, is_passed, values) in &result.checks {
                    <li><b class={if *is_passed { "good" } else { "bad" }}>{mark(*is_passed)}</b><span>{check}<small>{values}</small></span></li>
                }
            </ul>
            <div class="columns">for half in rows.chunks(3) { {facts(half.iter().cloned())} }</div>
        </>
    };
    let lines =
        [heading.clone(), (*name).clone(), format!("{}: {}", t("The fault"), result.fault)].into_iter();
    let checks = result
        .checks
        .iter()
        .map(|(check, is_passed, values)| format!("{}: {check} ({values})", mark(*is_passed)));
    let text: String = lines
        .chain(checks)
        .chain(rows.iter().map(|(label, text)| format!("{}: {text}", t(label))))
        .chain([notice.clone()])
        .map(|line| line + "\n")
        .collect();
    html! {
        <Dialog title={if result.is_passed() { "✓ Passed" } else { "✗ Not passed" }} wide=true on_close={on_close.reform(drop)}>
            {body.clone()}
            <div class="buttons">
                <input class="first" type="text" aria-label={t("Your name")} placeholder={t("Your name, for the print-out")} value={(*name).clone()} oninput={setter(&name).reform(|event: InputEvent| typed(&event))} />
                <button onclick={setting_to(&printing, true)}>{t("Print")}</button>
                <button onclick={move |_| save_text("exam-result.txt", &text)}>{t("Save")}</button>
                <button class="primary" onclick={on_close.reform(drop)}>{t("Close")}</button>
            </div>
            if *printing { <Print on_done={setting_to(&printing, false)}><h1>{heading}</h1><p>{&*name}</p>{body}<p>{notice}</p></Print> }
        </Dialog>
    }
}
