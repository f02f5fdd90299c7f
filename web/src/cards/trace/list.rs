//! The list of frames. Only the rows in view exist, so its length does not matter.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use language::t;
use protocols::Direction;
use station::{Entry, Event as Happening, Selection};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::scroll::Scale;
use crate::browser::window;
use crate::cards::Line;

/// Until they have been measured.
const ROW_HEIGHT: f64 = 26.0;
const HEIGHT: f64 = 200.0;

/// It changes in place, so it is never equal to itself.
#[derive(Clone)]
pub(super) struct Shared(pub(super) Rc<RefCell<Selection>>);

impl PartialEq for Shared {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Frozen {
    /// The row at the top, with its fraction. `None` is wherever the list is.
    pub(super) top: Option<f64>,
    /// An entry's number.
    pub(super) chosen: Option<u64>,
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) line: Line,
    pub(super) selection: Shared,
    pub(super) frozen: Option<Frozen>,
    /// The entry that is taken apart.
    pub(super) featured: Option<u64>,
    pub(super) on_freeze: Callback<Frozen>,
    /// The user has chosen this entry.
    pub(super) on_choose: Callback<u64>,
}

/// As last drawn.
#[derive(Clone, Copy)]
struct Place {
    scale: Scale,
    top: f64,
    featured: Option<u64>,
    /// Where the bar was put, or was last seen.
    offset: f64,
}

fn measure(list: &NodeRef) -> (f64, f64) {
    let list = list.cast::<Element>().filter(|list| list.client_height() > 0);
    let row = list.as_ref().and_then(|list| list.query_selector(".row").ok()?);
    (
        row.map_or(ROW_HEIGHT, |row| row.get_bounding_client_rect().height()),
        list.map_or(HEIGHT, |list| list.client_height().into()),
    )
}

