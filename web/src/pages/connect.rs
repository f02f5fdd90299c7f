//! The three things that can be done with a real line.

use language::t;
use yew::prelude::*;

use crate::browser::serial::Serial;
use crate::catalogue::INSTRUMENTS;
use crate::link::Mode;
use crate::widgets::outcome;

const OFFERS: [(Mode, &str); 3] = [
    (
        Mode::Mirror,
        "See a real unit on the twin's panel. The page can search for its settings, copy it, and compare it with a file. It only reads until you arm writing.",
    ),
    (
        Mode::Emulate,
        "Let a twin answer a real PLC in place of the instrument, with faults on the line when you want them.",
    ),
    (
        Mode::Listen,
        "Tap a line or open a capture. Each frame is explained, and what goes wrong is said in words. Nothing is sent.",
    ),
];

pub(super) fn page() -> Html {
    html! {
        <>
            <div class="hero">
                <h1>{t("Connect")}</h1>
                <p>{t("You need a USB adapter for RS-232 or RS-485, and Chrome, Edge or Firefox on a desktop.")}</p>
            </div>
            {outcome(&Serial::find().is_none().then(|| Err("This browser cannot reach serial ports. Listen still reads captures.".to_owned())))}
            <div class="tiles">
                for (mode, offer) in OFFERS {
                    <section class="card" aria-label={t(mode.title())}>
                        <h2>{t(mode.title())}</h2>
                        <p>{t(offer)}</p>
                        <div class="buttons start">
                            for instrument in INSTRUMENTS.iter().filter(|listed| listed.has_real_line) {
                                <a class="button" href={format!("#{}/{}", instrument.name, mode.title().to_lowercase())}>{instrument.title}</a>
                            }
                        </div>
                    </section>
                }
            </div>
            <p class="hint centre"><a href="#pd3230/mirror">{t("Why the PD 3230 is not among them")}</a></p>
        </>
    }
}
