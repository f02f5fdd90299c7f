//! Marking the keys and fields that a step is about, and those that a showing works.

use gloo_timers::callback::Interval;
use language::t;
use training::Point;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::browser::document;

/// Tabs change what there is to mark.
const PERIOD_MS: u32 = 250;
const CANDIDATES: &str = ".app:not([hidden]) :is(main, .transport) :is([data-name], button, select, input, [role=group]):not(.frame *)";

fn all(selector: &str) -> Vec<Element> {
    let list = document().query_selector_all(selector).into_iter();
    list.flat_map(|list| (0..list.length()).filter_map(move |index| list.get(index)?.dyn_into().ok()))
        .collect()
}

fn is_open(tab: &Element) -> bool {
    tab.get_attribute("aria-pressed").as_deref() == Some("true")
}

fn is_meant(element: &Element, point: &Point) -> bool {
    match point {
        Point::Name(name) => element.get_attribute("data-name").as_ref() == Some(name),
        // A tab that is open needs no finding.
        Point::Label(_) if is_open(element) => false,
        Point::Label(label) => {
            let own_text = element
                .first_child()
                .filter(|_| element.tag_name() == "BUTTON")
                .and_then(|child| child.text_content());
            [element.get_attribute("aria-label"), element.get_attribute("data-label"), own_text]
                .contains(&Some(t(label)))
        }
    }
}

/// Brings it into view within its card, and leaves the page where it is.
fn reveal(element: &Element) {
    if let Ok(Some(scroller)) = element.closest(".scroll") {
        let (outer, inner) = (scroller.get_bounding_client_rect(), element.get_bounding_client_rect());
        scroller.scroll_by_with_x_and_y(
            0.0,
            (inner.top() - 8.0 - outer.top()).min(0.0) + (inner.bottom() + 8.0 - outer.bottom()).max(0.0),
        );
    }
}

/// `mark` is the attribute that the style sheet looks for.
#[hook]
pub(super) fn use_marks(mark: &'static str, points: Vec<Point>) {
    use_effect_with(points, move |points| {
        let points = points.clone();
        let is_idle = points.is_empty();
        let look = move || {
            let mut is_first = true;
            // While another tab has to be opened, a field of the same name on this one would mislead.
            let tabs = all(".app:not([hidden]) .tabs button");
            let card_of = |tab: &Element| tab.closest(".card").ok().flatten();
            let is_named = |tab: &&Element| {
                points
                    .iter()
                    .any(|point| matches!(point, Point::Label(label) if tab.text_content() == Some(t(label))))
            };
            let (open, shut): (Vec<_>, Vec<_>) = tabs.iter().filter(is_named).partition(|tab| is_open(tab));
            let elsewhere = shut
                .into_iter()
                .filter_map(card_of)
                .find(|card| !open.iter().any(|tab| card.contains(Some(tab))));
            for element in all(CANDIDATES) {
                let is_astray = elsewhere.as_ref().is_some_and(|card| card.contains(Some(&element)))
                    && !tabs.contains(&element);
                let is_wanted = !is_astray && points.iter().any(|point| is_meant(&element, point));
                if is_wanted && !element.has_attribute(mark) && std::mem::take(&mut is_first) {
                    reveal(&element);
                }
                let _ = element.toggle_attribute_with_force(mark, is_wanted);
            }
        };
        let timer = (!is_idle).then(|| {
            look();
            Interval::new(PERIOD_MS, look)
        });
        move || {
            drop(timer);
            all(&format!("[{mark}]")).iter().for_each(|element| drop(element.remove_attribute(mark)));
        }
    });
}

pub(super) fn touched(names: &[&str]) -> Vec<Point> {
    names.iter().map(|&name| Point::Name(name.to_owned())).collect()
}
