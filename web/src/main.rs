//! The page. It draws views and sends inputs; the instruments' logic is in the other crates.

mod app;
mod browser;
mod cards;
mod header;
mod instrument;
mod link;
mod microtech;
mod phase;
mod pr5211;
mod twin;
mod values;
mod widgets;
mod workbench;

fn main() {
    yew::Renderer::<app::App>::new().render();
}
