//! A trace as a file.

mod script;

use std::fmt::Write;
use std::time::Duration;

use protocols::{Direction, hex};

use crate::capture::write_pcapng;
use crate::trace::milliseconds;
use crate::{Entry, Event, Model, Selection, Trace};

pub(crate) const CSV_TITLES: [&str; 7] =
    ["Number", "Time in s", "Direction", "Bytes", "Meaning", "Reply time in ms", "Trouble"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Text,
    /// Text, with each frame's fields below it.
    Fields,
    Csv,
    /// `start` is the trace's time 0, counted from 1970.
    Pcapng {
        start: Duration,
    },
    /// It sends the requests to a factory twin of the model.
    Script,
}

impl Trace {
    /// The entries that the selection takes. Only a script needs the model.
    pub fn export(
        &self,
        format: Format,
        selection: &Selection,
        model: Option<&'static Model>,
    ) -> Result<Vec<u8>, String> {
        let entries = self.entries().filter(|entry| selection.takes(entry));
        Ok(match format {
            Format::Text => transcript(self.dropped(), entries, true).into_bytes(),
            Format::Fields => entries.map(with_fields).collect::<String>().into_bytes(),
            Format::Csv => csv(entries),
            Format::Pcapng { start } => write_pcapng(entries, start)?,
            Format::Script => {
                let model = model.ok_or("a script needs an instrument")?;
                script::write(model, self.circumstances.line, entries.collect())?.into_bytes()
            }
        })
    }
}

fn seconds(time: Duration) -> String {
    format!("{}.{:06}", time.as_secs(), time.subsec_micros())
}

/// Two spaces stand between the bytes and their meaning.
fn write_line(text: &mut String, entry: &Entry, with_remark: bool) {
    let bytes = match &entry.event {
        Event::Frame(Direction::ToInstrument, bytes) => format!("> {}", hex(bytes)),
        Event::Frame(Direction::FromInstrument, bytes) => format!("< {}", hex(bytes)),
        Event::Note(_) => "*".to_owned(),
    };
    let remark = with_remark
        .then(|| entry.remark())
        .filter(|remark| !remark.is_empty())
        .map(|remark| format!(" [{remark}]"));
    let _ = writeln!(
        text,
        "{:>12} {bytes}  {}{}",
        seconds(entry.time),
        entry.decode().summary,
        remark.unwrap_or_default()
    );
}

pub(crate) fn transcript<'a>(
    dropped: u64,
    entries: impl Iterator<Item = &'a Entry>,
    with_remarks: bool,
) -> String {
    let mut text =
        if dropped == 0 { String::new() } else { format!("({dropped} older entries are not kept)\n") };
    entries.for_each(|entry| write_line(&mut text, entry, with_remarks));
    text
}

fn with_fields(entry: &Entry) -> String {
    let mut text = String::new();
    write_line(&mut text, entry, true);
    if let Event::Frame(_, bytes) = &entry.event {
        for field in entry.decode().fields {
            let _ = writeln!(
                text,
                "{:>14} {}: {} = {}",
                "#",
                field.name,
                hex(&bytes[field.bytes]),
                field.meaning
            );
        }
    }
    text
}

/// With a byte-order mark, for Excel. A cell that a spreadsheet would compute, or take for a number, gets an apostrophe.
fn csv<'a>(entries: impl Iterator<Item = &'a Entry>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{FEFF}".as_bytes().to_vec());
    let guard = |text: String| {
        if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
    };
    let rows = entries.map(|entry| {
        let (direction, bytes) = match &entry.event {
            Event::Frame(Direction::ToInstrument, bytes) => ("request", hex(bytes)),
            Event::Frame(Direction::FromInstrument, bytes) => ("reply", hex(bytes)),
            Event::Note(_) => ("note", String::new()),
        };
        let bytes = if bytes.len() == 2 { format!("'{bytes}") } else { bytes };
        let (reply_time, trouble) =
            (entry.reply_time().map(milliseconds).unwrap_or_default(), entry.trouble().unwrap_or_default());
        [
            entry.number.to_string(),
            seconds(entry.time),
            direction.to_owned(),
            bytes,
            guard(entry.decode().summary),
            reply_time,
            trouble.to_owned(),
        ]
    });
    for row in std::iter::once(CSV_TITLES.map(str::to_owned)).chain(rows) {
        writer.write_record(row).expect("memory takes any row");
    }
    writer.into_inner().expect("memory takes any row")
}
