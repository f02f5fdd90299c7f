//! One instrument's page: its mode, its tick and its cards.

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use yew::prelude::*;

use crate::api;
use crate::browser::{clock, window};
use crate::cards::{
    EmulateStrip, Line, LinkState, ListenCard, MirrorCard, StorageNotice, TraceCard, TrendCard,
};
use crate::header::Header;
use crate::instrument::Instrument;
use crate::link::{Link, Mode};
use crate::native::{Native, News};
use crate::twin::Twin;

const TICK_MS: u32 = 33;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) in_view: bool,
    #[prop_or_default]
    pub(crate) native: Option<Native>,
}

#[component]
pub(crate) fn Workbench(&Props { instrument, in_view, ref native }: &Props) -> Html {
    let update = use_force_update();
    let shared = use_memo((), |()| {
        let (redraw, news) = (Callback::from(move |()| update.force_update()), News::default());
        let twin = match native {
            Some(native) => native.stand_in(instrument, news.clone(), redraw.clone()),
            None => Twin::open(instrument.model(), redraw.clone()),
        };
        (twin.clone(), Link::new(instrument.model(), twin, redraw), news)
    });
    let (twin, link, news) = &*shared;
    let mode = link.read().mode;
    let shows_twin = matches!(mode, Mode::Simulate | Mode::Emulate);

    use_effect_with((in_view, mode, twin.clone(), link.clone()), move |(_, _, twin, link)| {
        let (ticked, leaving, link) = (twin.clone(), twin.clone(), link.clone());
        if in_view {
            api::offer(twin, &link);
        } else if mode == Mode::Mirror {
            // A real unit is never left connected, and perhaps armed, out of sight.
            link.disconnect();
        }
        let tick = Interval::new(TICK_MS, move || {
            ticked.tick(in_view && shows_twin);
            if in_view {
                link.tick();
                api::tell_subscribers();
            }
        });
        let store = EventListener::new(&window(), "pagehide", move |_| leaving.change(|_| ()));
        move || drop((tick, store))
    });

    let (simulation, connection) = (twin.read(), link.read());
    let (line, state) = (Line::in_use(twin, link), LinkState::of(&connection));
    let switching = link.clone();
    html! {
        <div class={classes!("app", instrument.name, (mode == Mode::Listen).then_some("listening"))} hidden={!in_view}>
            <Header
                {instrument}
                twin={twin.clone()}
                mode={native.is_none().then_some(mode)}
                on_mode={move |mode| switching.set_mode(mode)}
                speed={simulation.speed}
                paused={simulation.paused}
                time={simulation.station.now()}
            />
            <StorageNotice twin={twin.clone()} trouble={simulation.trouble.clone()} />
            if let Some(native) = native {
                {native.strip(news)}
            } else if mode == Mode::Emulate {
                <EmulateStrip link={link.clone()} state={state.clone()} />
            }
            <main>
                <div class="cards" hidden={!(in_view && shows_twin)}>{(instrument.simulated)(twin, &simulation)}</div>
                if in_view && mode == Mode::Mirror {
                    <MirrorCard {instrument} twin={twin.clone()} link={link.clone()} {state} />
                    {(instrument.mirrored)(link, &connection, connection.mirror.panel(clock()))}
                } else if mode == Mode::Listen {
                    <ListenCard {instrument} link={link.clone()} {state} />
                }
                if mode != Mode::Listen {
                    <TrendCard quantity={instrument.quantity} line={line.clone()} state={line.trend_state()} {in_view} />
                }
                <TraceCard {instrument} twin={twin.clone()} line={line.clone()} state={line.trace_state()} />
            </main>
            <footer>
                {"Scaletwin is independent of the instruments' makers, and has not been checked against real hardware. "}
                <span class="assumed">{"assumed"}</span>{" marks what no manual confirms."}
            </footer>
        </div>
    }
}
