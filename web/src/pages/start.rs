//! What this is, and the three ways in.

use language::t;
use yew::prelude::*;

use crate::browser::document;
use crate::catalogue::INSTRUMENTS;

/// Each way's address, its sign as a path, its title and what it offers.
#[rustfmt::skip]
const WAYS: [(&str, &str, &str, &str); 3] = [
    ("#learn", "M2 9l10-5 10 5-10 5zM6 11.5v5c3 3 9 3 12 0v-5", "Learn", "Lessons from the first look to finding faults, and exams that are judged against the true mass."),
    ("#demo", "M3 4h18v12H3zM8 20h8M12 16v4M10.5 7.5l4 2.5-4 2.5z", "Demo", "A tour of 90 seconds for each instrument, with your customer's capacity and materials."),
    ("#connect", "M9 3v5M15 3v5M6 8h12v4a6 6 0 0 1-12 0zM12 18v4", "Connect", "Mirror a real unit, stand in for one before a PLC, or find out why a line does not talk."),
];

pub(super) fn page() -> Html {
    html! {
        <>
            <div class="hero">
                <h1>{t("Weighing instruments to practise on")}</h1>
                <p>{t("Each twin has the keys, the screens and the bytes of the real instrument, on a simulated plant. It runs in your browser, and after this visit also without a network.")}</p>
            </div>
            <div class="tiles ways-in">
                for (href, sign, title, offer) in WAYS {
                    <a class="card" {href}><svg viewBox="0 0 24 24" aria-hidden="true"><path d={sign} /></svg><h2>{t(title)}</h2><p>{t(offer)}</p></a>
                }
            </div>
            <h2>{t("Or go straight to an instrument")}</h2>
            <div class="tiles instruments">
                for instrument in &INSTRUMENTS {
                    <a class="card" href={format!("#{}", instrument.name)}>
                        <span class="portrait" data-of={instrument.name} />
                        <h3>{instrument.title}</h3>
                        <p>{t(instrument.purpose)}</p>
                    </a>
                }
            </div>
            if document().get_element_by_id("de.json").is_none() {
                <p class="hint centre"><a href="scaletwin.html" download="scaletwin.html">{t("Save all of this as one file")}</a>{" · "}{t("It opens without a server, and can be sent by mail.")}</p>
            }
        </>
    }
}
