//! The face of a twin that runs in the program: `scaletwin twin --ui`.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::EventListener;
use language::t;
use station::Remote;
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, WebSocket};
use yew::prelude::*;

use crate::browser::window;
use crate::catalogue::Listed;
use crate::instrument::Instrument;
use crate::parts::when_arrived;
use crate::preferences::use_language;
use crate::twin::{Pace, Twin};
use crate::widgets::{Select, outcome, sentence};
use crate::workbench::Workbench;

/// The twin's number in the page's address, from 1.
pub(crate) fn number_in_address() -> Option<usize> {
    window().location().search().ok()?.strip_prefix("?twin=")?.parse().ok()
}

fn text_of(event: &Event) -> String {
    event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default()
}

#[derive(Clone, PartialEq)]
pub(crate) struct Native {
    socket: WebSocket,
    /// Each twin's model, name and line.
    twins: Rc<[[String; 3]]>,
    number: usize,
    /// Only the pages that need it then have its code.
    open: Open,
}

#[derive(Clone, Copy)]
struct Open(fn(&Native, &Instrument, News, Callback<()>) -> Twin);

impl PartialEq for Open {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What is to be said of the connection.
pub(crate) type News = Rc<RefCell<Option<Result<String, String>>>>;

impl Native {
    pub(crate) fn stand_in(&self, instrument: &Instrument, news: News, redraw: Callback<()>) -> Twin {
        self.open.0(self, instrument, news, redraw)
    }

    /// It asks the program again as soon as it has an answer.
    fn follow(&self, instrument: &Instrument, news: News, redraw: Callback<()>) -> Twin {
        let (remote, station) = Remote::new(instrument.model);
        let (remote, twin) = (Rc::new(RefCell::new(remote)), Twin::with(station, Pace::Native, None, redraw));
        let (socket, shown, asking, said) =
            (self.socket.clone(), twin.clone(), Rc::clone(&remote), Rc::clone(&news));
        let _ = socket.send_with_str(&remote.borrow_mut().question());
        let on_message = move |event: &Event| {
            let refusal = match shown.change(|simulation| {
                asking.borrow_mut().take_answer(&mut simulation.station, &text_of(event))
            }) {
                Ok(refusals) => refusals.last().cloned(),
                Err(refusal) => Some(refusal.reason),
            };
            let question = asking.borrow_mut().question();
            if refusal.is_some() || question != "[]" {
                said.replace(refusal.map(|reason| Err(format!("Refused: {reason}."))));
            }
            let _ = socket.send_with_str(&question);
        };
        let shown = twin.clone();
        let on_close = move |_: &Event| {
            news.replace(Some(Err(sentence(
                "the program has ended, and this is the last that was seen. Start it again, and reload",
            ))));
            shown.change(|_| remote.borrow_mut().lose());
        };
        EventListener::new(&self.socket, "message", on_message).forget();
        EventListener::new(&self.socket, "close", on_close).forget();
        twin
    }

    /// In the place of the page's instruments and modes.
    pub(crate) fn strip(&self, news: &News) -> Html {
        let options: Vec<_> = (1..)
            .zip(&*self.twins)
            .map(|(number, [_, name, _]): (usize, _)| (number.to_string(), name.clone()))
            .collect();
        let on_choose = |number: String| drop(window().location().set_href(&format!("?twin={number}")));
        let [_, name, line] = &self.twins[self.number - 1];
        html! {
            <section class="strip" aria-label={t("Native twin")}>
                if options.len() > 1 { <Select label="Twin" {options} verbatim=true value={self.number.to_string()} {on_choose} /> } else { <b>{name}</b> }
                <span class="grow">{t(format!("Runs in the program: {line}"))}</span>
                {outcome(&news.borrow())}
            </section>
        }
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) number: usize,
}

#[component]
pub(crate) fn NativePage(&Props { number }: &Props) -> Html {
    let (state, language) = (use_state(|| Ok(None::<(&'static Listed, Native)>)), use_language());
    use_effect_with(state.setter(), move |state| {
        let (listed, failed) = (state.clone(), state.clone());
        let Ok(socket) =
            WebSocket::new(&format!("ws://{}/twin/{number}", window().location().host().unwrap_or_default()))
        else {
            return failed.set(Err(()));
        };
        let on_close = EventListener::once(&socket, "close", move |_| failed.set(Err(())));
        let kept = socket.clone();
        let on_list = move |event: &Event| {
            drop(on_close);
            let twins: Vec<[String; 3]> = serde_json::from_str(&text_of(event)).unwrap_or_default();
            let instrument = twins.get(number.wrapping_sub(1)).and_then(|[model, ..]| Listed::find(model));
            listed.set(
                instrument
                    .map(|instrument| {
                        Some((
                            instrument,
                            Native { socket: kept, twins: twins.into(), number, open: Open(Native::follow) },
                        ))
                    })
                    .ok_or(()),
            );
        };
        EventListener::once(&socket, "message", on_list).forget();
    });
    let Some(language) = language else { return Html::default() };
    match &*state {
        Ok(Some((listed, native))) => {
            let (cards, native) = (&listed.cards, native.clone());
            when_arrived(
                cards,
                move || html! { if let Some(instrument) = cards.get() { <Workbench {instrument} native={native.clone()} {language} in_view=true /> } },
            )
        }
        Ok(None) => html! { <p class="loading">{t("Connecting to the twin…")}</p> },
        Err(()) => {
            html! { <p class="loading" role="alert">{t(format!("Twin {number} cannot be reached. Is `scaletwin twin --ui` running on this port, with room for another page?"))}</p> }
        }
    }
}
