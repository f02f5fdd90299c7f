//! Which instrument is in view. One that has been opened stays, so that nothing on it is lost.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::window;
use crate::instrument::{INSTRUMENTS, Instrument};
use crate::workbench::Workbench;

fn in_address() -> &'static Instrument {
    let fragment = window().location().hash().unwrap_or_default();
    INSTRUMENTS
        .into_iter()
        .find(|instrument| fragment.strip_prefix('#') == Some(instrument.name))
        .unwrap_or(INSTRUMENTS[0])
}

#[component]
pub(crate) fn App() -> Html {
    let current = use_state_eq(in_address);
    let opened = use_mut_ref(Vec::<&'static Instrument>::new);
    use_effect_with(current.setter(), |current| {
        let current = current.clone();
        let listener = EventListener::new(&window(), "hashchange", move |_| current.set(in_address()));
        move || drop(listener)
    });
    let mut opened = opened.borrow_mut();
    if !opened.contains(&*current) {
        opened.push(*current);
    }
    html! {
        for &instrument in opened.iter() {
            <Workbench key={instrument.name} {instrument} in_view={instrument == *current} />
        }
    }
}
