//! One instrument's page: its mode, its tick and its cards.

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use language::t;
use yew::prelude::*;

use crate::browser::{clock, window};
use crate::cards::{
    EmulateStrip, Line, LinkState, ListenCard, MirrorCard, StorageNotice, TraceCard, TraceState, TrendCard,
};
use crate::catalogue::Listed;
use crate::header::{Header, footer};
use crate::instrument::{Instrument, RealUnit};
use crate::link::{self, Link, Mode};
use crate::native::{Native, News};
use crate::pages::Handed;
use crate::parts::{Arriving, later, use_part, when_arrived};
use crate::presenter::{PresenterBar, fill_the_screen};
use crate::route::Intent;
use crate::transport::{Clock, StartOver, Transport};
use crate::twin::{Activity, Twin};
use crate::widgets::{sentence, setting_to};
use crate::{api, coach};

const TICK_MS: u32 = 33;
/// While a twin runs, its trace and its trend are drawn in turn, each once in so many ticks. Keys so find the page free.
const TURN: u64 = 4;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) in_view: bool,
    pub(crate) language: &'static str,
    /// What the address asks for.
    #[prop_or_default]
    pub(crate) intent: Option<Intent>,
    #[prop_or_default]
    pub(crate) handed: Option<Handed>,
    #[prop_or_default]
    pub(crate) native: Option<Native>,
}

/// Whatever a link or an address brings runs under Simulate, where there is no port.
fn follow(twin: &Twin, link: &Link, intent: Option<&Intent>, handed: Option<&Handed>) -> Result<(), String> {
    if let Some(opening) = handed.and_then(|handed| handed.opening.take()) {
        link.set_mode(Mode::Simulate);
        twin.host(
            opening.replay.station,
            opening.course.map_or(Activity::Free, |course| Activity::Course(Box::new(course), clock())),
        );
        twin.change(|simulation| (simulation.speed, simulation.paused) = (opening.speed, opening.paused));
    }
    intent.map_or(Ok(()), |intent| {
        if matches!(intent, Intent::Mode(mode) if *mode != Mode::Simulate) {
            link.model().why_not_real().map_or(Ok(()), Err)?;
        }
        link.set_mode(if let Intent::Mode(mode) = intent { *mode } else { Mode::Simulate });
        coach::BEGIN.get().map_or(Ok(()), |begin| begin(twin, intent))
    })
}

fn real_unit(real: &'static RealUnit, link: Link) -> Html {
    when_arrived(&real.cards, move || {
        let connection = link.read();
        real.cards
            .get()
            .map(|cards| cards(&link, &connection, connection.mirror.panel(clock())))
            .unwrap_or_default()
    })
}

#[component]
pub(crate) fn Workbench(
    &Props { instrument, in_view, language, ref intent, ref handed, ref native }: &Props,
) -> Html {
    let update = use_force_update();
    let shared = use_memo((), |()| {
        let (redraw, news) = (Callback::from(move |()| update.force_update()), News::default());
        let twin = match native {
            Some(native) => native.stand_in(instrument, news.clone(), redraw.clone()),
            None => Twin::open(instrument.model, redraw.clone()),
        };
        (twin.clone(), Link::new(instrument, twin, redraw), news)
    });
    let (twin, link, news) = &*shared;
    let mode = link.read().mode;
    use_part((mode != Mode::Simulate).then_some(&link::OUTPUT as &dyn Arriving));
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

    let (presenting, problem) = (use_state_eq(|| false), use_state_eq(|| None));
    use_effect_with((intent.clone(), handed.clone()), {
        let (twin, link, presenting, problem) =
            (twin.clone(), link.clone(), presenting.setter(), problem.setter());
        move |(intent, handed)| {
            presenting.set(matches!(intent, Some(Intent::Tour | Intent::Demo)));
            problem.set(follow(&twin, &link, intent.as_ref(), handed.as_ref()).err());
        }
    });
    let on_present = use_callback(presenting.setter(), |(), presenting| {
        presenting.set(true);
        fill_the_screen();
    });

    let (simulation, connection) = (twin.read(), link.read());
    let (line, state) = (Line::in_use(twin, link), LinkState::of(&connection));
    let is_running = mode == Mode::Simulate && native.is_none() && simulation.is_running();
    let turn = |offset: u64| is_running.then(|| (simulation.ticks + offset) / TURN);
    let (trace, trend) = (line.trace_state(), line.trend_state());
    let steady = if is_running { TraceState { version: 0, ..trace } } else { trace };
    let trace = *use_memo((steady, turn(0)), |_| trace);
    let trend = *use_memo((trace.source, turn(TURN / 2).ok_or(trend)), |_| trend);
    let (switching, on_leave) = (link.clone(), setting_to(&presenting, false));
    let is_paused = mode == Mode::Simulate && native.is_none() && !simulation.is_running();
    html! {
        <div key={language} class={classes!("app", instrument.model.name, (mode == Mode::Listen).then_some("listening"), presenting.then_some("presenting"), is_paused.then_some("paused"))} data-instrument={instrument.model.name} hidden={!in_view}>
            if *presenting {
                {later!(|instrument: &'static Instrument, on_leave: Callback<()>| html! { <PresenterBar title={instrument.title} {on_leave} /> })}
            } else {
                <Header instrument={Listed::find(instrument.model.name)} is_alone={native.is_some()} mode={native.is_none().then_some(mode)} on_mode={move |mode| switching.set_mode(mode)} />
                if mode == Mode::Simulate && native.is_none() { <Transport twin={twin.clone()} clock={Clock::of(&simulation)} {on_present} /> }
            }
            if in_view && mode == Mode::Simulate { {coach::strip(twin, &simulation)} }
            if let Some(problem) = &*problem { <div class="notice" role="alert"><p>{sentence(problem)}</p></div> }
            <StorageNotice twin={twin.clone()} trouble={simulation.trouble.clone()} />
            if let Some(native) = native {
                {native.strip(news)}
            } else if mode == Mode::Emulate {
                {later!(|twin: Twin, link: Link, state: LinkState| html! { <EmulateStrip {link} {state}><StartOver {twin} /></EmulateStrip> })}
            }
            <main>
                <h1 class="unseen">{t(instrument.title)}</h1>
                <div class="cards" hidden={!(in_view && shows_twin)}>{(instrument.simulated)(twin, &simulation)}</div>
                if in_view && mode == Mode::Mirror {
                    {later!(|instrument: &'static Instrument, twin: Twin, link: Link, state: LinkState| html! { <MirrorCard {instrument} {twin} {link} {state} /> })}
                    {instrument.real.as_ref().map(|real| real_unit(real, link.clone()))}
                } else if mode == Mode::Listen {
                    {later!(|instrument: &'static Instrument, link: Link, state: LinkState| html! { <ListenCard {instrument} {link} {state} /> })}
                }
                if mode != Mode::Listen {
                    <TrendCard quantity={(instrument.quantity)(&simulation.station)} line={line.clone()} state={trend} {in_view} />
                }
                <TraceCard {instrument} twin={twin.clone()} line={line.clone()} state={trace} />
            </main>
            {footer()}
        </div>
    }
}
