//! The built-in PLC on PROFIBUS: its programs, its cycle and its two windows.

mod window;

use device::PlcView;
use language::t;
use protocols::Protocol;
use station::Model;
use yew::prelude::*;

use super::line::{Line, TraceState};
use crate::browser::files::save_text;
use crate::widgets::{Confirm, Select, outcome, sentence, setter, setting_to, switch};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) model: &'static Model,
    pub(crate) line: Line,
    pub(crate) state: TraceState,
}

fn gsd_button(model: &'static Model) -> Html {
    let save = move |_| save_text(&format!("{}.gsd", model.name), &model.gsd().unwrap_or_default());
    html! { <button class="small" title={t("Our own file. Its ident and modules are assumed")} onclick={save}>{t("Save the GSD file")}</button> }
}

/// Nothing for a real unit, whose protocol is chosen before connecting.
fn plug(line: &Line, protocol: Protocol, class: &'static str) -> Html {
    let Line::Twin(twin) = line.clone() else { return Html::default() };
    let onclick = move |_| {
        // The model has this protocol, and without power nothing changes.
        let _ = twin.change(|simulation| simulation.station.select_protocol(protocol.name()));
        twin.set_polling(true);
    };
    html! { <button {class} {onclick}>{t(format!("Switch to {}", protocol.title()))}</button> }
}

fn status(plc: &PlcView) -> Html {
    match (&plc.trouble, &plc.progress.result) {
        (Some(trouble), _) => html! { <b class="bad">{sentence(trouble)}</b> },
        _ if plc.state != "data-exchange" => html! { {t(format!("The master is {}.", plc.state))} },
        (_, Some(Ok(result))) => html! { <b class="good">{t("Result")}{": "}{t(result)}</b> },
        (_, Some(Err(error))) => html! { <b class="bad">{t("Result")}{": "}{t(error)}</b> },
        _ => html! { {t(&plc.progress.doing)} },
    }
}

#[component]
pub(crate) fn PlcPage(&Props { model, ref line, state }: &Props) -> Html {
    let (program, problem, waiting) =
        (use_state_eq(String::new), use_state_eq(|| None), use_state_eq(|| None::<(&str, String)>));
    let usual = *use_memo(model, |model| model.host_port().protocol);
    let Some(plc) = line.plc().filter(|_| state.settings.protocol == Protocol::ProfibusDp) else {
        return html! {
            <div class="scroll">
                <p>{t("On PROFIBUS, a PLC and the instrument exchange two windows of bytes in every cycle. Here you work them by hand, or watch a program do it.")}</p>
                <div class="buttons start">if state.polling.is_some() { {plug(line, Protocol::ProfibusDp, "small primary")} }{gsd_button(model)}</div>
            </div>
        };
    };
    let give = {
        let line = line.clone();
        setter(&problem).reform(move |(name, text): (&str, String)| {
            line.tell_plc(name, &text).err().map(|refusal| Err(sentence(&refusal.explanation())))
        })
    };
    let after_asking =
        if matches!(line, Line::Real(_)) { setter(&waiting).reform(Some) } else { give.clone() };
    let options: Vec<_> =
        plc.programs.iter().map(|&(text, label)| (text.to_owned(), label.to_owned())).collect();
    let chosen = options
        .iter()
        .find(|(text, _)| *text == *program)
        .or(options.first())
        .map(|(text, _)| text.clone())
        .unwrap_or_default();
    let on_stepping = give.reform(|is_on| ("plc-scan", if is_on { "step" } else { "run" }.to_owned()));
    html! {
        <>
            <div class="plc-tools">
                <Select label="Program" {options} value={chosen.clone()} on_choose={setter(&program)} />
                <button class="small" data-name="plc-run" onclick={after_asking.reform(move |_| ("plc-run", chosen.clone()))}>{t("Run it")}</button>
                <span data-name="plc-scan">{switch("Cycle by cycle", "The windows move only when you say so", plc.is_stepping, on_stepping)}</span>
                <button class="small" data-name="plc-step" disabled={!plc.is_stepping} onclick={give.reform(|_| ("plc-step", String::new()))}>{t("One cycle")}</button>
                <span class="aside">{gsd_button(model)}{plug(line, usual, "small")}</span>
            </div>
            <p class="plc-status">
                <span role="status" aria-live={if plc.is_stepping || plc.progress.awaits_operator { "polite" } else { "off" }}>{status(&plc)}</span>
                if plc.progress.awaits_operator {
                    <button class="small primary" data-name="plc-continue" onclick={give.reform(|_| ("plc-continue", String::new()))}>{t("Done, go on")}</button>
                }
            </p>
            {outcome(&problem)}
            <div class="scroll plc" tabindex="0">
                {window::view("plc-output", t("Write window"), &plc.output, Some(&after_asking.reform(|bytes| ("plc-output", bytes))))}
                {window::view("plc-input", t("Read window"), &plc.input, None)}
            </div>
            if let Some((name, text)) = (*waiting).clone() {
                <Confirm title="Write to the real unit?" action="Write it" danger=true on_yes={give.reform({ let text = text.clone(); move |()| (name, text.clone()) })} on_close={setting_to(&waiting, None)}>
                    <p>{t(format!("{name}: {text}. This can start machinery or change the calibration."))}</p>
                </Confirm>
            }
        </>
    }
}
