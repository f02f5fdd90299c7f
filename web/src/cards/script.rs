//! Running a script on a station of its own.

use language::t;
use station::{Script, ScriptError, Station};
use training::Lesson;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::browser::files::save_text;
use crate::twin::Twin;
use crate::widgets::{Confirm, FileButton, outcome, setter, setting_to};

/// A script runs in one go, and the page stands still meanwhile.
const LONGEST_HOURS: u64 = 48;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) twin: Twin,
    pub(super) example: &'static str,
}

pub(crate) fn within_limit(script: Result<Script, ScriptError>) -> Result<Script, String> {
    let script = script.map_err(|error| error.to_string())?;
    if script.longest_wait().as_secs() > LONGEST_HOURS * 3600 {
        return Err(format!("it waits for over {LONGEST_HOURS} h. `scaletwin run` has no such limit."));
    }
    Ok(script)
}

/// The station as the script has left it, if it ran at all, and the verdict.
fn run(text: &str) -> (Option<Station>, Result<String, String>) {
    if Lesson::is_one(text) {
        return (None, Err("Not run: this is a lesson. It opens under Learn.".to_owned()));
    }
    let script = match within_limit(Script::parse(text)) {
        Ok(script) => script,
        Err(problem) => return (None, Err(format!("Not run: {problem}"))),
    };
    let mut station = Station::new(script.model());
    let verdict = match script.run(&mut station) {
        Ok(()) => Ok(format!("Passed, in {:.1} s of simulated time.", station.now().as_secs_f64())),
        Err(error) => Err(format!("Failed in {error}")),
    };
    (Some(station), verdict)
}

#[component]
pub(super) fn ScriptPage(props: &Props) -> Html {
    let text = use_state_eq(|| props.example.to_owned());
    let asking = use_state_eq(|| false);
    let verdict = use_state(|| None);
    let ended = use_mut_ref(|| None::<Station>);
    let on_run = {
        let (text, verdict, ended) = (text.clone(), verdict.clone(), ended.clone());
        move |_| {
            let (station, result) = run(&text);
            ended.replace(station);
            verdict.set(Some(result));
        }
    };
    let on_open = {
        let (text, verdict, ended) = (text.clone(), verdict.clone(), ended.clone());
        move |(name, content): (String, Result<String, String>)| {
            ended.take();
            let opened = content.map(|content| text.set(content));
            verdict.set(Some(
                opened.map(|()| format!("Opened {name}.")).map_err(|why| format!("{name}: {why}")),
            ));
        }
    };
    let on_trace = {
        let ended = ended.clone();
        move |_| {
            ended
                .borrow()
                .iter()
                .for_each(|station| save_text("script-trace.txt", &station.trace().transcript()))
        }
    };
    let on_adopt = {
        let (twin, verdict, ended) = (props.twin.clone(), verdict.clone(), ended.clone());
        move |()| {
            ended.take().into_iter().for_each(|station| twin.replace(station));
            verdict.set(Some(Ok("The page now shows the script's station.".to_owned())));
        }
    };
    let saved = (*text).clone();
    let has_ended = ended.borrow().is_some();
    let fits =
        ended.borrow().as_ref().is_some_and(|station| station.model() == props.twin.read().station.model());
    html! {
        <>
            <textarea
                aria-label={t("Script")}
                spellcheck="false"
                autocapitalize="off"
                wrap="off"
                value={(*text).clone()}
                oninput={setter(&text).reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value())}
            />
            {outcome(&verdict)}
            <div class="buttons start">
                <button class="primary" onclick={on_run} title={t("On a factory station of its own")}>{t("Run script")}</button>
                <FileButton label="Open script" {on_open} />
                <button onclick={move |_| save_text("script.twin", &saved)}>{t("Save script")}</button>
                <button disabled={!has_ended} onclick={on_trace}>{t("Save its trace")}</button>
                <button disabled={!fits} onclick={setting_to(&asking, true)}>{t("Go on from its end…")}</button>
            </div>
            if *asking {
                <Confirm title="Go on from the script's end?" action="Replace" on_yes={on_adopt} on_close={setting_to(&asking, false)}>
                    <p>{t("The script's station replaces the instrument's data set and the plant. Save the data set first if you want to keep it.")}</p>
                </Confirm>
            }
        </>
    }
}
