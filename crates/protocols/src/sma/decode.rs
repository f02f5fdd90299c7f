//! Frames in words, field by field.

use super::{Command, Malformed, Reply, Status, WEIGHT_WIDTH, WeightReply, looks_like_7e1};
use crate::{Decoded, Direction, Field};

/// A field's name, width and meaning.
type Part = (&'static str, usize, String);

pub(crate) fn decode(direction: Direction, frame: &[u8]) -> Decoded {
    let inside = frame.len().saturating_sub(2);
    match (direction, Command::parse(frame)) {
        (Direction::ToInstrument, Ok(command)) => describe_command(command, inside),
        (Direction::ToInstrument, Err(reason)) => malformed(frame, reason),
        (Direction::FromInstrument, echo) => match (Reply::parse(frame), echo) {
            (Ok(reply), _) => describe_reply(&reply, inside),
            (Err(_), Ok(command)) => Decoded {
                summary: format!("Echo: {}", command.meaning()),
                ..describe_command(command, inside)
            },
            (Err(reason), _) => malformed(frame, reason),
        },
    }
}

fn lay_out(summary: String, is_error: bool, parts: impl IntoIterator<Item = Part>) -> Decoded {
    let mut end = 0;
    let fields = parts.into_iter().filter(|(_, width, _)| *width > 0).map(|(name, width, meaning)| {
        end += width;
        Field { name, bytes: end - width..end, meaning }
    });
    Decoded { summary, fields: fields.collect(), is_error }
}

fn framed(summary: String, is_error: bool, parts: impl IntoIterator<Item = Part>) -> Decoded {
    let start = [("Start", 1, "LF".to_owned())].into_iter();
    lay_out(summary, is_error, start.chain(parts).chain([("End", 1, "CR".to_owned())]))
}

fn malformed(frame: &[u8], reason: Malformed) -> Decoded {
    let summary = match reason {
        _ if looks_like_7e1(frame) => "Noise that looks like 7E1: 7 data bits and even parity".to_owned(),
        Malformed::NoStart => format!("Noise: {reason}"),
        _ => format!("Bad frame: {reason}"),
    };
    lay_out(summary, true, [("Bytes", frame.len(), reason.to_string())])
}

fn describe_command(command: Command, inside: usize) -> Decoded {
    let meaning = command.meaning().to_owned();
    match command {
        Command::Abort => lay_out(meaning, false, [("Command", 1, "ESC, which is not answered".to_owned())]),
        Command::PresetTare(weight) => {
            let parts = [("Command", 1, meaning), ("Tare", inside - 1, weight.to_string())];
            framed(format!("Tare with {weight}"), false, parts)
        }
        _ => framed(meaning.clone(), false, [("Command", 1, meaning)]),
    }
}

fn describe_reply(reply: &Reply, inside: usize) -> Decoded {
    let complaint = |text: &str| framed(text.to_owned(), true, [("Reply", 1, text.to_owned())]);
    match reply {
        Reply::Weight(reply) => describe_weight(reply),
        Reply::Diagnostics(diagnostics) => {
            let flags = diagnostics.flags();
            let parts = flags.map(|(set, _, name)| (name, 1, if set { "error" } else { "good" }.to_owned()));
            let parts = parts.into_iter().chain([("Spare", 1, "not used".to_owned())]);
            framed(diagnostics.meaning(), flags.iter().any(|(set, ..)| *set), parts)
        }
        Reply::Line { name, text } => {
            let (title, content) = describe_line(name, text);
            let summary = if content.is_empty() { title.clone() } else { format!("{title}: {content}") };
            framed(
                summary,
                false,
                [("Name", 3, title), ("Separator", 1, ":".into()), ("Text", inside - 4, content)],
            )
        }
        Reply::Unrecognized => complaint("Command not recognised"),
        Reply::CommunicationError => complaint("The command arrived with a framing or parity error"),
    }
}

fn describe_line(name: &str, text: &str) -> (String, String) {
    let title = match name {
        "SMA" => "SMA level and revision",
        "MFG" => "Manufacturer",
        "MOD" => "Model",
        "REV" => "Software revision",
        "SN" => "Serial number",
        "TYP" => "Type",
        "CAP" => "Capacity",
        "CMD" => "Further commands",
        "END" => "End of the list",
        other => other,
    };
    let content = match name {
        "TYP" if text == "S" => Some("scale".to_owned()),
        "CAP" => super::Capacity::parse(text).map(|capacity| capacity.to_string()),
        _ => None,
    };
    (title.to_owned(), content.unwrap_or_else(|| text.to_owned()))
}

fn describe_weight(reply: &WeightReply) -> Decoded {
    let kind = reply.kind.meaning();
    let mut summary = match reply.weight {
        Some(weight) => format!("{weight} {} {kind}", reply.unit),
        None => "No weight".to_owned(),
    };
    if reply.status != Status::Normal {
        summary += &format!(" · {}", reply.status.meaning());
    }
    if reply.motion {
        summary += " · in motion";
    }
    let parts = [
        ("Status", 1, reply.status.meaning().to_owned()),
        ("Range", 1, reply.range.to_string()),
        ("Gross/net", 1, kind.to_owned()),
        ("Motion", 1, if reply.motion { "in motion" } else { "no motion" }.to_owned()),
        ("Reserved", 1, "not used".to_owned()),
        ("Weight", WEIGHT_WIDTH, reply.weight.map_or("none".to_owned(), |weight| weight.to_string())),
        ("Unit", 3, if reply.unit.is_empty() { "none" } else { &reply.unit }.to_owned()),
    ];
    framed(summary, reply.weight.is_none(), parts)
}
