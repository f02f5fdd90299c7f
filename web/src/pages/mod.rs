//! The pages around the instruments: the start page, and the three ways in.

mod connect;
mod demo;
mod editor;
mod learn;
mod opening;
mod start;

use language::t;
use yew::prelude::*;

pub(crate) use self::opening::{Handed, OpeningPage};
use crate::catalogue::Listed;
use crate::header::{Header, footer};
use crate::parts::later;
use crate::route::Route;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) route: Route,
}

#[component]
pub(crate) fn Page(props: &Props) -> Html {
    frame(match props.route.clone() {
        route @ (Route::Learn | Route::Demo | Route::Connect) => later!(|route: Route| match route {
            Route::Connect => connect::page(),
            Route::Learn => html! { <learn::LearnPage /> },
            _ => html! { <demo::DemoPage /> },
        }),
        _ => start::page(),
    })
}

/// While an instrument is on its way.
pub(crate) fn waiting(instrument: Option<&'static Listed>, trouble: Html) -> Html {
    html! { <div class="app"><Header {instrument} />{trouble}<main class="pages"><p class="loading">{t("Loading…")}</p></main></div> }
}

fn frame(content: Html) -> Html {
    html! { <div class="app"><Header /><main class="pages">{content}</main>{footer()}</div> }
}
