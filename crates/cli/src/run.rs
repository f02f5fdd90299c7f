//! `scaletwin run`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow};
use station::{MAX_FILE_BYTES, Script, ScriptError, Station, decode_text};

use crate::{UNUSABLE, print};

pub(crate) fn run(files: &[PathBuf], trace: bool) -> Result<ExitCode> {
    let (mut passed, mut failed, mut unreadable) = (0, 0, 0);
    for file in files {
        let script = match read_script(file) {
            Ok(script) => script,
            Err(error) => {
                eprintln!("{error:#}");
                unreadable += 1;
                continue;
            }
        };
        let mut station = Station::new(script.model());
        let result = script.run(&mut station);
        if trace {
            print(station.trace().transcript())?;
        }
        match result {
            Ok(()) => {
                print(format!("{}: passed\n", file.display()))?;
                passed += 1;
            }
            Err(error) => {
                eprintln!("{}", locate(file, &error));
                failed += 1;
            }
        }
    }
    let rest = if unreadable > 0 { format!(", {unreadable} unreadable") } else { String::new() };
    print(format!("{passed} passed, {failed} failed{rest}\n"))?;
    Ok(ExitCode::from(if unreadable > 0 { UNUSABLE } else { u8::from(failed > 0) }))
}

fn read_script(path: &Path) -> Result<Script> {
    Script::parse(&read_text(path)?).map_err(|error| anyhow!(locate(path, &error)))
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    let read = || -> Result<String> {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(decode_text(&bytes)?)
    };
    read().with_context(|| path.display().to_string())
}

pub(crate) fn locate(path: &Path, error: &ScriptError) -> String {
    format!("{}:{}: {}", path.display(), error.line, error.message)
}
