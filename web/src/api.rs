//! `window.scaletwin`. It goes the same ways as the page's own controls, so it can do no more than they.

use std::cell::RefCell;
use std::rc::Rc;

use device::{Light, Panel, Value};
use js_sys::{Array, Function, Object, Reflect};
use station::{Script, parse_telegram};
use wasm_bindgen::prelude::*;

use crate::browser::{clock, window};
use crate::cards::{Line, within_limit};
use crate::link::{Link, Mode};
use crate::twin::{Pace, Twin};

type Member = fn(JsValue, JsValue) -> Answer;
type Answer = Result<JsValue, JsError>;

struct Subscription {
    names: Vec<String>,
    callback: Function,
    told: RefCell<Option<Vec<JsValue>>>,
}

thread_local! {
    static IN_VIEW: RefCell<Option<(Twin, Link)>> = const { RefCell::new(None) };
    static SUBSCRIPTIONS: RefCell<Vec<Rc<Subscription>>> = const { RefCell::new(Vec::new()) };
}

fn object<'a>(members: impl IntoIterator<Item = (&'a str, JsValue)>) -> JsValue {
    let object = Object::new();
    members.into_iter().for_each(|(name, value)| drop(Reflect::set(&object, &name.into(), &value)));
    object.into()
}

fn in_view() -> (Twin, Link) {
    IN_VIEW.with_borrow(Clone::clone).expect("the API is offered with an instrument in view")
}

fn text(argument: &JsValue) -> Result<String, JsError> {
    argument.as_string().ok_or_else(|| JsError::new("this takes a string"))
}

/// The first call puts the API into the window.
pub(crate) fn offer(twin: &Twin, link: &Link) {
    if IN_VIEW.replace(Some((twin.clone(), link.clone()))).is_some() {
        return;
    }
    let members: [(&str, Member); 7] = [
        ("state", |_, _| Ok(state())),
        ("names", |_, _| Ok(names())),
        ("get", |name, _| get(&text(&name)?)),
        ("panel", |_, _| Ok(panel())),
        ("run", |script, _| run(&text(&script)?)),
        ("send", |telegram, _| send(&text(&telegram)?)),
        ("subscribe", subscribe),
    ];
    let members = members
        .map(|(name, call)| (name, Closure::<dyn Fn(JsValue, JsValue) -> Answer>::new(call).into_js_value()));
    let _ = Reflect::set(&window(), &"scaletwin".into(), &object(members));
    let _ = web_sys::Event::new("scaletwin-ready").and_then(|event| window().dispatch_event(&event));
}

fn state() -> JsValue {
    let (twin, link) = in_view();
    let (simulation, connection) = (twin.read(), link.read());
    let mode = if simulation.pace == Pace::Native { "Native" } else { connection.mode.title() };
    object([
        ("instrument", simulation.station.model().name.into()),
        ("mode", mode.to_lowercase().into()),
        ("seconds", simulation.station.now().as_secs_f64().into()),
        ("armed", connection.mirror.is_armed().into()),
    ])
}

fn names() -> JsValue {
    let specs = in_view().0.read().station.specs().to_vec();
    let describe = |spec: &device::Spec| {
        object(
            [
                ("name", spec.name),
                ("role", spec.role.word()),
                ("label", spec.label),
                ("unit", spec.kind.unit()),
            ]
            .map(|(name, text)| (name, text.into())),
        )
    };
    specs.into_iter().map(describe).collect::<Array>().into()
}

