//! The bar at the top: the mode and the clock.

use std::time::Duration;

use station::{Model, Station};
use yew::prelude::*;

use crate::instrument::{INSTRUMENTS, Instrument};
use crate::link::Mode;
use crate::twin::{STEP, Simulation, Twin};
use crate::widgets::{Dialog, Select, segments, setting_to};

const SPEEDS: [u32; 7] = [1, 2, 5, 10, 30, 100, 1000];

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) twin: Twin,
    /// A twin in the program has none.
    pub(crate) mode: Option<Mode>,
    pub(crate) on_mode: Callback<Mode>,
    pub(crate) speed: u32,
    pub(crate) paused: bool,
    pub(crate) time: Duration,
}

#[component]
pub(crate) fn Header(props: &Props) -> Html {
    let asking = use_state_eq(|| false);
    let change = |change: fn(&mut Simulation)| {
        let twin = props.twin.clone();
        move |_| twin.change(change)
    };
    let step = change(|simulation| {
        simulation.paused = true;
        simulation.station.advance_to(simulation.station.now() + STEP);
    });
    let on_speed = {
        let twin = props.twin.clone();
        move |speed: String| twin.change(|simulation| simulation.speed = speed.parse().unwrap_or(1))
    };
    let restart = |make: fn(&'static Model) -> Station| {
        let (twin, asking) = (props.twin.clone(), asking.clone());
        move |_| {
            let model = twin.read().station.model();
            twin.replace(make(model));
            asking.set(false);
        }
    };
    let seconds = props.time.as_secs();
    let time = format!(
        "{:02}:{:02}:{:02}.{}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60,
        props.time.subsec_millis() / 100
    );
    let speeds: Vec<_> = SPEEDS.iter().map(|speed| (speed.to_string(), format!("{speed}×"))).collect();
    html! {
        <header class="top">
            <h1>{"Scaletwin"}</h1>
            <nav aria-label="Instruments">
                for instrument in INSTRUMENTS.into_iter().filter(|other| props.mode.is_some() || *other == props.instrument) {
                    <a href={format!("#{}", instrument.name)} aria-current={(instrument == props.instrument).then_some("page")}>
                        {instrument.model().title}<span>{instrument.title.strip_prefix(instrument.model().title)}</span>
                    </a>
                }
            </nav>
            if props.mode == Some(Mode::Simulate) {
                <div class="segments clock" role="group" aria-label="Simulated time">
                    <button class="pause" onclick={change(|simulation| simulation.paused ^= true)}>
                        {if props.paused { "Run" } else { "Pause" }}
                    </button>
                    <button onclick={step} title="On by 100 ms">{"Step"}</button>
                    <Select label="Speed" options={speeds} value={props.speed.to_string()} on_choose={on_speed} />
                    <span role="timer">{time}</span>
                </div>
            }
            if matches!(props.mode, Some(Mode::Simulate | Mode::Emulate)) {
                <button class="restart" onclick={setting_to(&asking, true)}>{"Start over"}</button>
            }
            if let Some(mode) = props.mode {
                <div class="modes">{segments("Mode", Mode::ALL.map(|mode| (mode, mode.title())), mode, &props.on_mode)}</div>
            }
            if *asking {
                <Dialog title="Start over?" on_close={setting_to(&asking, false)}>
                    <p>{"This replaces the instrument's data set and the plant. Save the data set first if you want to keep it."}</p>
                    <div class="buttons">
                        <button onclick={setting_to(&asking, false)}>{"Cancel"}</button>
                        <button onclick={restart(Station::new)}>{"Factory station"}</button>
                        <button class="primary" onclick={restart(Station::demo)}>{"Demo"}</button>
                    </div>
                </Dialog>
            }
        </header>
    }
}
