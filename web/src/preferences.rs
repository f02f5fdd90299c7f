//! The language and the colours.

use gloo_events::EventListener;
use language::{LANGUAGES, t};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::browser::{announce_resize, asset, document, storage, window};
use crate::parts::{Arriving, Part, part};
use crate::widgets::{Dialog, Select, setting_to};

const CHANGED: &str = "scaletwin-preferences";
const THEMES: [(&str, &str); 3] = [("", "As the system"), ("light", "Light"), ("dark", "Dark")];

fn set_on_root(name: &str, value: &str) {
    document().document_element().into_iter().for_each(|root| drop(root.set_attribute(name, value)));
}

fn wanted_language() -> &'static str {
    let wanted = storage::read("language").or_else(|| window().navigator().language()).unwrap_or_default();
    LANGUAGES
        .into_iter()
        .map(|(code, _)| code)
        .find(|code| wanted.starts_with(code))
        .unwrap_or(LANGUAGES[0].0)
}

fn apply_theme() {
    let is_dark = || {
        window()
            .match_media("(prefers-color-scheme: dark)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches())
    };
    let chosen = storage::read("theme").filter(|theme| !theme.is_empty());
    set_on_root("data-theme", &chosen.unwrap_or_else(|| if is_dark() { "dark" } else { "light" }.to_owned()));
    announce_resize();
}

async fn load(wanted: &str) -> Option<()> {
    type Load = fn(&str, &str) -> Option<()>;
    static LOAD: Part<Load> = part!(translation, Load, |language, json| language::load(language, json).ok());
    let json = asset(&format!("{wanted}.json")).await?;
    LOAD.fetch().await.ok()?;
    LOAD.get()?(wanted, &json)
}

/// `None` until its texts are there. It keeps the theme applied, too.
#[hook]
pub(crate) fn use_language() -> Option<&'static str> {
    let chosen = use_state_eq(|| None);
    use_effect_with(chosen.setter(), |chosen| {
        let chosen = chosen.clone();
        let apply = move || {
            let (chosen, wanted) = (chosen.clone(), wanted_language());
            apply_theme();
            spawn_local(async move {
                let is_there =
                    wanted == LANGUAGES[0].0 || language::is_loaded(wanted) || load(wanted).await.is_some();
                language::choose(if is_there { wanted } else { LANGUAGES[0].0 });
                set_on_root("lang", language::chosen());
                chosen.set(Some(language::chosen()));
            });
        };
        apply();
        let system = window()
            .match_media("(prefers-color-scheme: dark)")
            .ok()
            .flatten()
            .map(|query| EventListener::new(&query, "change", |_| apply_theme()));
        let own = EventListener::new(&window(), CHANGED, move |_| apply());
        move || drop((system, own))
    });
    *chosen
}

#[component]
pub(crate) fn Preferences() -> Html {
    let (is_open, update) = (use_state_eq(|| false), use_force_update());
    let choice = |label: &'static str, key: &'static str, options: &[(&str, &str)], value: String| {
        let update = update.clone();
        let on_choose = move |chosen: String| {
            storage::remember(key, &chosen);
            let _ = Event::new(CHANGED).and_then(|event| window().dispatch_event(&event));
            update.force_update();
        };
        let options: Vec<_> =
            options.iter().map(|&(value, text)| (value.to_owned(), text.to_owned())).collect();
        html! { <label class="field"><span class="name">{t(label)}</span><Select {label} {options} {value} {on_choose} /></label> }
    };
    html! {
        <>
            <button class="preferences" aria-label={format!("{}: {}", t("Language and colours"), language::chosen().to_uppercase())} title={t("Language and colours")} onclick={setting_to(&is_open, true)}>
                <svg viewBox="0 0 16 16" aria-hidden="true"><circle cx="8" cy="8" r="6.5" /><path d="M8 1.5a6.5 6.5 0 0 1 0 13z" /></svg>
                {language::chosen().to_uppercase()}
            </button>
            if *is_open {
                <Dialog title="Language and colours" on_close={setting_to(&is_open, false)}>
                    {choice("Language", "language", &LANGUAGES, language::chosen().to_owned())}
                    {choice("Colours", "theme", &THEMES, storage::read("theme").unwrap_or_default())}
                    <p class="hint">{t("An instrument's display, its registers and the trace stay in English.")}</p>
                    <div class="buttons"><button onclick={setting_to(&is_open, false)}>{t("Close")}</button></div>
                </Dialog>
            }
        </>
    }
}
