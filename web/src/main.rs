//! The page. It draws views and sends inputs; the instruments' logic is in the other crates.

mod api;
mod app;
mod browser;
mod cards;
mod catalogue;
mod coach;
mod crash;
mod disomat;
mod header;
mod instrument;
mod kept;
mod link;
mod microtech;
mod native;
mod pages;
mod parts;
mod pd3230;
mod phase;
mod pr5211;
mod preferences;
mod presenter;
mod route;
mod share;
mod transport;
mod twin;
mod update;
mod values;
mod widgets;
mod workbench;

fn main() {
    crash::report_panics();
    yew::Renderer::<app::Root>::new().render();
}
