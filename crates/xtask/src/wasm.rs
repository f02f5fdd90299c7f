//! From the linked WASM to the files that a browser loads: the main module, its parts, and their script.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use wasm_bindgen_cli_support::Bindgen;
use wasm_split_cli_support::{Options, transform};

use crate::compact;
use crate::site::{Files, hash, name_of};

const LINKS: &str = "./parts.js";

/// `work` is a folder for what lies between.
pub(crate) fn cut(linked: &Path, work: &Path) -> Result<Files> {
    let (input, main) = (fs::read(linked)?, work.join("main.wasm"));
    let mut options = Options::new(&input);
    (options.output_dir, options.main_out_path, options.link_name) = (work, &main, LINKS);
    let parts = transform(options).map_err(|error| anyhow!("cannot cut the page into parts: {error:?}"))?;
    Bindgen::new()
        .input_path(&main)
        .out_name("scaletwin")
        .web(true)?
        .typescript(false)
        .omit_default_module_path(false)
        .keep_lld_exports(true)
        .generate(work)?;

    let main = compact::module(&fs::read(work.join("scaletwin_bg.wasm"))?)?;
    let mut script =
        joined(&fs::read_to_string(work.join("scaletwin.js"))?, &fs::read_to_string(work.join(LINKS))?)?;
    let mut files = Files::new();
    // A part only fits the main module of its own build, so a page that is still open must not get a newer one.
    let build = hash(&input);
    for path in parts.split_modules {
        let name = name_of(&path)?;
        let own = name.replace(".wasm", &format!(".{build:.8}.wasm"));
        script = script.replace(&format!("\"./{name}\""), &format!("\"./{own}\""));
        files.insert(own, compact::module(&fs::read(&path)?)?);
    }
    files.extend([("scaletwin_bg.wasm".to_owned(), main), ("scaletwin.js".to_owned(), script.into_bytes())]);
    Ok(files)
}

/// The two scripts import each other. As one they save a request, and fit into the single file.
fn joined(bindings: &str, links: &str) -> Result<String> {
    let (_, links) = links.split_once('\n').context("the links begin with an import")?;
    let names = links.lines().filter_map(|line| line.strip_prefix("export const ")?.split(' ').next());
    let mut script = format!(
        "const parts = (() => {{\n{}\nreturn {{ {} }};\n}})();\n",
        links.replace("export const ", "const "),
        names.collect::<Vec<_>>().join(", ")
    );
    for line in bindings.lines() {
        match line.strip_prefix("import * as ").filter(|_| line.contains(LINKS)) {
            Some(rest) => {
                script += &format!("const {} = parts;\n", rest.split(' ').next().unwrap_or_default())
            }
            None => script += &format!("{}\n", line),
        }
    }
    let code = script.lines().map(str::trim_start).filter(|line| !line.starts_with("//"));
    Ok(code.collect::<Vec<_>>().join("\n") + "\n")
}
