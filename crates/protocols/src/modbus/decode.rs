//! Frames in words, field by field.

use super::{CRC, EXCEPTION, READ, WRITE_MANY, WRITE_ONE, body, exception_text, request_in, span};
use crate::decoded::Layout;
use crate::words::from_be;
use crate::{Context, Decoded, Direction, Protocol, Request, Span, hex};

/// The frame is an RTU one. `protocol` says whose addresses it has.
pub(super) fn decode_as(protocol: Protocol, direction: Direction, frame: &[u8], context: Context) -> Decoded {
    let Some(&[address, function, ref rest @ ..]) = body(frame) else { return unsound(frame) };
    let mut layout = Layout::new(frame);
    let meaning = match function {
        READ => "read registers",
        WRITE_ONE => "write one register",
        WRITE_MANY => "write registers",
        EXCEPTION.. => "exception",
        _ => "another function",
    };
    layout.field("Unit", 1, address).field("Function", 1, format!("{}, {meaning}", function & !EXCEPTION));
    let from_instrument = direction == Direction::FromInstrument;
    let echo = if from_instrument { "Echo: " } else { "" };
    let summary = match (request_in(frame), function, rest) {
        (Some(Request::Read(span)), ..) => {
            register(&mut layout, span).field("Count", 2, span.words);
            format!("{echo}Read {}", context.list(protocol, span))
        }
        (Some(Request::Write(span, words)), ..) => {
            register(&mut layout, span);
            if function == WRITE_MANY {
                layout.field("Count", 2, span.words).field("Bytes", 1, 2 * span.words);
            }
            let values = layout.data(protocol, Some(span), &words, context);
            if from_instrument && function == WRITE_ONE {
                format!("Received: {values}")
            } else {
                format!("{echo}Write {values}")
            }
        }
        (_, READ, [count, data @ ..]) if usize::from(*count) == data.len() && count % 2 == 0 => {
            layout.field("Bytes", 1, count).data(protocol, context.asked, &from_be(data), context)
        }
        (_, WRITE_MANY, [_, _, _, _]) => {
            register(&mut layout, span(rest)).field("Count", 2, span(rest).words);
            format!("Received: {}", context.list(protocol, span(rest)))
        }
        (_, EXCEPTION.., [code]) => {
            layout.field("Exception", 1, exception_text(*code));
            exception_text(*code)
        }
        _ => {
            layout.field("Data", rest.len(), hex(rest));
            format!("Function {function}")
        }
    };
    layout.field("CRC", 2, "correct");
    layout.finish(summary, function >= EXCEPTION)
}

/// By both bases: the wire counts from 0, and manuals from 1 or 40001.
fn register<'a, 'b>(layout: &'a mut Layout<'b>, span: Span) -> &'a mut Layout<'b> {
    layout.field("Register", 2, format!("4{:04}, address {}", u32::from(span.start) + 1, span.start))
}

fn unsound(frame: &[u8]) -> Decoded {
    let summary = match frame.split_last_chunk::<2>() {
        Some((body @ [_, 1..=23, _, ..], _)) => {
            format!("Wrong CRC: it would be {}", hex(&CRC.checksum(body).to_le_bytes()))
        }
        _ => "Noise".to_owned(),
    };
    Layout::whole(frame, "Bytes", summary, true)
}
