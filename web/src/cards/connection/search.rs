//! A search, while it runs and when it has ended.

use language::t;
use station::{Model, Search};
use yew::prelude::*;

use super::{disconnect_button, in_words};
use crate::link::Link;
use crate::widgets::{grouped, outcome};

/// `None` unless it is running.
pub(super) fn progress(search: Search, link: &Link) -> Option<Html> {
    let (doing, share) = match search {
        Search::Listening => ("Listening for another host on the line.".to_owned(), 0.0),
        Search::Trying { port, tried, of, share } => (
            format!(
                "Try {} of {}: {}",
                grouped(tried as u64 + 1),
                grouped(of as u64),
                in_words(port, link.model())
            ),
            share,
        ),
        _ => return None,
    };
    Some(html! {
        <>
            <h3>{t("Looking for the unit")}</h3>
            <progress value={share.to_string()} aria-label={t("Search")} />
            <p class="trying">{t(doing)}</p>
            <p class="hint">{t("The likely settings come first. If the bar has stood still for a while, check the wiring, or search with the baud rate kept.")}</p>
            <div class="buttons start">{disconnect_button(link, "Cancel")}</div>
        </>
    })
}

pub(super) fn result(search: Search, own: &'static Model) -> Html {
    match search {
        Search::Found(port, Some(model)) => html! {
            <>
                {outcome(&Some(Ok(format!("Found a {}: {}.", model.title, in_words(port, model)))))}
                if model != own { <p><a href={format!("#{}", model.name)}>{t(format!("Go to the {}", model.title))}</a>{t(", and mirror it there.")}</p> }
            </>
        },
        Search::Found(port, None) => outcome(&Some(Err(format!("Something answers to {}, but it is no instrument that Scaletwin knows.", in_words(port, own))))),
        Search::LineBusy => outcome(&Some(Err("Somebody is talking on this line already, so nothing was sent. Use Listen, or take the other host off.".to_owned()))),
        Search::NotFound => outcome(&Some(Err("Nothing has answered. Check the power, the adapter's type, and try the wires A and B swapped.".to_owned()))),
        _ => Html::default(),
    }
}
