//! The trace, and the pages that go with a twin's line.

mod export;
mod frame;
mod list;
mod scroll;
mod send;

use std::cell::RefCell;

use gloo_timers::callback::Timeout;
use language::t;
use protocols::{Direction, Protocol};
use station::{Entry, Event as Happening, Model, Selection, Show, Trace};
use yew::prelude::*;

use self::export::ExportDialog;
use self::frame::FrameView;
use self::list::{FrameList, Frozen};
use self::send::SendLine;
use super::diagnosis::{findings_list, use_findings};
use super::line::{Line, TraceState};
use super::plc::PlcPage;
use super::script::ScriptPage;
use crate::browser::clock;
use crate::instrument::Instrument;
use crate::link::Mode;
use crate::parts::later;
use crate::twin::Twin;
use crate::values::Values;
use crate::widgets::{Knobs, Select, grouped, setter, setting_to, switch, tabs, typed};

const SHOWN: [(Show, &str); 6] = [
    (Show::All, "All"),
    (Show::Errors, "Errors only"),
    (Show::ToInstrument, "Requests"),
    (Show::FromInstrument, "Replies"),
    (Show::Writes, "Writes"),
    (Show::Changes, "Changes"),
];
const LINE_FAULTS: [&str; 2] = ["Line faults", "Line fault settings"];
/// How long a search may hold up a drawing, and how many entries lie between two looks at the clock.
const SLICE: (std::time::Duration, usize) = (std::time::Duration::from_millis(10), 500);
/// So far back is a frame to take apart looked for, while the list follows the line.
const ROWS_FEATURED: u64 = 60;
const ROWS_WATCHED: usize = 6;
const HANDSHAKE_BYTES: usize = 2;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) instrument: &'static Instrument,
    pub(crate) twin: Twin,
    pub(crate) line: Line,
    pub(crate) state: TraceState,
}

/// The latest frame with the featured field, or else the latest reply.
fn latest<'a>(trace: &'a Trace, selection: &Selection, featured: Option<&str>) -> Option<&'a Entry> {
    let entries = || {
        selection
            .rows()
            .rev()
            .take(ROWS_FEATURED as usize)
            .filter_map(|row| trace.entry(selection.number(row)?))
    };
    let is_featured = |entry: &&Entry| {
        featured.is_some_and(|name| entry.decode().fields.iter().any(|field| field.name == name))
    };
    let is_reply = |entry: &&Entry| matches!(&entry.event, Happening::Frame(Direction::FromInstrument, bytes) if bytes.len() > HANDSHAKE_BYTES);
    entries().find(is_featured).or_else(|| entries().find(is_reply)).or_else(|| entries().next())
}

fn has_new_trouble(trace: &Trace) -> bool {
    trace.entries().rev().take(ROWS_WATCHED).any(|entry| entry.trouble().is_some() || entry.decode().is_error)
}

fn count(trace: &Trace, selection: &Selection, is_done: bool) -> String {
    let (all, rows) = (grouped(trace.entries().len() as u64), selection.rows());
    match trace.dropped() {
        _ if !is_done => format!("Searching… {:.0} %", 100.0 * selection.progress(trace)),
        _ if !selection.is_everything() => format!("{} / {all}", grouped(rows.end - rows.start)),
        0 => format!("{all} entries"),
        dropped => format!("The last {all}; {} older ones are gone", grouped(dropped)),
    }
}

