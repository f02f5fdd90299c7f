//! The picture of a hopper, with its feed and its discharge.

use std::sync::atomic::{AtomicU32, Ordering};

use language::t;
use yew::prelude::*;

use crate::values::Values;

const OUTLINE: &str = "M150 84h160v76l-66 56h-28l-66-56z";
const TOP: f64 = 84.0;
const CONE: f64 = 160.0;
const BOTTOM: f64 = 216.0;

const CABLE_FAULTS: [(&str, &str); 4] = [
    ("broken-cable", "Broken wire"),
    ("lost-sense", "No sense"),
    ("swapped-signal", "Wires swapped"),
    ("shorted-supply", "Short circuit"),
];

static DRAWN: AtomicU32 = AtomicU32::new(0);

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) values: Values,
    /// What leaves the feed, and what lands, as shares of the greatest flow.
    pub(crate) feed: [f64; 2],
    /// It shows the load cells' cable and the test weights too.
    #[prop_or_default]
    pub(crate) is_cabled: bool,
    pub(crate) children: Html,
}

/// The height in the picture up to which this share of the hopper's area is filled.
fn level(share: f64) -> f64 {
    let (narrow, wide, cone_height) = (28.0, 160.0, BOTTOM - CONE);
    let cone = (narrow + wide) / 2.0 * cone_height;
    let area = share.clamp(0.0, 1.0) * (cone + wide * (CONE - TOP));
    let slope = (wide - narrow) / cone_height;
    let in_cone = ((narrow * narrow + 2.0 * slope * area.min(cone)).sqrt() - narrow) / slope;
    BOTTOM - in_cone - (area - cone).max(0.0) / wide
}

fn stream(from: f64, to: f64, share: f64) -> Html {
    let (path, width) = (format!("M230 {from:.0}V{to:.0}"), format!("{:.1}", 14.0 * share.min(1.0)));
    html! {
        if share > 0.0 {
            <path class="stream" d={path.clone()} stroke-width={width.clone()} />
            <path class="grains" d={path} stroke-width={format!("{:.1}", 5.0 * share.min(1.0))} />
        }
    }
}

fn valve(y: f64, share: f64, label: String) -> Html {
    html! {
        <>
            <rect class="steel" x="208" y={format!("{y}")} width="44" height="8" rx="2" />
            <rect class="material" x={format!("{:.1}", 230.0 - 7.0 * share)} y={format!("{y}")} width={format!("{:.1}", 14.0 * share)} height="8" />
            <text x="260" y={format!("{}", y + 8.0)} class={(share > 0.0).then_some("strong")}>{t(label)}</text>
        </>
    }
}

fn cable(values: &Values) -> Html {
    let cable_fault = CABLE_FAULTS.into_iter().find(|(fault, _)| values.is_on(fault));
    let cells = values.number("cell-count");
    html! {
        <>
            <path class={classes!("cable", cable_fault.map(|_| "faulty"))} d="M122 158H20" />
            <text x="20" y="150">{if cells == 1.0 { t("1 load cell") } else { t(format!("{cells} load cells")) }}</text>
            if let Some((_, label)) = cable_fault {
                <path class="cross" d="M92 152l12 12m0-12l-12 12" />
                <text x="20" y="182" class="alarm">{t(label)}</text>
            } else {
                <text x="20" y="176">{values.round("cell-signal", 4)}</text>
            }
        </>
    }
}

#[component]
pub(crate) fn Hopper(props: &Props) -> Html {
    let (values, [fill, landing]) = (&props.values, props.feed);
    let discharge = values.share("discharge-flow", values.number("discharge-rate"));
    let flow = |name: &str| match values.number(name) {
        0.0 => t("no flow"),
        flow => values.round(name, if flow < 1.0 { 3 } else { 0 }),
    };
    // Another instrument's hopper may be in the page too, and a hidden clip clips nothing.
    let clip = use_memo((), |()| format!("inside-{}", DRAWN.fetch_add(1, Ordering::Relaxed)));
    let surface = level(values.number("load") / values.number("hopper-holds"));
    let heap = ((BOTTOM - surface) / 6.0).min(7.0);
    let middle = (48.0 + surface) / 2.0;
    let class = classes!("picture", (values.number("vibration") > 0.0).then_some("shaking"));
    html! {
        <svg {class} viewBox="0 0 460 270" role="img" aria-label={t(format!("The hopper holds {}", values.round("load", 0)))}>
            <clipPath id={(*clip).clone()}><path d={OUTLINE} /></clipPath>
            <path class="vessel" d="M186 -4h88v18l-34 26h-20l-34-26z" />
            <path class="material" d="M188 -4h84v17l-33 26h-18l-33-26z" />
            if let Some(name) = values.material(0) { <text x="178" y="16" text-anchor="end" class="strong">{name}</text> }
            {valve(40.0, fill, format!("Fill: {}", flow("fill-flow")))}

            <path class="frame" d="M131 170v94M329 170v94M116 170h30M314 170h30" />
            <path class="floor" d="M20 265h420" />
            <g class="body">
                <path class="vessel" d={OUTLINE} />
                <path class="material" clip-path={format!("url(#{clip})")} d={format!("M150 {:.1}q80 {:.1} 160 0V216H150z", surface + heap / 2.0, -2.0 * heap)} />
                <path class="outline" d={OUTLINE} />
                <path class="steel" d="M150 126v22h-32v-6zM310 126v22h32v-6z" />
                if props.is_cabled && values.number("test-weights") > 0.0 {
                    <path class="steel" d="M158 83l3-16h26l3 16zM170 67v-5h8v5z" />
                    <text x="152" y="78" text-anchor="end" class="strong">{t(format!("Test weights {}", values.show("test-weights")))}</text>
                }
            </g>
            {stream(48.0, middle, fill)}
            {stream(middle, surface.min(BOTTOM - 1.0), landing)}
            {valve(BOTTOM, discharge, String::new())}
            {stream(BOTTOM + 8.0, 264.0, discharge)}
            <text x="344" y="228" class={(discharge > 0.0).then_some("strong")}>{t("Discharge:")}</text>
            <text x="344" y="243" class={(discharge > 0.0).then_some("strong")}>{flow("discharge-flow")}</text>
            <path class="leader" d="M256 222h82" />

            <g class="cell">
                <rect x="122" y="149" width="18" height="18" rx="4" />
                <rect x="320" y="149" width="18" height="18" rx="4" />
            </g>
            if props.is_cabled { {cable(values)} }
            {props.children.clone()}
            if values.number("spilt") > 0.0 {
                <path class="material" d="M140 264q30-26 62 0z" />
                <text x="20" y="256" class="alarm">{t(format!("Spilt {}", values.round("spilt", 0)))}</text>
            }
            if values.number("in-flight") > 0.0 {
                <text x="260" y="72">{t(format!("In flight: {}", values.round("in-flight", 0)))}</text>
            }
        </svg>
    }
}
