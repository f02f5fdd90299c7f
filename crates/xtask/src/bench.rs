//! The benchmarks in `benches/`, each beside its peer.

use std::env;
use std::path::{self, Path};

use anyhow::Result;

use crate::packages::{apt_install, need_programs, python_run_in};
use crate::shell::{cargo, run, target_dir};

/// Without names, all of them.
pub(crate) fn named(names: &[String]) -> Result<()> {
    need_programs(&[("cc", "gcc"), ("time", "time"), ("tshark", "tshark")])?;
    if !Path::new("/usr/include/modbus/modbus.h").exists() {
        apt_install(&["libmodbus-dev"])?;
    }
    let program = match env::var_os("SCALETWIN") {
        Some(program) => path::absolute(program)?,
        None => {
            run(cargo().args(["build", "--locked", "--release", "--package", "scaletwin"]))?;
            target_dir().join("release/scaletwin")
        }
    };
    let arguments: Vec<&str> = ["main"].into_iter().chain(names.iter().map(String::as_str)).collect();
    python_run_in("benches", &arguments, &[("SCALETWIN", &program)])
}
