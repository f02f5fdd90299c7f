//! `scaletwin decode`

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use clap::{Args, ValueEnum};
use protocols::Protocol;
use station::{Capture, Format, MAX_CAPTURE_BYTES, Model, Selection, Show};

use crate::print;

#[derive(Args)]
pub(crate) struct Options {
    /// Without it, the protocol is guessed from the first frames
    #[arg(long, value_name = "P", value_parser = Protocol::find)]
    protocol: Option<Protocol>,
    /// Gives the registers this instrument's names
    #[arg(long, value_name = "I", value_parser = Model::find)]
    instrument: Option<&'static Model>,
    #[arg(long, value_enum, default_value = "text")]
    format: FormatOption,
    /// Only frames that are damaged, refused, unanswered or late
    #[arg(long)]
    errors: bool,
    /// Only frames with this text or these hex bytes
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    search: String,
    /// Hex text, raw bytes, pcap or pcapng. Without it, or with -, the standard input
    file: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatOption {
    /// A line for each frame
    Text,
    /// Also each field
    Fields,
    Csv,
    Pcapng,
    /// A script that sends the requests to a twin; it needs --instrument
    Script,
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    let path = options.file.as_ref().filter(|path| path.as_os_str() != "-");
    let name = path.map_or_else(|| "the standard input".to_owned(), |path| path.display().to_string());
    let read = || {
        let source: Box<dyn Read> = match path {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        };
        let mut bytes = Vec::new();
        source.take(MAX_CAPTURE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Capture::read(&bytes).map_err(|problem| anyhow!(problem))
    };
    let capture = read().with_context(|| name.clone())?;
    let protocol = options.protocol.or_else(|| capture.protocol());
    let protocol = protocol.with_context(|| {
        format!("{name}: its bytes fit no protocol well enough; name one with --protocol")
    })?;
    if let Some(model) = options.instrument {
        model.find_protocol(protocol.name())?;
    }
    let format = match options.format {
        FormatOption::Text => Format::Text,
        FormatOption::Fields => Format::Fields,
        FormatOption::Csv => Format::Csv,
        FormatOption::Pcapng => Format::Pcapng { start: Duration::ZERO },
        FormatOption::Script => Format::Script,
    };
    let selection = Selection::new(if options.errors { Show::Errors } else { Show::All }, &options.search);
    let mut printed = Ok(());
    let findings = capture.export(protocol, options.instrument, format, &selection, |part| {
        if printed.is_ok() {
            printed = print(part);
        }
    });
    let findings = printed.and(findings.map_err(|problem| anyhow!(problem)))?;
    capture.remarks.iter().for_each(|remark| eprintln!("{name}: {remark}"));
    findings.iter().for_each(|finding| eprintln!("{}: {}", finding.title, finding.advice));
    Ok(ExitCode::SUCCESS)
}
