//! Frames in words, field by field.

use super::Frame;
use super::packet::{Packet, Parts, words_per_element};
use crate::Protocol::Df1;
use crate::decoded::Layout;
use crate::{Context, Decoded, Direction, Request, Span, hex};

pub(super) fn decode(_direction: Direction, bytes: &[u8], context: Context) -> Decoded {
    let control = |summary: &str| Layout::whole(bytes, "Control", summary, false);
    let bad = |summary: &str| Layout::whole(bytes, "Bytes", summary, true);
    let mut layout = Layout::new(bytes);
    let (summary, is_error) = match Frame::parse(bytes) {
        None => return bad("Noise"),
        Some(Frame::WrongBcc { right }) => return bad(&format!("Wrong BCC: it would be {right:02X}")),
        Some(Frame::WithCrc) => return bad("Wrong BCC, but the frame would pass as CRC"),
        Some(Frame::Ack) => return control("ACK"),
        Some(Frame::Nak) => return control("NAK: drop what is queued"),
        Some(Frame::Eot) => return control("EOT: nothing to send"),
        Some(Frame::Poll(station)) => {
            addressed(&mut layout, "DLE ENQ", station);
            (format!("Poll station {station}"), false)
        }
        Some(Frame::Message { station, data }) => {
            if let Some(station) = station {
                addressed(&mut layout, "DLE SOH", station);
            }
            layout.field("Text", 2, "DLE STX").stuffed = true;
            let described = Packet::parse(&data).map(|packet| describe(&mut layout, &packet, context));
            let described = described.unwrap_or_else(|| {
                layout.field("Data", data.len(), "too short");
                ("The message is too short".to_owned(), true)
            });
            layout.stuffed = false;
            layout.field("End", 2, "DLE ETX");
            described
        }
    };
    layout.field("BCC", 1, "correct");
    layout.finish(summary, is_error)
}

fn addressed(layout: &mut Layout<'_>, start: &str, station: u8) {
    layout.field("Start", 2, start).stuffed = true;
    layout.field("Station", 1, station).stuffed = false;
}

fn address(span: Span) -> String {
    format!("{}{}:{}", if words_per_element(span.file) == 2 { 'F' } else { 'N' }, span.file, span.start)
}

fn describe(layout: &mut Layout<'_>, packet: &Packet, context: Context) -> (String, bool) {
    layout.field("To", 1, packet.destination).field("From", 1, packet.source);
    layout.field("Command", 1, hex(&[packet.command])).field("Status", 1, hex(&[packet.status]));
    layout.field("Transaction", 2, packet.transaction);
    let problem = match (packet.is_reply(), packet.result(), packet.parts()) {
        (true, Ok((words, _)), _) if words.is_empty() => return ("Received".to_owned(), false),
        (true, Ok((words, width)), _) => {
            return (layout.field("Type", width, "array").data(Df1, context.asked, &words, context), false);
        }
        (false, _, Ok(Parts { request, address_width, type_width })) => {
            let mut head = |function: &str, span: Span| {
                layout.field("Function", 1, function).field("Offset, total", 4, "in elements");
                layout.field("Register", address_width, address(span));
            };
            let summary = match request {
                Request::Write(span, words) => {
                    head("67, typed write", span);
                    format!(
                        "Write {}",
                        layout.field("Type", type_width, "of the data").data(
                            Df1,
                            Some(span),
                            &words,
                            context
                        )
                    )
                }
                Request::Read(span) => {
                    head("68, typed read", span);
                    layout.field("Count", 2, span.words / words_per_element(span.file));
                    format!("Read {}", context.list(Df1, span))
                }
                Request::Key(_) => String::new(),
            };
            return (summary, false);
        }
        (true, Err(status), _) | (false, _, Err(status)) => status.text(),
    };
    layout.field("Data", packet.body.len(), &problem);
    (problem, true)
}
