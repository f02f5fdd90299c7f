//! Building the page, and the program that carries it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{cargo, root, run, target_dir};
use crate::toolchain::{TARGET, Wasm};

/// Returns the path of the program.
pub(crate) fn build_program(wasm: &Wasm) -> Result<PathBuf> {
    let site = build_page(wasm)?;
    run(cargo()
        .args(["build", "--locked", "--release", "--package", "scaletwin"])
        .env("SCALETWIN_SITE", site))?;
    Ok(target_dir().join("release").join(format!("scaletwin{}", std::env::consts::EXE_SUFFIX)))
}

fn build_page(wasm: &Wasm) -> Result<PathBuf> {
    run(wasm.cargo("build").args(["--profile", "page"]))?;
    let site = target_dir().join("site");
    let bound = target_dir().join("bindgen");
    Bindgen::new()
        .input_path(wasm.target_dir().join(TARGET).join("page/scaletwin-web.wasm"))
        .out_name("scaletwin")
        .web(true)?
        .typescript(false)
        .omit_default_module_path(false)
        .remove_name_section(true)
        .generate(&bound)?;

    fs::create_dir_all(&site)?;
    for file in [root().join("index.html"), bound.join("scaletwin.js"), bound.join("scaletwin_bg.wasm")] {
        write_if_changed(&site.join(file.file_name().context("a file name")?), &fs::read(&file)?)?;
    }
    write_if_changed(&site.join("scaletwin.css"), &style_sheet()?)?;
    Ok(site)
}

/// The files of `web/style`, joined in the order of their names.
fn style_sheet() -> Result<Vec<u8>> {
    let entries = fs::read_dir(root().join("web/style"))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files.iter().map(fs::read).collect::<Result<Vec<_>, _>>()?.join(&b'\n'))
}

/// An untouched file keeps cargo from building the program again.
fn write_if_changed(path: &Path, content: &[u8]) -> Result<()> {
    if fs::read(path).ok().as_deref() != Some(content) {
        fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
