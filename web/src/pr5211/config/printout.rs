//! The data set on paper. Drawing it opens the browser's print dialog.

use std::rc::Rc;

use device::{Draft, Presence};
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::form::ACCESS_CODE;
use crate::browser::{document, window};

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) draft: Rc<Draft>,
    pub(super) version: String,
    pub(super) board: String,
    pub(super) on_done: Callback<()>,
}

#[component]
pub(super) fn Printout(props: &Props) -> Html {
    let on_done = props.on_done.clone();
    use_effect_with((), move |()| {
        let printed = EventListener::new(&window(), "afterprint", move |_| on_done.emit(()));
        // The dialog blocks, so it must not open in the middle of drawing.
        let print = Timeout::new(0, || drop(window().print()));
        move || drop((printed, print))
    });
    let now = js_sys::Date::new_0();
    let (day, month, year) = (now.get_date(), now.get_month() + 1, now.get_full_year());
    let time = format!(
        "{day:02}.{month:02}.{year} {:02}:{:02}:{:02}",
        now.get_hours(),
        now.get_minutes(),
        now.get_seconds()
    );
    let sheet = html! {
        <article class="printout">
            <h1>{format!("Dataset for device type: PR5211{}", props.version)}</h1>
            <p>{format!("Board no.: {} · {time} · printed from a Scaletwin twin, not from a real unit", props.board)}</p>
            <table>
                <thead><tr><th>{"Parameter"}</th><th>{"Value"}</th></tr></thead>
                <tbody>
                    for row in props.draft.rows.iter().filter(|row| row.presence == Presence::InUse) {
                        <tr>
                            <td>{row.spec.label}</td>
                            <td>{if row.spec.name == ACCESS_CODE && row.value.number() != Some(0.0) { "set".to_owned() } else { row.spec.show(&row.value) }}</td>
                        </tr>
                    }
                </tbody>
            </table>
        </article>
    };
    document().body().map(|body| create_portal(sheet, body.into())).unwrap_or_default()
}
