//! The list of frames. It follows the line until a frame is chosen.

use std::rc::Rc;

use protocols::Direction;
use station::{Entry, Event as Happening};
use yew::prelude::*;

use super::frame::FrameView;
use super::line::{Line, TraceState};
use super::script::ScriptPage;
use super::send::SendLine;
use crate::browser::files::save_text;
use crate::instrument::Instrument;
use crate::twin::Twin;
use crate::widgets::{checked, setting_to, tabs};

const ROWS_FOLLOWING: usize = 60;
const ROWS_FROZEN: usize = 500;
const HANDSHAKE_BYTES: usize = 2;

#[derive(Clone, PartialEq)]
struct Frozen {
    entries: Rc<[Entry]>,
    chosen: u64,
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) twin: Twin,
    pub(crate) line: Line,
    pub(crate) state: TraceState,
}

fn latest(line: &Line, count: usize) -> Rc<[Entry]> {
    line.with_trace(|trace| {
        trace.entries().skip(trace.entries().len().saturating_sub(count)).cloned().collect()
    })
}

#[component]
pub(crate) fn TraceCard(props: &Props) -> Html {
    let Props { instrument, twin, line, state } = props;
    let page = use_state_eq(|| "Trace");
    let frozen = use_state_eq(|| None::<Frozen>);
    let follow: Callback<()> = setting_to(&frozen, None);
    use_effect_with(state.source, {
        let follow = follow.clone();
        move |_| follow.emit(())
    });

    let entries =
        frozen.as_ref().map_or_else(|| latest(line, ROWS_FOLLOWING), |frozen| frozen.entries.clone());
    let is_reply = |entry: &&Entry| matches!(&entry.event, Happening::Frame(Direction::FromInstrument, bytes) if bytes.len() > HANDSHAKE_BYTES);
    let is_featured = |entry: &&Entry| {
        state.polling && entry.decode().fields.iter().any(|field| field.name == instrument.featured)
    };
    let chosen = match &*frozen {
        Some(frozen) => entries.iter().find(|entry| entry.number == frozen.chosen),
        None => entries.iter().rfind(is_featured).or(entries.iter().rfind(is_reply)).or(entries.last()),
    };
    let number = chosen.map(|entry| entry.number);
    let choose = use_callback((line.clone(), frozen.clone()), |chosen: u64, (line, frozen)| {
        let entries =
            frozen.as_ref().map_or_else(|| latest(line, ROWS_FROZEN), |frozen| frozen.entries.clone());
        if let (Some(first), Some(last)) = (entries.first(), entries.last()) {
            frozen.set(Some(Frozen { chosen: chosen.clamp(first.number, last.number), entries }));
        }
    });
    let onkeydown = {
        let choose = choose.clone();
        move |event: KeyboardEvent| {
            let target = match (event.key().as_str(), number.unwrap_or(0)) {
                ("ArrowUp", number) => number.saturating_sub(1),
                ("ArrowDown", number) => number + 1,
                ("Home", _) => 0,
                ("End", _) => u64::MAX,
                _ => return,
            };
            event.prevent_default();
            choose.emit(target);
        }
    };
    let list = use_node_ref();
    use_effect_with((frozen.as_ref().map(|frozen| frozen.chosen), list.clone()), |(chosen, list)| {
        reveal(list, *chosen)
    });

    let on_poll = line.clone();
    let saved = line.clone();
    let simulated = matches!(line, Line::Twin(_));
    let on_script = simulated && *page == "Script";
    html! {
        <section class="card trace" aria-label="Trace">
            <div class="bar">
                if simulated { {tabs("Trace pages", &["Trace", "Script"], &page)} } else { <h2>{"Trace"}</h2> }
                if !on_script {
                    <span class="aside">{format!("{} · {}", state.settings.protocol.title(), state.settings.line)}</span>
                    <label class="toggle" title="The page keeps asking the instrument">
                        <input type="checkbox" role="switch" checked={state.polling} onchange={move |event| on_poll.set_polling(checked(&event))} />
                        {"Poll"}
                    </label>
                    if frozen.is_some() {
                        <button class="small primary" onclick={follow.reform(drop)}>{"Follow"}</button>
                    } else {
                        <button class="small" onclick={choose.reform(move |_| number.unwrap_or(0))}>{"Freeze"}</button>
                    }
                    <button class="small" onclick={move |_| save_text("trace.txt", &saved.with_trace(|trace| trace.transcript()))}>
                        {"Save"}
                    </button>
                }
            </div>
            <div class="page" hidden={on_script}>
                <div key="split" class="split">
                    <div
                        ref={list}
                        class="frames"
                        role="listbox"
                        tabindex="0"
                        aria-label="Frames"
                        aria-activedescendant={frozen.as_ref().map(|frozen| row_id(frozen.chosen))}
                        {onkeydown}
                    >
                        <div class="rows">
                            for entry in entries.iter() {
                                <Row key={entry.number} entry={entry.clone()} chosen={frozen.is_some() && Some(entry.number) == number} on_choose={&choose} />
                            }
                        </div>
                        if entries.is_empty() { <p class="empty">{"Nothing has been on the line yet."}</p> }
                    </div>
                    <FrameView featured={instrument.featured} entry={chosen.cloned()} />
                </div>
                <SendLine key={format!("{:?}", state.settings)} model={instrument.model()} port={state.settings} line={line.clone()} on_sent={follow} />
            </div>
            <div class="page" hidden={!on_script}><ScriptPage twin={twin.clone()} example={instrument.example} /></div>
        </section>
    }
}

fn row_id(number: u64) -> String {
    format!("frame-{number}")
}

/// Scrolls the list, and not the page, to the chosen row or else to its end.
fn reveal(list: &NodeRef, chosen: Option<u64>) {
    let Some(list) = list.cast::<web_sys::Element>() else { return };
    let Some(row) = chosen.and_then(|number| list.query_selector(&format!("#{}", row_id(number))).ok()?)
    else {
        return list.set_scroll_top(0);
    };
    let (outer, inner) = (list.get_bounding_client_rect(), row.get_bounding_client_rect());
    list.scroll_by_with_x_and_y(
        0.0,
        (inner.top() - outer.top()).min(0.0) + (inner.bottom() - outer.bottom()).max(0.0),
    );
}

#[derive(PartialEq, Properties)]
struct RowProps {
    entry: Entry,
    chosen: bool,
    on_choose: Callback<u64>,
}

#[component]
fn Row(props: &RowProps) -> Html {
    let Entry { number, time, event, .. } = &props.entry;
    let (number, decoded) = (*number, props.entry.decode());
    let (arrow, direction) = match event {
        Happening::Frame(Direction::ToInstrument, _) => ("→", "to the instrument"),
        Happening::Frame(Direction::FromInstrument, _) => ("←", "from the instrument"),
        Happening::Note(_) => ("!", "note"),
    };
    // A row moves on before the button comes up again, so going down is what counts.
    html! {
        <div
            id={props.chosen.then(|| row_id(number))}
            role="option"
            aria-selected={props.chosen.to_string()}
            class={classes!("row", decoded.is_error.then_some("bad"))}
            onpointerdown={props.on_choose.reform(move |_| number)}
        >
            <span class="time">{format!("{}.{:03}", time.as_secs(), time.subsec_millis())}</span>
            <span role="img" aria-label={direction} title={direction}>{arrow}</span>
            <span class="summary" title={decoded.summary.clone()}>{decoded.summary}</span>
        </div>
    }
}
