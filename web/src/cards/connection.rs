//! Choosing a port, and arming.

use gloo_events::EventListener;
use protocols::HostPort;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::port_form::PortForm;
use crate::browser::serial::{Port, Serial};
use crate::instrument::Instrument;
use crate::link::{Link, Phase};
use crate::widgets::{Dialog, outcome, setting_to};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) link: Link,
    pub(crate) phase: Phase,
    pub(crate) settings: HostPort,
    pub(crate) armed: bool,
    pub(crate) problem: Option<String>,
}

#[component]
pub(crate) fn ConnectionCard(props: &Props) -> Html {
    let (state, class) = match props.phase {
        Phase::Idle => ("Not connected", "aside"),
        Phase::Opening => ("Opening the port", "aside"),
        Phase::Connected => ("Connected", "aside good"),
        Phase::Lost => ("Port lost", "aside bad"),
        Phase::Closing => ("Closing the port", "aside"),
    };
    let link = props.link.clone();
    let disconnect = html! { <button onclick={move |_| link.disconnect()}>{"Disconnect"}</button> };
    let port = props.link.read().port.as_ref().map(Port::name).unwrap_or_default();
    html! {
        <section class="card left connection" aria-label="Connection">
            <div class="bar"><h2>{"Connection"}</h2><span {class} role="status">{state}</span></div>
            <div class="scroll">
                if Serial::find().is_none() {
                    <h3>{"This browser cannot reach serial ports"}</h3>
                    <p>{"Mirror needs Web Serial. Chrome and Edge on a desktop have it, and so has Firefox from version 151. The page also has to come over HTTPS, or from this computer."}</p>
                    <p>{"Everything under Simulate works here as it is."}</p>
                } else if props.phase == Phase::Connected {
                    <h3>{port}</h3>
                    <p>{format!("Open at {}, with {}.", props.settings.line, props.settings.protocol.title())}</p>
                    <div class="buttons start">{disconnect}</div>
                    <Arming warning={props.instrument.arming} link={props.link.clone()} armed={props.armed} />
                } else if props.phase == Phase::Lost {
                    <h3>{"The port is gone"}</h3>
                    <p>{"Plug the adapter in again. The page finds it by itself, and connects with writing disarmed."}</p>
                    <div class="buttons start">{disconnect}</div>
                } else {
                    <h3>{format!("Mirror a real {}", props.instrument.model().title)}</h3>
                    <ol class="advice">
                        for step in props.instrument.advice { <li>{*step}</li> }
                    </ol>
                    <PortForm instrument={props.instrument} link={props.link.clone()} settings={props.settings} disabled={props.phase != Phase::Idle} />
                    <Ports link={props.link.clone()} busy={props.phase != Phase::Idle} />
                    {outcome(&props.problem.clone().map(Err))}
                    <p class="hint">{"The page only reads until you arm writing."}</p>
                }
            </div>
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct PortsProps {
    link: Link,
    busy: bool,
}

#[component]
fn Ports(props: &PortsProps) -> Html {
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
    let connect = |port: Option<Port>| {
        let link = props.link.clone();
        move |_| {
            let (link, port, Some(serial)) = (link.clone(), port.clone(), Serial::find()) else { return };
            spawn_local(async move {
                match if port.is_some() { Ok(port) } else { serial.choose().await } {
                    Ok(Some(port)) => link.connect(serial, port),
                    Ok(None) => {}
                    Err(problem) => link.change(|connection| connection.problem = Some(problem)),
                }
            });
        }
    };
    html! {
        <>
            <div class="buttons start">
                <button class="primary" disabled={props.busy} onclick={connect(None)}>{"Choose a port…"}</button>
            </div>
            if !granted.is_empty() {
                <h4>{"Ports you have granted before"}</h4>
                for port in granted.iter() {
                    <div class="port">
                        <span>{port.name()}</span>
                        <button disabled={props.busy} onclick={connect(Some(port.clone()))}>{"Connect"}</button>
                    </div>
                }
            }
        </>
    }
}

#[derive(PartialEq, Properties)]
struct ArmingProps {
    warning: &'static str,
    link: Link,
    armed: bool,
}

#[component]
fn Arming(props: &ArmingProps) -> Html {
    let asking = use_state_eq(|| false);
    let arm = |armed: bool| {
        let (link, asking) = (props.link.clone(), asking.clone());
        move |_| {
            link.set_armed(armed);
            asking.set(false);
        }
    };
    html! {
        <div class={classes!("arming", props.armed.then_some("armed"))}>
            if props.armed {
                <h3>{"Writing is armed"}</h3>
                <p>{"Keys, writes and any telegram now go to the real unit."}</p>
                <button onclick={arm(false)}>{"Disarm"}</button>
            } else {
                <h3>{"Reading only"}</h3>
                <p>{"Nothing that changes the unit leaves this page."}</p>
                <button onclick={setting_to(&asking, true)}>{"Arm writing…"}</button>
            }
            if *asking {
                <Dialog title="Write to the real unit?" on_close={setting_to(&asking, false)}>
                    <p>{props.warning}</p>
                    <p>{"Arming ends when the port is disconnected."}</p>
                    <div class="buttons">
                        <button onclick={setting_to(&asking, false)}>{"Cancel"}</button>
                        <button class="danger" onclick={arm(true)}>{"Arm"}</button>
                    </div>
                </Dialog>
            }
        </div>
    }
}