#[component]
pub(super) fn FrameList(props: &Props) -> Html {
    let (list, update) = (use_node_ref(), use_force_update());
    let sizes = use_mut_ref(|| (ROW_HEIGHT, HEIGHT));
    let selection = props.selection.0.borrow();
    let scale = Scale::new(selection.rows(), sizes.borrow().0, sizes.borrow().1);
    let place = use_mut_ref(|| Place { scale, top: 0.0, featured: None, offset: 0.0 });
    let before = *place.borrow();
    let top = scale.clamp(props.frozen.map_or(scale.last, |frozen| frozen.top.unwrap_or(before.top)));
    place.replace(Place { scale, top, featured: props.featured, ..before });

    // The bar is left alone while the user moves it.
    use_effect({
        let (list, place, update, is_following) =
            (list.clone(), place.clone(), update.clone(), props.frozen.is_none());
        move || {
            let Some(element) = list.cast::<Element>() else { return };
            let (wanted, offset) = (scale.offset_of(top), &mut place.borrow_mut().offset);
            if (wanted - *offset).abs() > 1.5 || is_following && element.scroll_top() == 0 {
                element.set_scroll_top(wanted.round() as i32);
                *offset = element.scroll_top().into();
            }
            if sizes.replace(measure(&list)) != *sizes.borrow() {
                update.force_update();
            }
        }
    });
    use_effect_with((list.clone(), props.on_freeze.clone()), {
        let place = place.clone();
        move |(list, on_freeze)| {
            let on_freeze = on_freeze.clone();
            let on_wheel = move |event: &Event| {
                let (wheel, Place { scale, top, featured, .. }) =
                    (event.unchecked_ref::<WheelEvent>(), *place.borrow());
                let rows = wheel.delta_y()
                    * [1.0 / scale.row_height, 1.0, scale.rows_in_view()][wheel.delta_mode().min(2) as usize];
                if scale.is_compressed() && !wheel.ctrl_key() {
                    event.prevent_default();
                    on_freeze.emit(Frozen { top: Some(top + rows), chosen: featured });
                } else if rows < 0.0 && scale.travel() > 0.0 {
                    on_freeze.emit(Frozen { top: None, chosen: featured });
                }
            };
            let wheel = list.get().map(|list| {
                EventListener::new_with_options(
                    &list,
                    "wheel",
                    EventListenerOptions::enable_prevent_default(),
                    on_wheel,
                )
            });
            let resize = EventListener::new(&window(), "resize", move |_| update.force_update());
            move || drop((wheel, resize))
        }
    });
    let on_freeze = props.on_freeze.clone();
    let onscroll = move |event: Event| {
        let (element, mut place) = (event.target_unchecked_into::<Element>(), place.borrow_mut());
        let offset = f64::from(element.scroll_top());
        let is_resized = f64::from(element.client_height()) != place.scale.height;
        if (offset - std::mem::replace(&mut place.offset, offset)).abs() >= 1.0 && !is_resized {
            on_freeze.emit(Frozen { top: Some(place.scale.top_at(offset)), chosen: place.featured });
        }
    };
    let (shared, on_freeze, featured) = (props.selection.clone(), props.on_freeze.clone(), props.featured);
    let on_choose = props.on_choose.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let selection = shared.0.borrow();
        let (rows, page) = (selection.rows(), scale.rows_in_view() as u64);
        let row = match (event.key().as_str(), featured.map_or(rows.end, |number| selection.row(number))) {
            ("ArrowUp", row) => row.saturating_sub(1),
            ("ArrowDown", row) => row + 1,
            ("PageUp", row) => row.saturating_sub(page),
            ("PageDown", row) => row + page,
            ("Home", _) => 0,
            ("End", _) => rows.end,
            _ => return,
        };
        event.prevent_default();
        let row = row.min(rows.end.saturating_sub(1)).max(rows.start);
        on_freeze.emit(Frozen { top: Some(scale.revealing(row, top)), chosen: selection.number(row) });
        selection.number(row).into_iter().for_each(|number| on_choose.emit(number));
    };
    let on_choose =
        use_callback((props.on_freeze.clone(), props.on_choose.clone()), |number, (on_freeze, on_choose)| {
            on_freeze.emit(Frozen { top: None, chosen: Some(number) });
            on_choose.emit(number);
        });

    let shown = top as u64..(top + scale.rows_in_view()) as u64 + 1;
    let entries: Vec<Entry> = props
        .line
        .with_trace(|trace| shown.filter_map(|row| trace.entry(selection.number(row)?).cloned()).collect());
    let chosen = props
        .frozen
        .and_then(|frozen| frozen.chosen)
        .filter(|number| entries.iter().any(|entry| entry.number == *number));
    html! {
        <>
            <div ref={list} class="frames" role={if entries.is_empty() { "group" } else { "listbox" }} tabindex="0" aria-label={t("Frames")} aria-activedescendant={chosen.map(row_id)} {onkeydown} {onscroll}>
                <div class="window">
                    <div style={format!("transform: translateY({:.0}px)", -top.fract() * scale.row_height)}>
                        for entry in &entries {
                            <Row key={entry.number} entry={entry.clone()} chosen={Some(entry.number) == chosen} on_choose={&on_choose} />
                        }
                    </div>
                </div>
                <div style={format!("height: {:.0}px", scale.travel())} />
            </div>
            if entries.is_empty() {
                <p class="empty">{if selection.is_everything() { t("Nothing has been on the line yet.") } else { t("No entry fits.") }}</p>
            }
        </>
    }
}

fn row_id(number: u64) -> String {
    format!("frame-{number}")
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
            class={classes!("row", (decoded.is_error || props.entry.trouble().is_some()).then_some("bad"))}
            onpointerdown={props.on_choose.reform(move |_| number)}
        >
            <span class="time">{format!("{}.{:03}", time.as_secs(), time.subsec_millis())}</span>
            <span role="img" aria-label={t(direction)} title={t(direction)}>{arrow}</span>
            <span class="summary" title={decoded.summary.clone()}>{decoded.summary}</span>
            <span class="remark">{t(props.entry.remark())}</span>
        </div>
    }
}
