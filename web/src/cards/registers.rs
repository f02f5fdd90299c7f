//! The live register table. A write from here goes over the line, as a PLC's would.

use device::RegisterRow;
use language::t;
use yew::prelude::*;

use super::line::{Line, TrendState};
use crate::widgets::{Confirm, Select, outcome, sentence, setter, setting_to, typed};

/// The words of a longer register would not fit.
const MOST_WORDS_SHOWN: usize = 4;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) line: Line,
    pub(crate) hint: String,
    /// Only names that start like this are listed.
    #[prop_or_default]
    pub(crate) prefix: &'static str,
    /// It changes ten times a second.
    pub(crate) beat: TrendState,
}

#[component]
pub(crate) fn RegisterTable(props: &Props) -> Html {
    let (mut rows, last_write) = props.line.registers();
    rows.retain(|row| row.name.starts_with(props.prefix));
    let chosen = use_state_eq(|| None::<&'static str>);
    let text = use_state_eq(String::new);
    let asking = use_state_eq(|| false);
    let problem = use_state_eq(|| None);
    let row = rows.iter().find(|row| Some(row.name) == *chosen);
    let entered = row
        .and_then(|row| row.choices.first())
        .filter(|_| text.is_empty())
        .map_or((*text).clone(), |first| (*first).to_owned());
    let write = {
        let (line, name, entered, problem) = (props.line.clone(), *chosen, entered.clone(), problem.clone());
        Callback::from(move |()| {
            problem.set(
                line.write_register(name.unwrap_or_default(), &entered)
                    .err()
                    .map(|refusal| Err(sentence(&refusal.reason))),
            );
        })
    };
    let submit = if matches!(props.line, Line::Real(_)) { setting_to(&asking, true) } else { write.clone() };
    let choose = |name: &'static str| {
        let (chosen, text, problem) = (chosen.clone(), text.clone(), problem.clone());
        move |_| {
            chosen.set(Some(name));
            text.set(String::new());
            problem.set(None);
        }
    };
    html! {
        <>
            <div class="scroll">
                <table class="registers">
                    <thead>
                        <tr>
                            <th>{t("Register")}</th>
                            <th>{t("Value")}</th>
                            for (title, _) in rows.iter().take(1).flat_map(|row| &row.addresses) { <th>{t(title)}</th> }
                        </tr>
                    </thead>
                    <tbody>
                        for row in &rows {
                            <tr class={(Some(row.name) == *chosen).then_some("chosen")}>
                                <th scope="row">
                                    if row.access.is_empty() { {row.label} } else { <button onclick={choose(row.name)} title={t(format!("Write it. Protection: {}", row.access))}>{row.label}</button> }
                                </th>
                                {value(row)}
                                for (_, address) in &row.addresses { <td>{if address.is_empty() { "–" } else { address }}</td> }
                            </tr>
                        }
                    </tbody>
                </table>
            </div>
            if let Some(row) = row {
                <form class="send" onsubmit={submit.reform(|event: SubmitEvent| event.prevent_default())}>
                    if row.choices.is_empty() {
                        <input type="text" aria-label={t(format!("New {}", row.label))} placeholder={t(format!("New {}", row.label.to_lowercase()))} autocomplete="off" value={entered.clone()} oninput={setter(&text).reform(|event: InputEvent| typed(&event))} />
                    } else {
                        <Select verbatim=true label={row.label} options={row.choices.iter().map(|&choice| (choice.into(), choice.into())).collect::<Vec<_>>()} value={entered.clone()} on_choose={setter(&text)} />
                    }
                    <button class="primary">{t("Write")}</button>
                </form>
                {outcome(&(*problem).clone().or(last_write))}
                if *asking {
                    <Confirm title="Write to the real unit?" action="Write it" danger=true on_yes={write} on_close={setting_to(&asking, false)}>
                    <p>{t(format!("{}: {entered}. This can start machinery or change the calibration.", row.label))}</p>
                </Confirm>
                }
            } else {
                <p class="hint last">{t(&props.hint)}{" "}{t("Choose an underlined register to write it.")}</p>
            }
        </>
    }
}

fn value(row: &RegisterRow) -> Html {
    let words: Vec<String> = row.words.iter().map(|word| format!("{word:04X}")).collect();
    html! {
        <td class="value" title={format!("{} ({})", row.value, row.format)}>
            <span>{if row.words.is_empty() { t("unknown") } else { row.value.clone() }}</span>
            if (1..=MOST_WORDS_SHOWN).contains(&words.len()) { <code>{words.join(" ")}</code> }
        </td>
    }
}
