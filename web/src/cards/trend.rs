//! The shown value against the true one.

use std::error::Error;
use std::time::Duration;

use gloo_events::EventListener;
use language::t;
use plotters::prelude::*;
use plotters_canvas::CanvasBackend;
use station::{CutOffs, Point};
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use super::line::{Line, TrendState};
use crate::browser::window;
use crate::widgets::{segments, setter};

const SPANS: [(u64, &str); 3] = [(60, "1 min"), (600, "10 min"), (3600, "1 h")];
/// A short span, with only the weights from the present one to the set point.
const CLOSE_UP: (u64, &str) = (20, "Cut-off");
const MOST_POINTS: usize = 600;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    /// What is shown, with its unit.
    pub(crate) quantity: &'static str,
    pub(crate) line: Line,
    pub(crate) state: TrendState,
    /// A hidden canvas has no size to draw for.
    pub(crate) in_view: bool,
}

#[component]
pub(crate) fn TrendCard(props: &Props) -> Html {
    let span = use_state_eq(|| SPANS[0].0);
    let canvas = use_node_ref();
    use_effect_with(
        (props.line.clone(), (props.state, props.in_view), *span, canvas.clone()),
        |(line, _, span, canvas)| {
            let points = line.with_trend(|trend| trend.window(Duration::from_secs(*span), MOST_POINTS));
            let (span, canvas, cut_offs) =
                (*span as f32, canvas.cast::<HtmlCanvasElement>(), line.cut_offs());
            // A chart that cannot be drawn, as on a canvas without area, is left blank.
            let paint = move || canvas.iter().for_each(|canvas| drop(draw(canvas, &points, span, cut_offs)));
            paint();
            let resize = EventListener::new(&window(), "resize", move |_| paint());
            move || drop(resize)
        },
    );
    let close_up = (props.line.cut_offs().is_some() || *span == CLOSE_UP.0).then_some(CLOSE_UP);
    let has_truth = matches!(props.line, Line::Twin(_));
    html! {
        <section class="card trend" aria-label={t("Trend")}>
            <div class="bar">
                <h2>{t("Trend")}</h2>
                <span class="aside legend">
                    <span class="shown">{t(format!("shown: {}", t(props.quantity)))}</span>
                    if has_truth { <span class="truth">{t("true")}</span> }
                </span>
                {segments("Time span", close_up.into_iter().chain(SPANS), *span, &setter(&span))}
            </div>
            <div class="chart"><canvas ref={canvas} role="img" aria-label={t(format!("Over time: {}", props.quantity))} /></div>
        </section>
    }
}

/// A colour of the style sheet, which has them as `#rrggbb`.
fn colour(canvas: &HtmlCanvasElement, variable: &str) -> RGBColor {
    let text = window()
        .get_computed_style(canvas)
        .ok()
        .flatten()
        .and_then(|style| style.get_property_value(variable).ok());
    let rgb = text.and_then(|text| u32::from_str_radix(text.trim().trim_start_matches('#'), 16).ok());
    let [_, red, green, blue] = rgb.unwrap_or(0).to_be_bytes();
    RGBColor(red, green, blue)
}

/// Round ends that hold all values. They stay put while the values move a little.
fn axis(values: impl Iterator<Item = f32>) -> std::ops::Range<f32> {
    let (low, high) =
        values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
    let width = (high - low).max(high.abs() / 200.0);
    let grid = if width > 0.0 { 10_f32.powf(width.log10().floor()) / 2.0 } else { 4.0 };
    ((low / grid).floor() - 0.25) * grid..((high / grid).floor() + 1.25) * grid
}

fn draw(
    canvas: &HtmlCanvasElement,
    points: &[(f32, Point)],
    span: f32,
    cut_offs: Option<CutOffs>,
) -> Result<(), Box<dyn Error>> {
    let ratio = window().device_pixel_ratio().max(2.0);
    let pixels = |length: f64| (length * ratio) as u32;
    canvas.set_width(pixels(canvas.client_width().into()));
    canvas.set_height(pixels(canvas.client_height().into()));
    let area = CanvasBackend::with_canvas_object(canvas.clone()).ok_or("no canvas")?.into_drawing_area();
    let [accent, soft, rule, good, warn] =
        ["--accent", "--soft", "--rule", "--good", "--warn"].map(|variable| colour(canvas, variable));

    let values = points.iter().flat_map(|(_, point)| [point.shown, point.truth]).flatten();
    let is_close_up = cut_offs.is_some() && span == CLOSE_UP.0 as f32;
    let marks = cut_offs
        .iter()
        .flat_map(|marks| [marks.coarse, marks.setpoint, marks.band[0], marks.band[1]])
        .map(|kg| kg.clamp(-1e9, 1e9) as f32);
    let latest = points.last().and_then(|(_, point)| point.shown);
    let weights = axis(values.filter(|_| !is_close_up).chain(marks).chain(latest));
    let font = ("Inter, system-ui, sans-serif", 11.0 * ratio).into_font();
    let mut chart = ChartBuilder::on(&area)
        .margin_top(pixels(8.0))
        .margin_right(pixels(16.0))
        .x_label_area_size(pixels(22.0))
        .y_label_area_size(pixels(50.0))
        .build_cartesian_2d(-span..0.0, weights.clone())?;
    let age = |seconds: &f32| match -seconds {
        ..=0.5 => t("now"),
        age if span > 60.0 => format!("−{:.0} min", age / 60.0),
        age => format!("−{age:.0} s"),
    };
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(rule.stroke_width(pixels(1.0)))
        .axis_style(TRANSPARENT)
        .set_all_tick_mark_size(pixels(3.0))
        .label_style(font.color(&soft))
        .x_labels(5)
        .y_labels(6)
        .x_label_formatter(&age)
        .y_label_formatter(&|value| format!("{}", (f64::from(*value) * 1000.0).round() / 1000.0 + 0.0))
        .draw()?;

    if let Some(marks) = cut_offs {
        let [low, high] = marks.band.map(|kg| kg as f32);
        chart.draw_series([Rectangle::new([(-span, low), (0.0, high)], good.mix(0.16).filled())])?;
        let lines = [
            (marks.coarse, "coarse off", warn, 0.99, -12.0),
            (marks.fine, "fine off", warn, 0.8, 3.0),
            (marks.setpoint, "set point, tolerance", good, 0.62, -12.0),
        ];
        for (kg, label, colour, age, lift) in lines {
            chart.draw_series(LineSeries::new(
                [(-span, kg as f32), (0.0, kg as f32)],
                colour.mix(0.7).stroke_width(pixels(0.8)),
            ))?;
            let label = Text::new(t(label), (0, (lift * ratio) as i32), font.color(&colour));
            chart.draw_series(is_close_up.then(|| EmptyElement::at((-age * span, kg as f32)) + label))?;
        }
    }
    let runs = |value: fn(&Point) -> Option<f32>| {
        let weights = weights.clone();
        let runs = points.split(move |(_, point)| value(point).is_none_or(|value| !weights.contains(&value)));
        runs.map(move |run| run.iter().filter_map(move |(age, point)| Some((-age, value(point)?))))
    };
    for run in runs(|point| point.shown) {
        chart.draw_series(LineSeries::new(run, accent.stroke_width(pixels(2.0))))?;
    }
    for run in runs(|point| point.truth) {
        chart.draw_series(DashedLineSeries::new(
            run,
            pixels(4.0),
            pixels(4.0),
            soft.stroke_width(pixels(1.0)),
        ))?;
    }
    Ok(area.present()?)
}
