//! The picture of a conveyor, with its gate, its speed sensor and its weighing idler.

use language::t;
use yew::prelude::*;

use crate::values::Values;

const GATE_X: f64 = 66.0;
const HEAD_X: f64 = 352.0;
const BELT_Y: f64 = 142.0;
const FULL_BED: f64 = 14.4;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) values: Values,
    /// The kg/m of a full bed.
    pub(crate) full_load: f64,
    /// Its place, as a share of the way from gate to head.
    pub(crate) idler: f64,
    /// With their units.
    pub(crate) rate: String,
    pub(crate) feed: String,
    /// What the speed sensor and the load cell give.
    pub(crate) signals: [Html; 2],
    pub(crate) at_idler: Html,
    /// What is under the head.
    pub(crate) children: Html,
}

#[component]
pub(crate) fn Conveyor(props: &Props) -> Html {
    let (values, [pulses, signal]) = (&props.values, props.signals.clone());
    let height = |kg_per_m: f64| (kg_per_m / props.full_load.max(0.001) * FULL_BED).min(26.0);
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
    let idler = GATE_X + (HEAD_X - GATE_X) * props.idler.clamp(0.2, 0.7);
    let at_idler = format!("translate({idler:.0} 0)");
    let turn = values.number("belt-travel") * 12.0;
    let wheel = |x: f64| format!("translate({x} 160) rotate({:.0})", (turn * 3.6) % 360.0);
    html! {
        <svg class="picture" viewBox="0 0 460 270" role="img" aria-label={t(format!("The belt carries {}", props.rate))}>
            <path class="vessel" d="M18 8h96v52l-34 46h-28l-34-46z" />
            <path class="material" d="M20 30q46-14 92 0v29l-33 46h-26l-33-46z" />
            if let Some(name) = values.material(0) { <text x="124" y="36" class="strong">{name}</text> }
            <rect class="steel" x="46" y="106" width="40" height="7" rx="2" />
            <text x="96" y="106" class={(first > 0.0).then_some("strong")}>{t(format!("Gate: {}", props.feed))}</text>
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
            <text x="14" y="235">{pulses}</text>

            <g transform={at_idler}>
                {props.at_idler.clone()}
                <circle class="cell" cy="152" r="5" />
                <rect class="cell" x="-10" y="160" width="20" height="10" rx="2" />
                <path class="cable" d="M0 170v36" />
                <text x="-28" y="220">{t("Load cell")}</text>
                <text x="-28" y="235">{signal}</text>
            </g>
            {props.children.clone()}
            <path class="floor" d="M8 262h448" />
        </svg>
    }
}
