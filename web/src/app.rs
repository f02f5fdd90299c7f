//! The page as a whole: its mode, its tick and its cards.

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use station::Model;
use yew::prelude::*;

use crate::browser::{clock, window};
use crate::cards::{ConnectionCard, Line, StorageNotice, TraceCard, TrendCard, UnitCard};
use crate::header::{Header, Mode};
use crate::link::Link;
use crate::pr5211;
use crate::twin::Twin;

const TICK_MS: u32 = 33;

#[component]
pub(crate) fn App() -> Html {
    let update = use_force_update();
    let shared = use_memo((), |()| {
        let redraw = Callback::from(move |()| update.force_update());
        let model = Model::all()[0];
        (Twin::open(model, redraw.clone()), Link::new(model, redraw))
    });
    let (twin, link) = &*shared;
    let mode = use_state_eq(|| Mode::Simulate);

    use_effect_with((*mode, twin.clone(), link.clone()), |(mode, twin, link)| {
        let (simulating, ticked, leaving, link) =
            (*mode == Mode::Simulate, twin.clone(), twin.clone(), link.clone());
        if simulating {
            link.disconnect();
        }
        let tick = Interval::new(TICK_MS, move || {
            ticked.tick(simulating);
            link.tick();
        });
        let store = EventListener::new(&window(), "pagehide", move |_| leaving.change(|_| ()));
        move || drop((tick, store))
    });

    let (simulation, connection) = (twin.read(), link.read());
    let station = &simulation.station;
    let (cards, line) = match *mode {
        Mode::Simulate => (pr5211::simulated(twin, &simulation), Line::Twin(twin.clone())),
        Mode::Mirror => {
            let panel = connection.mirror.panel(clock());
            let cards = html! {
                <>
                    <ConnectionCard
                        link={link.clone()}
                        phase={connection.phase}
                        line={connection.line}
                        armed={connection.mirror.is_armed()}
                        problem={connection.problem.clone()}
                    />
                    {pr5211::mirrored(link, &connection, panel.clone())}
                    <UnitCard facts={panel.facts} stale={panel.stale} />
                </>
            };
            (cards, Line::Real(link.clone()))
        }
    };
    let on_mode = {
        let mode = mode.clone();
        Callback::from(move |new| mode.set(new))
    };
    html! {
        <div class="app">
            <Header
                twin={twin.clone()}
                mode={*mode}
                {on_mode}
                speed={simulation.speed}
                paused={simulation.paused}
                time={station.now()}
            />
            <StorageNotice twin={twin.clone()} trouble={simulation.trouble.clone()} />
            <main>
                {cards}
                <TrendCard line={line.clone()} state={line.trend_state()} />
                <TraceCard line={line.clone()} state={line.trace_state()} />
            </main>
            <footer>
                {"Scaletwin is independent of the instruments' makers, and has not been checked against real hardware. "}
                <span class="assumed">{"assumed"}</span>{" marks what no manual confirms."}
            </footer>
        </div>
    }
}
