//! An instructor's own lesson.

use gloo_events::EventListener;
use language::t;
use training::{Lesson, Shipped};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::browser::files::save_text;
use crate::browser::{storage, window};
use crate::catalogue::INSTRUMENTS;
use crate::coach::said;
use crate::kept;
use crate::route::go_to;
use crate::widgets::{Confirm, FileButton, Select, outcome, setter, setting_to};

/// What is to take the place of the text in the editor.
#[derive(Clone, PartialEq)]
enum Replacement {
    Text(String),
    /// On this instrument.
    Recording(String),
}

#[component]
pub(super) fn Editor() -> Html {
    let (text, result, waiting) =
        (use_state_eq(kept::draft), use_state_eq(|| None), use_state_eq(|| None::<Replacement>));
    // Two tabs edit one draft.
    use_effect_with(text.setter(), |text| {
        let text = text.clone();
        let listener = EventListener::new(&window(), "storage", move |_| text.set(kept::draft()));
        move || drop(listener)
    });
    let on_text = {
        let result = result.clone();
        setter(&text).reform(move |text: String| {
            kept::set_draft(&text);
            result.set(
                storage::is_unstored(kept::DRAFT)
                    .then(|| Err("This browser does not keep the text. Save it as a file.".to_owned())),
            );
            text
        })
    };
    let replace = {
        let on_text = on_text.clone();
        Callback::from(move |replacement| match replacement {
            Replacement::Text(text) => on_text.emit(text),
            Replacement::Recording(instrument) => go_to(&format!("{instrument}/record")),
        })
    };
    let is_own = !text.trim().is_empty() && Shipped::all().all(|shipped| shipped.source != *text);
    let offer = if is_own { setter(&waiting).reform(Some) } else { replace.clone() };
    let parsed = |then: fn(Lesson) -> Result<String, String>| {
        let text = text.clone();
        setter(&result)
            .reform(move |_| Some(Lesson::parse(&text, 1).map_err(|error| error.to_string()).and_then(then)))
    };
    let check = parsed(|lesson| {
        lesson
            .verify()
            .map(|_| "Every solution works, and doing nothing does not.".to_owned())
            .map_err(|error| error.to_string())
    });
    let start = parsed(|lesson| {
        go_to(&format!("{}/draft", lesson.model.name));
        Ok(String::new())
    });
    let on_open = {
        let (offer, result) = (offer.clone(), result.clone());
        move |(name, text): (String, Result<String, String>)| match text {
            Ok(text) => offer.emit(Replacement::Text(text)),
            Err(problem) => result.set(Some(Err(format!("{name}: {problem}")))),
        }
    };
    let menu = |title: &str, options: Vec<(String, String)>| {
        [(String::new(), t(title))].into_iter().chain(options).collect::<Vec<_>>()
    };
    let recordings = menu(
        "Record on…",
        INSTRUMENTS
            .iter()
            .map(|instrument| (instrument.name.to_owned(), instrument.title.to_owned()))
            .collect(),
    );
    let examples = menu(
        "Start from…",
        Shipped::all()
            .map(|shipped| (shipped.id(), format!("{}: {}", shipped.model.title, said(&shipped.title))))
            .collect(),
    );
    let example = |id: String| {
        Replacement::Text(
            Shipped::all().find(|shipped| shipped.id() == id).map_or("", |shipped| shipped.source).to_owned(),
        )
    };
    // A menu is drawn anew after each choice, and so shows its title again.
    let (saved, key) = ((*text).clone(), format!("{} {}", text.len(), waiting.is_some()));
    html! {
        <section class="card editor" aria-label={t("Your own lesson")}>
            <h2>{t("Your own lesson")}</h2>
            <p class="hint">{t("A lesson is a text file. Record one or start from one of ours, edit it, start it, and hand it on with Share.")}</p>
            <div class="buttons start">
                <Select key={format!("record {key}")} label="Record on…" options={recordings} value="" verbatim=true on_choose={offer.reform(Replacement::Recording)} />
                <Select key={format!("start {key}")} label="Start from…" options={examples} value="" verbatim=true on_choose={offer.reform(example)} />
                <FileButton key="file" label="Open a file" {on_open} />
            </div>
            <textarea aria-label={t("Lesson file")} spellcheck="false" autocapitalize="off" wrap="off" rows={if text.is_empty() { "3" } else { "16" }} value={(*text).clone()} oninput={on_text.reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value())} />
            {outcome(&result)}
            <div class="buttons start">
                <button class="primary" disabled={text.is_empty()} onclick={start}>{t("Start it")}</button>
                <button disabled={text.is_empty()} onclick={check}>{t("Check it")}</button>
                <button disabled={text.is_empty()} onclick={move |_| save_text("lesson.twin", &saved)}>{t("Save")}</button>
            </div>
            if let Some(replacement) = (*waiting).clone() {
                <Confirm title="Replace the text in the editor?" action="Replace" on_yes={replace.reform(move |()| replacement.clone())} on_close={setting_to(&waiting, None)}>
                    <p>{t("Save it first if you want to keep it.")}</p>
                </Confirm>
            }
        </section>
    }
}
