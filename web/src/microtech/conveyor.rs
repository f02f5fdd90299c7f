//! The picture of the conveyor.

use language::t;
use yew::prelude::*;

use crate::values::Values;

const GATE_X: f64 = 66.0;
const HEAD_X: f64 = 352.0;
const BELT_Y: f64 = 142.0;
/// The height of the bed that the gate lays at high rate.
const FULL_BED: f64 = 14.4;
const TRUCK_HOLDS_T: f64 = 25.0;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) values: Values,
}

#[component]
pub(super) fn ConveyorPicture(props: &Props) -> Html {
    let values = &props.values;
    let height = |kg_per_m: f64| (kg_per_m / values.number("high-rate-feed").max(0.001) * FULL_BED).min(26.0);
    let beds: Vec<f64> = values
        .get("belt-profile")
        .to_string()
        .split(' ')
        .filter_map(|load| load.parse().ok())
        .map(height)
        .collect();
    let step = (HEAD_X - GATE_X) / (beds.len().max(2) - 1) as f64;
    let top: String = beds
        .iter()
        .zip(0..)
        .map(|(bed, n)| format!("L{:.1} {:.1}", GATE_X + step * f64::from(n), BELT_Y - bed))
        .collect();
    let [first, last] = [beds.first(), beds.last()].map(|bed| bed.copied().unwrap_or(0.0));
    let moving = values.number("true-speed") > 0.0;
    let share =
        values.number("gate-to-idler") / (values.number("gate-to-idler") + values.number("idler-to-head"));
    let idler = GATE_X + (HEAD_X - GATE_X) * share.clamp(0.2, 0.7);
    let at_idler = format!("translate({idler:.0} 0)");
    let turn = values.number("belt-travel") * 12.0;
    let wheel = |x: f64| format!("translate({x} 160) rotate({:.0})", (turn * 3.6) % 360.0);
    let heap = 30.0 * (values.number("truck-load") / TRUCK_HOLDS_T).min(1.0);
    let fault = |name: &str, broken: &str, sound: String| {
        if values.is_on(name) {
            html! { <tspan class="alarm">{t(broken)}</tspan> }
        } else {
            html! { <tspan>{sound}</tspan> }
        }
    };
    let hertz =
        values.number("true-speed") * values.number("sensor-pulses") * (1.0 - values.number("slip") / 100.0);
    html! {
        <svg class="picture" viewBox="0 0 460 270" role="img" aria-label={t(format!("The belt carries {}", values.round("true-rate", 0)))}>
            <path class="vessel" d="M18 8h96v52l-34 46h-28l-34-46z" />
            <path class="material" d="M20 30q46-14 92 0v29l-33 46h-26l-33-46z" />
            if let Some(name) = values.material(0) { <text x="124" y="36" class="strong">{name}</text> }
            <rect class="steel" x="46" y="106" width="40" height="7" rx="2" />
            <text x="96" y="106" class={(first > 0.0).then_some("strong")}>{t(format!("Gate: {}", values.round("gate-feed", 0)))}</text>
            if first > 0.0 { <path class="material" d={format!("M58 113h16l4 {:.1}h-26z", BELT_Y - 113.0)} /> }
            <path class="material" d={format!("M{GATE_X} {BELT_Y}{top}V{BELT_Y}z")} />
            if moving && last > 0.0 {
                <path class="material" d={format!("M{HEAD_X} {:.1}q{:.1} 0 {:.1} {:.1}h-{:.1}q0 -96 -28 -96z", BELT_Y - last, 28.0 + last * 0.8, 28.0 + last * 0.8, 96.0 + last, last * 0.8)} />
            }

            <rect class="belt" x="14" y="144" width="354" height="32" rx="16" />
            <rect class="belt-marks" x="14" y="144" width="354" height="32" rx="16" stroke-dashoffset={format!("{:.1}", -(turn % 37.2))} />
            for x in [30.0, HEAD_X] {
                <g transform={wheel(x)}><circle class="vessel" r="12" /><path class="spoke" d="M-12 0h24" /></g>
            }
            for x in (0..6).map(|n| 70.0 + 49.0 * f64::from(n)).filter(|x| (x - idler).abs() > 24.0) {
                <circle class="vessel" cx={x.to_string()} cy="152" r="5" />
            }
            <circle class="cell" cx="30" cy="160" r="4" />
            <path class="cable" d="M30 164v42" />
            <text x="14" y="220">{t("Speed sensor")}</text>
            <text x="14" y="235">{fault("speed-sensor", "no pulses", if values.is_veiled("speed-sensor") || values.is_veiled("slip") { String::new() } else { format!("{hertz:.0} Hz") })}</text>

            <g transform={at_idler}>
                if values.number("build-up") > 0.0 && !values.is_veiled("build-up") { <circle class="material" cy="153" r={format!("{:.1}", 6.0 + values.number("build-up").sqrt().min(3.5))} /> }
                <circle class="cell" cy="152" r="5" />
                <rect class="cell" x="-10" y="160" width="20" height="10" rx="2" />
                <path class="cable" d="M0 170v36" />
                <text x="-28" y="220">{t("Load cell")}</text>
                <text x="-28" y="235">{fault("broken-cable", "cable broken", values.round("cell-signal", 3))}</text>
                if values.number("weights-on") > 0.0 {
                    <path class="steel" d="M8 198l2-13h16l2 13zM17 185v-6l-8-9 2-1 8 9v7z" />
                    <text x="34" y="197" class="strong">{values.round("weights-on", 0)}</text>
                }
                if values.number("chain") > 0.0 {
                    <path class="chain" d="M-44 137h92" />
                    <text x="54" y="126" class="strong">{t(format!("Chain: {}", values.show("chain")))}</text>
                }
            </g>

            <path class="material" d={format!("M322 240v-{:.1}q58 -{:.1} 92 0V240z", heap, heap * 0.5)} />
            <path class="outline" d="M320 206v35h96v-35" />
            <path class="steel" d="M316 242h138v-16l-9-14h-23v26h-106z" />
            for x in [338, 362, 434] { <circle class="steel" cx={x.to_string()} cy="252" r="9" /> }
            <path class="floor" d="M8 262h448" />
            <text x="308" y="236" text-anchor="end">{t("Truck")}</text>
            <text x="308" y="251" text-anchor="end" class="strong">{values.round("truck-load", 2)}</text>
        </svg>
    }
}
