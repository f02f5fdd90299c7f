//! The strip that leads through a lesson, an exam, a tour or a recording.

mod exam;
mod lesson;
mod pointer;
mod recording;
mod result;
mod tour;

use std::rc::Rc;

use language::t;
use station::{Model, Station};
use training::{Course, Kind, Lesson, Recorder, Shipped, Text};
use yew::prelude::*;

use self::exam::{ExamStrip, HideFaults};
use self::lesson::LessonStrip;
use self::recording::RecordingStrip;
pub(crate) use self::result::ResultDialog;
use self::tour::TourStrip;
use crate::browser::clock;
use crate::kept;
use crate::parts::{Part, later, part};
use crate::route::{Intent, go_to};
use crate::twin::{Activity, Simulation, Twin};
use crate::widgets::{Confirm, setting_to};

pub(crate) fn said(text: &Text) -> String {
    text.get(language::chosen()).to_owned()
}

type Begin = fn(&Twin, &Intent) -> Result<(), String>;

/// Puts what an address asks for on the twin.
pub(crate) static BEGIN: Part<Begin> = part!(rest, Begin, begin);

fn begin(twin: &Twin, intent: &Intent) -> Result<(), String> {
    let model = twin.read().station.model();
    let shipped = |name: &str, seed| {
        Shipped::find(model, name)
            .map(|shipped| shipped.lesson(seed))
            .ok_or_else(|| format!("there is no lesson \"{name:.40}\""))
    };
    let (lesson, step) = match intent {
        Intent::Mode(_) => return Ok(()),
        Intent::Demo => return demo(model).map(|station| twin.host(station, Activity::Free)),
        Intent::Record => {
            let mut station = Station::new(model);
            let recorder = Recorder::begin(&mut station);
            twin.host(station, Activity::Recording(recorder));
            return Ok(());
        }
        Intent::Lesson(name, step) => (shipped(name, 1)?, *step),
        Intent::Exam(seed) => (shipped("exam", *seed)?, 0),
        Intent::Tour => (shipped("tour", 1)?, 0),
        Intent::Draft => {
            let lesson = Lesson::parse(&kept::draft(), (js_sys::Math::random() * 1e5) as u32)
                .map_err(|error| error.to_string())?;
            (
                Some(lesson)
                    .filter(|lesson| lesson.model == model)
                    .ok_or("the lesson in the editor is for another instrument")?,
                0,
            )
        }
    };
    start(twin, Rc::new(lesson), step)
}

fn demo(model: &'static Model) -> Result<Station, String> {
    kept::customer(model).demo(model).map_err(|refusal| refusal.to_string())
}

fn start(twin: &Twin, lesson: Rc<Lesson>, step: usize) -> Result<(), String> {
    let mut station =
        if lesson.kind == Kind::Tour { demo(lesson.model)? } else { Station::new(lesson.model) };
    let step = if lesson.kind == Kind::Lesson { step } else { 0 };
    let course = Course::begin(lesson, &mut station)
        .and_then(|mut course| course.skip_to(&mut station, step).map(|()| course));
    twin.host(station, Activity::Course(Box::new(course.map_err(|error| error.to_string())?), clock()));
    Ok(())
}

fn again(twin: &Twin) -> Callback<MouseEvent> {
    let twin = twin.clone();
    Callback::from(move |_| {
        let lesson = twin.read().course().map(|course| Rc::clone(course.lesson()));
        // It has begun once, so it begins again.
        lesson.into_iter().for_each(|lesson| drop(start(&twin, lesson, 0)));
    })
}

/// Back to the user's own station, and to this page.
fn leave(twin: &Twin, page: Option<&'static str>) -> Callback<MouseEvent> {
    let twin = twin.clone();
    Callback::from(move |_| {
        twin.back_to_own();
        go_to(page.unwrap_or(twin.read().station.model().name));
    })
}

/// All that a strip draws of a course. It differs whenever the strip has to be drawn again.
#[derive(Clone, PartialEq)]
pub(crate) struct Beat {
    generation: u32,
    position: usize,
    hints: usize,
    is_showing: bool,
    problem: Option<String>,
    touched: Vec<&'static str>,
}

pub(crate) fn hide_faults(twin: &Twin, is_hidden: bool) -> Html {
    later!(|twin: Twin, is_hidden: bool| html! { <HideFaults {twin} {is_hidden} /> })
}

pub(crate) fn strip(twin: &Twin, simulation: &Simulation) -> Html {
    if matches!(simulation.activity, Activity::Free) && !simulation.is_guest() {
        return Html::default();
    }
    later!(|twin: Twin| strip_of(&twin, &twin.read()))
}

fn strip_of(twin: &Twin, simulation: &Simulation) -> Html {
    let (twin, key) = (twin.clone(), simulation.generation);
    match &simulation.activity {
        Activity::Course(course, began) => {
            let beat = Beat {
                generation: key,
                position: course.position(),
                hints: course.open_hints().len(),
                is_showing: course.is_showing(),
                problem: course.problem.as_ref().map(ToString::to_string),
                touched: course.touched().to_vec(),
            };
            match course.lesson().kind {
                Kind::Lesson => html! { <LessonStrip {key} {twin} {beat} /> },
                Kind::Exam => html! { <ExamStrip {key} {twin} {beat} began={*began} /> },
                Kind::Tour => html! { <TourStrip {key} {twin} {beat} /> },
            }
        }
        Activity::Recording(recorder) => html! { <RecordingStrip {key} {twin} steps={recorder.steps()} /> },
        Activity::Free if simulation.is_guest() => html! { <GuestStrip {twin} /> },
        Activity::Free => Html::default(),
    }
}

#[derive(PartialEq, Properties)]
struct GuestProps {
    twin: Twin,
}

#[component]
fn GuestStrip(GuestProps { twin }: &GuestProps) -> Html {
    let (asking, keeping) = (use_state_eq(|| false), twin.clone());
    let keep = move |()| {
        keeping.keep_guest();
        go_to(keeping.read().station.model().name);
    };
    html! {
        <section class="strip guest" aria-label={t("Visiting station")}>
            <span class="grow">{t("This station is only visiting. Your own is kept as it was.")}</span>
            <button class="small" onclick={setting_to(&asking, true)}>{t("Make it mine…")}</button>
            <button class="small" onclick={leave(twin, None)}>{t("Back to my own")}</button>
            if *asking {
                <Confirm title="Keep this station?" action="Replace" on_yes={keep} on_close={setting_to(&asking, false)}>
                    <p>{t("This replaces the instrument's data set and the plant. Save the data set first if you want to keep it.")}</p>
                </Confirm>
            }
        </section>
    }
}
