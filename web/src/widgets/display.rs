//! The parts of a display: a weight with its symbols, and a line of text.

use device::Panel;
use language::t;
use weighing::Unit;
use yew::prelude::*;

use super::SevenSegment;

const COLUMNS: usize = 20;

/// The panel's first line. Each symbol has its light's name, its sign and its meaning.
pub(crate) fn weight_display(panel: &Panel, symbols: &[(&'static str, &'static str, &'static str)]) -> Html {
    let text = panel.display.first().map_or("", String::as_str);
    let (number, unit) =
        text.rsplit_once(' ').filter(|(_, unit)| Unit::from_symbol(unit).is_some()).unwrap_or((text, ""));
    let was_live = panel.stale && text.contains(|c: char| c.is_ascii_digit());
    html! {
        <>
            <div class="reading" role="img" aria-label={format!("{}: {text}{}", t("Display"), if was_live { format!(", {}", t("stale")) } else { String::new() })}>
                <SevenSegment text={number.to_owned()} />
                <span class="unit">{unit}</span>
            </div>
            <div class="symbols">
                for (name, symbol, meaning) in symbols {
                    <span class={panel.light(name).word()} role="img" aria-label={t(format!("{meaning}: {}", panel.light(name).word()))} title={t(*meaning)} data-sign={*symbol} />
                }
            </div>
            if was_live { <span class="stale-mark">{t("STALE")}</span> }
        </>
    }
}

pub(crate) fn text_line(panel: &Panel, row: usize) -> Html {
    let text: Vec<char> =
        format!("{:COLUMNS$}", panel.display.get(row).map_or("", String::as_str)).chars().collect();
    let part = |range: &[char]| range.iter().collect::<String>();
    match panel.cursor.filter(|(line, _)| *line == row) {
        Some((_, at)) => {
            html! { <div>{part(&text[..at])}<u>{part(&text[at..=at])}</u>{part(&text[at + 1..])}</div> }
        }
        None => html! { <div>{part(&text)}</div> },
    }
}
