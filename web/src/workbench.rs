//! One instrument's page: its mode, its tick and its cards.

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use yew::prelude::*;

use crate::browser::{clock, window};
use crate::cards::{ConnectionCard, Line, StorageNotice, TraceCard, TrendCard};
use crate::header::{Header, Mode};
use crate::instrument::Instrument;
use crate::link::Link;
use crate::twin::Twin;
use crate::widgets::setter;

const TICK_MS: u32 = 33;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) in_view: bool,
}

#[component]
pub(crate) fn Workbench(&Props { instrument, in_view }: &Props) -> Html {
    let update = use_force_update();
    let shared = use_memo((), |()| {
        let redraw = Callback::from(move |()| update.force_update());
        (Twin::open(instrument.model(), redraw.clone()), Link::new(instrument.model(), redraw))
    });
    let (twin, link) = &*shared;
    let mode = use_state_eq(|| Mode::Simulate);
    let [simulating, mirroring] = [Mode::Simulate, Mode::Mirror].map(|wanted| in_view && *mode == wanted);

    use_effect_with(
        (simulating, mirroring, twin.clone(), link.clone()),
        |(simulating, mirroring, twin, link)| {
            let (simulating, ticked, leaving, link) = (*simulating, twin.clone(), twin.clone(), link.clone());
            // A real unit is never left connected, and perhaps armed, out of sight.
            if !mirroring {
                link.disconnect();
            }
            let tick = Interval::new(TICK_MS, move || {
                ticked.tick(simulating);
                link.tick();
            });
            let store = EventListener::new(&window(), "pagehide", move |_| leaving.change(|_| ()));
            move || drop((tick, store))
        },
    );

    let (simulation, connection) = (twin.read(), link.read());
    let line = if *mode == Mode::Mirror { Line::Real(link.clone()) } else { Line::Twin(twin.clone()) };
    html! {
        <div class={classes!("app", instrument.name)} hidden={!in_view}>
            <Header
                {instrument}
                twin={twin.clone()}
                mode={*mode}
                on_mode={setter(&mode)}
                speed={simulation.speed}
                paused={simulation.paused}
                time={simulation.station.now()}
            />
            <StorageNotice twin={twin.clone()} trouble={simulation.trouble.clone()} />
            <main>
                <div class="cards" hidden={!simulating}>{(instrument.simulated)(twin, &simulation)}</div>
                if mirroring {
                    <ConnectionCard
                        {instrument}
                        link={link.clone()}
                        phase={connection.phase}
                        settings={connection.settings}
                        armed={connection.mirror.is_armed()}
                        problem={connection.problem.clone()}
                    />
                    {(instrument.mirrored)(link, &connection, connection.mirror.panel(clock()))}
                }
                <TrendCard quantity={instrument.quantity} line={line.clone()} state={line.trend_state()} {in_view} />
                <TraceCard {instrument} twin={twin.clone()} line={line.clone()} state={line.trace_state()} />
            </main>
            <footer>
                {"Scaletwin is independent of the instruments' makers, and has not been checked against real hardware. "}
                <span class="assumed">{"assumed"}</span>{" marks what no manual confirms."}
            </footer>
        </div>
    }
}
