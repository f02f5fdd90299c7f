//! Which page is in view. An instrument that has been opened stays, so that nothing on it is lost.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::{document, window};
use crate::instrument::{INSTRUMENTS, Instrument};
use crate::pages::{Handed, OpeningPage, Page};
use crate::preferences::use_language;
use crate::route::Route;
use crate::update::UpdateNotice;
use crate::workbench::Workbench;

#[component]
pub(crate) fn App() -> Html {
    let (route, language) = (use_state_eq(Route::in_address), use_language());
    let handed = use_state(|| None::<Handed>);
    let opened = use_mut_ref(Vec::<&'static Instrument>::new);
    use_effect_with((route.setter(), handed.setter()), |(route, handed)| {
        let (route, handed) = (route.clone(), handed.clone());
        let listener = EventListener::new(&window(), "hashchange", move |_| {
            handed.set(None);
            route.set(Route::in_address());
            window().scroll_to_with_x_and_y(0.0, 0.0);
        });
        move || drop(listener)
    });
    let Some(language) = language else { return Html::default() };
    let (current, intent) = match (&*route, &*handed) {
        (Route::Bench(instrument, intent), _) => (Some(*instrument), intent.clone()),
        (_, Some(handed)) => {
            (INSTRUMENTS.into_iter().find(|instrument| instrument.name == handed.model.name), None)
        }
        _ => (None, None),
    };
    document()
        .set_title(&current.map_or("Scaletwin".to_owned(), |instrument| {
            format!("{} · Scaletwin", instrument.model().title)
        }));
    let mut opened = opened.borrow_mut();
    if let Some(new) = current.filter(|current| !opened.contains(current)) {
        opened.push(new);
    }
    let setter = handed.setter();
    html! {
        <>
            <UpdateNotice />
            if let (Route::Share(fragment), None) = (&*route, current) {
                <OpeningPage key={fragment.clone()} fragment={fragment.clone()} on_open={move |opened| setter.set(Some(opened))} />
            } else if current.is_none() {
                <Page key={language} route={(*route).clone()} />
            }
            <>
                for &instrument in opened.iter() {
                    <Workbench
                        key={instrument.name}
                        {instrument}
                        {language}
                        in_view={Some(instrument) == current}
                        intent={intent.clone().filter(|_| Some(instrument) == current)}
                        handed={(*handed).clone().filter(|_| Some(instrument) == current)}
                    />
                }
            </>
        </>
    }
}
