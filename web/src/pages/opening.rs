//! Replaying a shared link, bit by bit.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use gloo_timers::future::TimeoutFuture;
use language::t;
use station::Model;
use training::{Opening, Situation};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::frame;
use crate::browser::clock;
use crate::widgets::outcome;

const SLICE: Duration = Duration::from_millis(50);
/// Of computing, so that a hidden tab's slow timers do not count.
const LONGEST: Duration = Duration::from_secs(60);

/// A link that has been replayed, for its instrument's page to take.
#[derive(Clone)]
pub(crate) struct Handed {
    pub(crate) model: &'static Model,
    pub(crate) opening: Rc<RefCell<Option<Opening>>>,
}

impl PartialEq for Handed {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.opening, &other.opening)
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) fragment: String,
    pub(crate) on_open: Callback<Handed>,
}

/// `None` once it is no longer wanted.
async fn replay(
    fragment: &str,
    is_wanted: &Cell<bool>,
    on_share: impl Fn(f64),
) -> Result<Option<Opening>, String> {
    let (mut opening, mut spent) = (Situation::open(fragment)?, Duration::ZERO);
    while is_wanted.get() {
        let start = clock();
        match std::iter::from_fn(|| opening.replay.go_on()).find(|_| clock() > start + SLICE) {
            Some(share) => on_share(share),
            None => return Ok(Some(opening)),
        }
        spent += clock() - start;
        if spent > LONGEST {
            return Err(format!("it takes this computer over {} s", LONGEST.as_secs()));
        }
        TimeoutFuture::new(0).await;
    }
    Ok(None)
}

#[component]
pub(crate) fn OpeningPage(props: &Props) -> Html {
    let state = use_state_eq(|| Ok(0.0));
    let (fragment, on_open, setter) = (props.fragment.clone(), props.on_open.clone(), state.setter());
    use_effect_with((), move |()| {
        let is_wanted = Rc::new(Cell::new(true));
        let flag = Rc::clone(&is_wanted);
        spawn_local(async move {
            match replay(&fragment, &flag, |share| setter.set(Ok(share))).await {
                Ok(Some(opening)) => on_open.emit(Handed {
                    model: opening.replay.station.model(),
                    opening: Rc::new(RefCell::new(Some(opening))),
                }),
                Ok(None) => {}
                Err(reason) => setter.set(Err(reason)),
            }
        });
        move || is_wanted.set(false)
    });
    frame(html! {
        <div class="hero">
            <h1>{t("A shared situation")}</h1>
            {match &*state {
                Ok(share) => html! { <progress value={share.to_string()} aria-label={t("Opening the link")} /> },
                Err(reason) => outcome(&Some(Err(format!("This link cannot be opened: {reason}.")))),
            }}
            <p><a href="#">{t("To the start page")}</a></p>
        </div>
    })
}
