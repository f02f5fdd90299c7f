//! The pages around the instruments: the start page, and the three ways in.

mod connect;
mod demo;
mod editor;
mod learn;
mod opening;
mod start;

use yew::prelude::*;

pub(crate) use self::opening::{Handed, OpeningPage};
use crate::header::{Header, footer};
use crate::route::Route;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) route: Route,
}

#[component]
pub(crate) fn Page(props: &Props) -> Html {
    frame(match props.route {
        Route::Learn => html! { <learn::LearnPage /> },
        Route::Demo => html! { <demo::DemoPage /> },
        Route::Connect => connect::page(),
        _ => html! { <start::StartPage /> },
    })
}

fn frame(content: Html) -> Html {
    html! { <div class="app"><Header /><main class="pages">{content}</main>{footer()}</div> }
}
