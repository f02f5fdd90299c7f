//! The clock, the timeline, and what can be done with the whole situation.

use std::time::Duration;

use language::t;
use station::{Model, Station};
use yew::prelude::*;

use crate::parts::later;
use crate::share::ShareDialog;
use crate::twin::{STEP, Simulation, Twin};
use crate::widgets::{Dialog, Select, setting_to, typed};

const SPEEDS: [u32; 7] = [1, 2, 5, 10, 30, 100, 1000];

/// All that the bar draws. Times are in tenths of a second.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Clock {
    now: u64,
    timeline: Option<[u64; 2]>,
    speed: u32,
    is_running: bool,
    is_looking_back: bool,
    is_own: bool,
}

fn tenths(time: Duration) -> u64 {
    time.as_millis() as u64 / 100
}

impl Clock {
    pub(crate) fn of(simulation: &Simulation) -> Self {
        let station = &simulation.station;
        Self {
            now: tenths(station.now()),
            timeline: station
                .timeline()
                .filter(|_| simulation.can_rewind())
                .map(|times| [*times.start(), *times.end()].map(tenths)),
            speed: simulation.speed,
            is_running: simulation.is_running(),
            is_looking_back: station.is_looking_back(),
            is_own: !simulation.is_guest() && simulation.course().is_none(),
        }
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) twin: Twin,
    pub(crate) clock: Clock,
    pub(crate) on_present: Callback<()>,
}

#[component]
pub(crate) fn Transport(&Props { ref twin, clock, ref on_present }: &Props) -> Html {
    let sharing = use_state_eq(|| false);
    let change = |change: fn(&mut Simulation)| {
        let twin = twin.clone();
        move |_| twin.change(change)
    };
    let step = change(|simulation| {
        simulation.paused = true;
        simulation.advance_to(simulation.station.now() + STEP);
    });
    let (timed, dragged, resumed) = (twin.clone(), twin.clone(), twin.clone());
    let on_speed =
        move |speed: String| timed.change(|simulation| simulation.speed = speed.parse().unwrap_or(1));
    let go_on = Callback::from(move |_| resumed.go_on_from_here());
    let on_close = setting_to(&sharing, false);
    let seconds = clock.now / 10;
    let time =
        format!("{:02}:{:02}:{:02}.{}", seconds / 3600, seconds / 60 % 60, seconds % 60, clock.now % 10);
    let speeds: Vec<_> = SPEEDS.iter().map(|speed| (speed.to_string(), format!("{speed}×"))).collect();
    let on_drag = move |event: InputEvent| {
        let wanted = typed(&event).parse::<f64>().unwrap_or(0.0).round() as u64;
        let is_now = clock.timeline.is_none_or(|[_, end]| wanted >= end);
        dragged.change(|simulation| {
            simulation.station.look_back(if is_now {
                Duration::MAX
            } else {
                Duration::from_millis(100 * wanted)
            })
        });
    };
    html! {
        <section class={classes!("transport", clock.is_looking_back.then_some("past"))} aria-label={t("Simulated time")}>
            <div class="segments clock">
                if clock.is_running {
                    <button class="pause" onclick={change(|simulation| simulation.paused = true)}>{t("Pause")}</button>
                } else {
                    <button class="pause" disabled={clock.is_looking_back} onclick={&go_on}>{t("Run")}</button>
                }
                <button onclick={step} disabled={clock.is_looking_back} title={t("On by 100 ms")}>{t("Step")}</button>
                <Select label="Speed" options={speeds} value={clock.speed.to_string()} on_choose={on_speed} />
                <span role="timer">{time.clone()}</span>
            </div>
            <div class="timeline">
                if let Some([start, end]) = clock.timeline {
                    <input type="range" aria-label={t("Rewind")} title={t("Drag back to any moment")} aria-valuetext={time} step="any" min={start.to_string()} max={end.max(start + 1).to_string()} value={if clock.is_looking_back { clock.now } else { end.max(start + 1) }.to_string()} oninput={on_drag} />
                }
            </div>
            <div class="actions">
                if clock.is_looking_back {
                    <button onclick={change(|simulation| simulation.station.return_to_present())}>{t("Back to now")}</button>
                    <button class="primary" onclick={go_on} title={t("What came after this moment is given up")}>{t("Go on from here")}</button>
                } else {
                    if clock.is_own { <StartOver twin={twin.clone()} /> }
                    <button onclick={on_present.reform(drop)}>{t("Present")}</button>
                }
                <button onclick={setting_to(&sharing, true)}>{t("Share")}</button>
            </div>
            if *sharing { {later!(|twin: Twin, on_close: Callback<()>| html! { <ShareDialog {twin} {on_close} /> })} }
        </section>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct StartOverProps {
    pub(crate) twin: Twin,
}

#[component]
pub(crate) fn StartOver(props: &StartOverProps) -> Html {
    let asking = use_state_eq(|| false);
    let restart = |make: fn(&'static Model) -> Station| {
        let (twin, asking) = (props.twin.clone(), asking.clone());
        move |_| {
            let model = twin.read().station.model();
            twin.replace(make(model));
            asking.set(false);
        }
    };
    html! {
        <>
            <button onclick={setting_to(&asking, true)}>{t("Start over")}</button>
            if *asking {
                <Dialog title="Start over?" on_close={setting_to(&asking, false)}>
                    <p>{t("This replaces the instrument's data set and the plant. Save the data set first if you want to keep it.")}</p>
                    <div class="buttons">
                        <button onclick={setting_to(&asking, false)}>{t("Cancel")}</button>
                        <button onclick={restart(Station::new)}>{t("Factory station")}</button>
                        <button class="primary" onclick={restart(Station::demo)}>{t("Demo")}</button>
                    </div>
                </Dialog>
            }
        </>
    }
}
