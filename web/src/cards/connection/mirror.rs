//! Mirror: finding the unit, connecting, and arming.

use language::t;
use protocols::Protocol;
use yew::prelude::*;

use super::copy::CopyAndCompare;
use super::port_form::PortForm;
use super::ports::Ports;
use super::{LinkState, disconnect_button, search};
use crate::cards::Line;
use crate::cards::diagnosis::Diagnosis;
use crate::instrument::Instrument;
use crate::link::{Link, Phase};
use crate::twin::Twin;
use crate::widgets::{Confirm, outcome, segments, setter, setting_to, switch};

const AS_MASTER: &str = "A PROFIBUS slave is read only by its master, which also sends its outputs. Until you arm writing they are idle, so what a PLC has switched on goes off.";

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) twin: Twin,
    pub(crate) link: Link,
    pub(crate) state: LinkState,
}

#[component]
pub(crate) fn MirrorCard(&Props { instrument, ref twin, ref link, ref state }: &Props) -> Html {
    let (finding, keeping) = (use_state_eq(|| false), use_state_eq(|| false));
    let (connecting, search) = (link.clone(), finding.then_some(*keeping));
    let result = state.search.map(|search| search::result(search, instrument.model));
    let busy = state.phase != Phase::Idle;
    let (is_master, waiting) = (state.settings.protocol == Protocol::ProfibusDp, use_state(|| None));
    let Some(real) = &instrument.real else { return Html::default() };
    let connect = Callback::from(move |(serial, port)| connecting.connect(serial, port, search));
    let on_port = if is_master && !*finding { setter(&waiting).reform(Some) } else { connect.clone() };
    html! {
        <section class="card left connection" aria-label={t("Connection")}>
            <div class="bar"><h2>{t("Connection")}</h2>{state.status()}</div>
            <div class="scroll">
                if let Some(other) = state.obstacle(link).or_else(|| search::progress(state.search?, link)) {
                    {other}
                } else if state.phase == Phase::Connected {
                    <div class="port"><h3>{t(state.port_name())}</h3>{disconnect_button(link, "Disconnect")}</div>
                    <p>{t(format!("Open at {}, with {}.", state.settings.line, state.settings.protocol.title()))}</p>
                    {result}
                    <Diagnosis line={Line::Real(link.clone())} source=0 />
                    <Arming warning={real.arming} link={link.clone()} armed={state.armed} {is_master} />
                    <CopyAndCompare twin={twin.clone()} link={link.clone()} />
                } else {
                    <h3>{t(format!("Mirror a real {}", instrument.model.title))}</h3>
                    <ol class="advice">
                        for step in real.advice { <li>{t(step)}</li> }
                    </ol>
                    {segments("Settings", [(false, "I know its settings"), (true, "Find my instrument")], *finding, &setter(&finding))}
                    if *finding {
                        <p class="hint">{t("It tries protocols, addresses and line settings, with reads only. What a unit cannot read may raise its communication alarm.")}</p>
                        {switch("I know the baud rate and the format", "Only protocols and addresses are tried", *keeping, setter(&keeping))}
                    }
                    if !*finding || *keeping {
                        <PortForm {instrument} link={link.clone()} settings={state.settings} disabled={busy} has_protocol={!*finding} has_address={!*finding} />
                    }
                    <Ports link={link.clone()} action={if *finding { "Search" } else { "Connect" }} {busy} {on_port} />
                    {result}
                    {outcome(&state.problem.clone().map(Err))}
                    <p class="hint">{t(if is_master && !*finding { AS_MASTER } else { "The page only reads until you arm writing." })}</p>
                }
            </div>
            if let Some(chosen) = (*waiting).clone() {
                <Confirm title="Become this unit's master?" action="Take it over" danger=true on_yes={connect.reform(move |()| chosen.clone())} on_close={setting_to(&waiting, None)}>
                    <p>{t(AS_MASTER)}</p>
                    <p>{t("The page listens first, and stays off the line if another master is active.")}</p>
                </Confirm>
            }
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct ArmingProps {
    warning: &'static str,
    link: Link,
    armed: bool,
    is_master: bool,
}

#[component]
fn Arming(props: &ArmingProps) -> Html {
    let asking = use_state_eq(|| false);
    let link = props.link.clone();
    let arm = Callback::from(move |armed| link.set_armed(armed));
    html! {
        <div class={classes!("arming", props.armed.then_some("armed"))}>
            if props.armed {
                <h3>{t("Writing is armed")}</h3>
                <p>{t("Keys, writes and any telegram now go to the real unit.")}</p>
                <button onclick={arm.reform(|_| false)}>{t("Disarm")}</button>
            } else {
                <h3>{t("Reading only")}</h3>
                <p>{t(if props.is_master { AS_MASTER } else { "Nothing that changes the unit leaves this page." })}</p>
                <button onclick={setting_to(&asking, true)}>{t("Arm writing…")}</button>
            }
            if *asking {
                <Confirm title="Write to the real unit?" action="Arm" danger=true on_yes={arm.reform(|()| true)} on_close={setting_to(&asking, false)}>
                    <p>{t(props.warning)}</p>
                    <p>{t("Arming ends when the port is disconnected.")}</p>
                </Confirm>
            }
        </div>
    }
}
