//! Every check that the project has.

use anyhow::Result;

use crate::packages::{need_programs, npm_run, python, python_run};
use crate::shell::{cargo, run};
use crate::toolchain::Wasm;
use crate::{dist, lint};

pub(crate) fn all(wasm: &Wasm) -> Result<()> {
    need_programs(&[
        ("chromium", "chromium"),
        ("umockdev-run", "umockdev"),
        ("mbpoll", "mbpoll"),
        ("socat", "socat"),
        ("tshark", "tshark"),
    ])?;
    lint::all()?;
    // The page only runs in a browser, so its tests are the browser tests.
    run(cargo().args(["test", "--locked", "--workspace", "--exclude", "scaletwin-web"]))?;
    let program = dist::make(wasm)?;
    python_run(&["pytest", "--quiet"], &[("SCALETWIN", &program)])?;
    npm_run("test", &[("SCALETWIN", &program), ("PYTHON", &python())])
}
