//! Choosing a port: from the browser's chooser, or one that was granted before.

use gloo_events::EventListener;
use language::t;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::browser::serial::{Port, Serial};
use crate::link::Link;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) link: Link,
    /// On the button beside a granted port.
    pub(super) action: &'static str,
    #[prop_or_default]
    pub(super) busy: bool,
    /// It is not offered again.
    #[prop_or_default]
    pub(super) in_use: Option<Port>,
    pub(super) on_port: Callback<(Serial, Port)>,
}

#[component]
pub(super) fn Ports(props: &Props) -> Html {
    let granted = use_state_eq(Vec::<Port>::new);
    use_effect_with(granted.setter(), |granted| {
        let granted = granted.clone();
        let refresh = move || {
            let granted = granted.clone();
            Serial::find().into_iter().for_each(|serial| {
                let granted = granted.clone();
                spawn_local(async move { granted.set(serial.granted().await) });
            });
        };
        refresh();
        let listen = |event| {
            let refresh = refresh.clone();
            Serial::find().map(|serial| EventListener::new(serial.unchecked_ref(), event, move |_| refresh()))
        };
        let listeners = ["connect", "disconnect"].map(listen);
        move || drop(listeners)
    });
    let choose = |port: Option<Port>| {
        let (link, on_port) = (props.link.clone(), props.on_port.clone());
        move |_| {
            let (link, on_port, port, Some(serial)) =
                (link.clone(), on_port.clone(), port.clone(), Serial::find())
            else {
                return;
            };
            spawn_local(async move {
                match if port.is_some() { Ok(port) } else { serial.choose().await } {
                    Ok(Some(port)) => on_port.emit((serial, port)),
                    Ok(None) => {}
                    Err(problem) => link.change(|connection| connection.problem = Some(problem)),
                }
            });
        }
    };
    let offered: Vec<&Port> = granted.iter().filter(|port| Some(*port) != props.in_use.as_ref()).collect();
    html! {
        <div class="ports">
            for port in &offered {
                <div class="port">
                    <span>{t(port.name())}</span>
                    <button class="primary" disabled={props.busy} onclick={choose(Some((*port).clone()))}>{t(props.action)}</button>
                </div>
            }
            <button class={(offered.is_empty() && props.in_use.is_none()).then_some("primary")} disabled={props.busy} onclick={choose(None)}>{t("Choose a port…")}</button>
        </div>
    }
}