#[component]
pub(crate) fn TraceCard(Props { instrument, twin, line, state }: &Props) -> Html {
    let page = use_state_eq(|| "Trace");
    let (show, search) = (use_state_eq(|| SHOWN[0].1.to_owned()), use_state_eq(String::new));
    let (frozen, enlarged, saving) =
        (use_state_eq(|| None::<Frozen>), use_state_eq(|| false), use_state_eq(|| false));
    let follow = use_callback((frozen.setter(), twin.clone()), |(), (frozen, twin)| {
        frozen.set(None);
        twin.peek(None);
    });
    let on_choose = use_callback(line.clone(), |number, line| {
        if let Line::Twin(twin) = line {
            twin.peek(line.with_trace(|trace| trace.entry(number).map(|entry| entry.time)));
        }
    });
    let on_freeze = use_callback(frozen.setter(), |place, frozen| frozen.set(Some(place)));
    let filter = (state.source, (*show).clone(), (*search).clone());
    let selection = use_memo(filter.clone(), |(_, show, search)| {
        RefCell::new(Selection::new(
            SHOWN.iter().find(|(_, title)| title == show).map_or(Show::All, |(show, _)| *show),
            search,
        ))
    });
    use_effect_with(filter, {
        let follow = follow.clone();
        move |_| follow.emit(())
    });
    let until = clock() + SLICE.0;
    let is_done = line.with_trace(|trace| {
        std::iter::repeat_with(|| selection.borrow_mut().catch_up(trace, SLICE.1))
            .find(|is_done| *is_done || clock() > until)
    }) == Some(true);
    let update = use_force_update();
    use_effect(move || {
        let timer = (!is_done).then(|| Timeout::new(0, move || update.force_update()));
        move || drop(timer)
    });
    let is_in_doubt = state.polling != Some(true) || *page != "Trace" || line.with_trace(has_new_trouble);
    let findings = use_findings(&Line::Twin(twin.clone()), twin.read().source(), is_in_doubt);

    let featured = Some(instrument.featured).filter(|_| state.polling == Some(true));
    let (chosen, count) = line.with_trace(|trace| {
        let chosen = frozen
            .and_then(|frozen| trace.entry(frozen.chosen?))
            .or_else(|| latest(trace, &selection.borrow(), featured));
        (chosen.cloned(), count(trace, &selection.borrow(), is_done))
    });
    let number = chosen.as_ref().map(|entry| entry.number);
    let is_on_the_bus = state.settings.protocol == Protocol::ProfibusDp;
    let has_bus = *use_memo(*instrument, |instrument| instrument.model.gsd().is_some());
    let mut pages = match (line, state.polling) {
        (Line::Twin(_), Some(_)) => vec!["Trace", "Diagnosis", "Line faults", "Script", "PLC"],
        (Line::Twin(_), None) => vec!["Trace", "Diagnosis", "Line faults", "PLC"],
        (Line::Real(_), Some(_)) if is_on_the_bus => vec!["Trace", "PLC"],
        (Line::Real(_), _) => Vec::new(),
    };
    pages.retain(|page| has_bus || *page != "PLC");
    let open = if pages.contains(&*page) { *page } else { "Trace" };
    let (polled, is_tap) = (line.clone(), state.source.0 == Mode::Listen);
    let shown =
        SHOWN.iter().filter(|(which, title)| is_on_the_bus || *which != Show::Changes || *title == *show);
    let options: Vec<_> = shown.map(|(_, title)| ((*title).to_owned(), (*title).to_owned())).collect();
    let has_shown_script = use_mut_ref(|| false);
    *has_shown_script.borrow_mut() |= open == "Script";
    let (&&Instrument { model, example, .. }, selection, on_close) =
        (instrument, list::Shared(selection), setting_to(&saving, false));
    html! {
        <section class={classes!("card", "trace", (*enlarged && !is_tap).then_some("enlarged"))} aria-label={t("Trace")}>
            <div class="bar">
                if pages.is_empty() { <h2>{t("Trace")}</h2> } else { {tabs("Trace pages", &pages, &page)} }
                if let Some(finding) = findings.first().filter(|_| pages.contains(&"Diagnosis") && open != "Diagnosis") {
                    <button class="small flag" onclick={setting_to(&page, "Diagnosis")}>{"! "}{t(finding.title)}</button>
                }
                <span class="aside">if !is_tap { {format!("{} · {}", state.settings.protocol.title(), state.settings.line)} }</span>
                if let Some(polling) = state.polling {
                    {switch("Poll", "The page keeps asking the instrument", polling, Callback::from(move |polling| polled.set_polling(polling)))}
                }
                if !is_tap { <button class="small enlarge" onclick={setting_to(&enlarged, !*enlarged)}>{if *enlarged { t("Shrink") } else { t("Enlarge") }}</button> }
            </div>
            <div class="page" hidden={open != "Trace"}>
                <div key="split" class="split">
                    <div class="tools">
                        <Select label="Show" {options} value={(*show).clone()} on_choose={setter(&show)} />
                        <input type="text" aria-label={t("Search")} placeholder={t("Search words or hex")} autocomplete="off" spellcheck="false" value={(*search).clone()} oninput={setter(&search).reform(|event: InputEvent| typed(&event))} />
                        if frozen.is_some() {
                            <button class="small primary" onclick={follow.reform(drop)}>{t("Follow")}</button>
                        } else {
                            <button class="small" onclick={setting_to(&frozen, Some(Frozen { top: None, chosen: number }))}>{t("Freeze")}</button>
                        }
                        <button class="small" onclick={setting_to(&saving, true)}>{t("Save…")}</button>
                    </div>
                    <FrameList line={line.clone()} selection={selection.clone()} frozen={*frozen} featured={number} {on_freeze} {on_choose} />
                    <p class="tally">{t(count)}</p>
                    <FrameView featured={instrument.featured} entry={chosen} />
                </div>
                if state.polling.is_some() {
                    <SendLine key={format!("{:?}", state.settings)} model={instrument.model} port={state.settings} line={line.clone()} on_sent={follow} />
                }
            </div>
            if open == "Diagnosis" {
                <div class="scroll">if findings.is_empty() { <p class="empty">{t("Nothing is wrong with the latest frames.")}</p> } else { {findings_list(&findings)} }</div>
            } else if open == "PLC" {
                {later!(|model: &'static Model, line: Line, state: TraceState| html! { <PlcPage {model} {line} {state} /> })}
            } else if open == "Line faults" {
                <div class="scroll line-faults">{for LINE_FAULTS.map(|title| Knobs { twin, values: &Values::of(&twin.read().station, &LINE_FAULTS) }.group(title))}</div>
            }
            if *has_shown_script.borrow() {
                <div class="page" hidden={open != "Script"}>{later!(|twin: Twin, example: &'static str| html! { <ScriptPage {twin} {example} /> })}</div>
            }
            if *saving {
                {later!(|model: &'static Model, line: Line, selection: list::Shared, on_close: Callback<()>| html! { <ExportDialog {model} {line} {selection} {on_close} /> })}
            }
        </section>
    }
}
