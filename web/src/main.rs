//! The page. It draws views and sends inputs; the instruments' logic is in the other crates.

mod api;
mod app;
mod browser;
mod cards;
mod coach;
mod disomat;
mod header;
mod instrument;
mod kept;
mod link;
mod microtech;
mod native;
mod pages;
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
    match native::number_in_address() {
        Some(number) => {
            drop(yew::Renderer::<native::NativePage>::with_props(native::Props { number }).render())
        }
        None => drop(yew::Renderer::<app::App>::new().render()),
    }
}
