//! Which page is in view. An instrument that has been opened stays, so that nothing on it is lost.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::{document, window};
use crate::catalogue::Listed;
use crate::coach;
use crate::instrument::Instrument;
use crate::native::{NativePage, number_in_address};
use crate::pages::{self, Handed, OpeningPage};
use crate::parts::{Arriving, later, use_part};
use crate::preferences::use_language;
use crate::route::{Intent, Route};
use crate::update::UpdateNotice;
use crate::widgets::setter;
use crate::workbench::Workbench;

#[component]
pub(crate) fn Root() -> Html {
    match number_in_address() {
        Some(number) => later!(|number: usize| html! { <NativePage {number} /> }),
        None => html! { <App /> },
    }
}

#[component]
fn App() -> Html {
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
    let (listed, intent) = match (&*route, &*handed) {
        (Route::Bench(listed, intent), _) => (Some(*listed), intent.clone()),
        (_, Some(handed)) => (Listed::find(handed.model.name), None),
        _ => (None, None),
    };
    let is_coached = intent.as_ref().is_some_and(|intent| !matches!(intent, Intent::Mode(_)));
    let awaited = use_part(listed.map(|listed| &listed.cards as &dyn Arriving));
    let awaited = use_part(is_coached.then_some(&coach::BEGIN as &dyn Arriving)).or(awaited);
    let Some(language) = language else { return Html::default() };
    document()
        .set_title(&listed.map_or("Scaletwin".to_owned(), |listed| format!("{} · Scaletwin", listed.title)));
    let current = listed.filter(|_| awaited.is_none()).and_then(|listed| listed.cards.get());
    let mut opened = opened.borrow_mut();
    if let Some(new) = current.filter(|current| !opened.contains(current)) {
        opened.push(new);
    }
    let page = match (&*route, awaited) {
        _ if current.is_some() => Html::default(),
        (_, Some(awaited)) => pages::waiting(listed, awaited),
        (Route::Share(fragment), _) => {
            let on_open = setter(&handed).reform(Some);
            later!(
                |fragment: String, on_open: Callback<Handed>| html! { <OpeningPage key={fragment.clone()} fragment={fragment.clone()} {on_open} /> }
            )
        }
        (route, _) => html! { <pages::Page key={language} route={route.clone()} /> },
    };
    html! {
        <>
            <UpdateNotice />
            {page}
            <>
                for &instrument in opened.iter() {
                    <Workbench
                        key={instrument.model.name}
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
