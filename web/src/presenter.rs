//! The presenter's view: plant, panel and trend, as large as the screen allows.

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use language::t;
use yew::prelude::*;

use crate::browser::{announce_resize, document, window};

/// What the view needs at its natural size, in pixels.
const SIZE: [f64; 2] = [1280.0, 720.0];

fn fit() {
    let [width, height] = [window().inner_width(), window().inner_height()]
        .map(|length| length.ok().and_then(|length| length.as_f64()).unwrap_or(0.0));
    let zoom = (width / SIZE[0]).min(height / SIZE[1]).max(1.0);
    document()
        .body()
        .into_iter()
        .for_each(|body| drop(body.style().set_property("--presenter-zoom", &format!("{zoom:.2}"))));
}

/// A browser allows it only right after a click, and an iPhone not at all.
pub(crate) fn fill_the_screen() {
    document()
        .document_element()
        .filter(|_| document().fullscreen_enabled())
        .into_iter()
        .for_each(|root| drop(root.request_fullscreen()));
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) title: &'static str,
    pub(crate) on_leave: Callback<()>,
}

#[component]
pub(crate) fn PresenterBar(props: &Props) -> Html {
    let update = use_force_update();
    use_effect_with((), move |()| {
        fit();
        announce_resize();
        let resize = EventListener::new(&window(), "resize", move |_| {
            fit();
            update.force_update();
        });
        move || {
            drop(resize);
            Timeout::new(0, announce_resize).forget();
            document().fullscreen_element().into_iter().for_each(|_| document().exit_fullscreen());
        }
    });
    html! {
        <header class="top presenter">
            <b class="brand">{t(props.title)}</b>
            if document().fullscreen_enabled() && document().fullscreen_element().is_none() { <button onclick={|_| fill_the_screen()}>{t("Full screen")}</button> }
            <button onclick={props.on_leave.reform(drop)}>{t("Show all")}</button>
        </header>
    }
}