/// What the wire of a real unit does not carry is null, never the twin's value.
fn get(name: &str) -> Answer {
    let (twin, link) = in_view();
    let own = twin.read().station.get(name);
    let connection = link.read();
    let value = match connection.mode {
        Mode::Mirror if !connection.mirror.panel(clock()).stale => {
            let register = || {
                connection
                    .mirror
                    .registers()
                    .into_iter()
                    .find(|row| row.name == name && !row.words.is_empty())
                    .map(|row| row.value)
            };
            let exposed = connection
                .mirror
                .exposed()
                .into_iter()
                .find(|(known, _)| known == name)
                .map(|(_, text)| text);
            let number = |text: &str| text.split(' ').next()?.parse().ok().map(Value::Real);
            exposed
                .or_else(register)
                .map(|text| number(&text).unwrap_or(Value::Text(text)))
                .or(own.map(|_| Value::None))
        }
        Mode::Mirror | Mode::Listen => Some(Value::None),
        Mode::Simulate | Mode::Emulate => own,
    };
    Ok(
        match value.ok_or_else(|| {
            JsError::new(&format!("there is no value \"{name:.40}\"; scaletwin.names() lists them"))
        })? {
            Value::None => JsValue::NULL,
            Value::Switch(on) => on.into(),
            value => value.number().map_or_else(|| value.to_string().into(), JsValue::from),
        },
    )
}

fn panel() -> JsValue {
    let (twin, link) = in_view();
    let Panel { display, lights, status, stale, .. } = match link.read().mode {
        Mode::Mirror => link.read().mirror.panel(clock()),
        Mode::Listen => return JsValue::NULL,
        Mode::Simulate | Mode::Emulate => twin.read().station.panel(),
    };
    object([
        ("display", display.into_iter().map(JsValue::from).collect::<Array>().into()),
        ("lights", object(lights.into_iter().map(|(name, light): (_, Light)| (name, light.word().into())))),
        ("status", status.into()),
        ("stale", stale.into()),
    ])
}

fn run(text: &str) -> Answer {
    let (twin, link) = in_view();
    if matches!(link.read().mode, Mode::Mirror | Mode::Listen) {
        return Err(JsError::new("a script never reaches a real unit; it runs under Simulate"));
    }
    let (model, pace) = (twin.read().station.model(), twin.read().pace);
    let script = within_limit(Script::parse_for(text, model)).map_err(|problem| JsError::new(&problem))?;
    if let Some(line) = script.first_beyond_set_up().filter(|_| pace != Pace::Own) {
        return Err(JsError::new(&format!(
            "line {line}: while the twin has a real host, a script can neither wait nor use the line"
        )));
    }
    let result = twin.change(|simulation| script.run(&mut simulation.station));
    result.map(|()| JsValue::UNDEFINED).map_err(JsError::from)
}

fn send(telegram: &str) -> Answer {
    let (twin, link) = in_view();
    let symbols = parse_telegram(telegram).map_err(|problem| JsError::new(&problem))?;
    let line = Line::in_use(&twin, &link);
    if line.must_ask(&symbols) {
        return Err(JsError::new(
            "a person has to agree to each write to this instrument; use the send line",
        ));
    }
    line.send(symbols).map(|()| JsValue::UNDEFINED).map_err(JsError::from)
}

fn subscribe(names: JsValue, callback: JsValue) -> Answer {
    let names = if Array::is_array(&names) { Array::from(&names) } else { Array::of1(&names) };
    let names = names.iter().map(|name| text(&name)).collect::<Result<Vec<_>, _>>()?;
    names.iter().try_for_each(|name| get(name).map(drop))?;
    let callback = callback.dyn_into().map_err(|_| JsError::new("subscribe takes names and a function"))?;
    let subscription = Rc::new(Subscription { names, callback, told: RefCell::new(None) });
    SUBSCRIPTIONS.with_borrow_mut(|all| all.push(Rc::clone(&subscription)));
    let end =
        move || SUBSCRIPTIONS.with_borrow_mut(|all| all.retain(|other| !Rc::ptr_eq(other, &subscription)));
    Ok(Closure::<dyn Fn()>::new(end).into_js_value())
}

/// Nothing is borrowed while a callback runs, so it may use the API.
pub(crate) fn tell_subscribers() {
    for subscription in SUBSCRIPTIONS.with_borrow(Clone::clone) {
        let values: Vec<JsValue> =
            subscription.names.iter().map(|name| get(name).unwrap_or(JsValue::NULL)).collect();
        if subscription.told.replace(Some(values.clone())).as_ref() != Some(&values) {
            let values = object(subscription.names.iter().map(String::as_str).zip(values));
            if let Err(error) = subscription.callback.call1(&JsValue::UNDEFINED, &values) {
                web_sys::console::error_1(&error);
            }
        }
    }
}
