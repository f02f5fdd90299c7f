//! Puts the files of the page into the program.
//!
//! `SCALETWIN_SITE` names their folder, and is empty for a program without the page. Where it is not set, as under
//! `cargo install`, a release build has xtask build the page.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=SCALETWIN_SITE");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let site = match env::var_os("SCALETWIN_SITE") {
        Some(site) => {
            let site = Some(PathBuf::from(site)).filter(|site| site != Path::new(""));
            site.inspect(|site| println!("cargo::rerun-if-changed={}", site.display()))
        }
        None if env::var("PROFILE").is_ok_and(|profile| profile == "release") => {
            build_page(&out.join("page"))?
        }
        None => None,
    };
    let mut files = String::new();
    for entry in site.map(fs::read_dir).transpose()?.into_iter().flatten() {
        let entry = entry?;
        files += &format!("({:?}, include_bytes!({:?})),", entry.file_name(), entry.path());
    }
    fs::write(out.join("site.rs"), format!("&[{files}]"))
}

/// The commands work without the page, so a failure is only a warning.
fn build_page(target: &Path) -> io::Result<Option<PathBuf>> {
    for source in ["..", "../../web", "../../index.html"] {
        println!("cargo::rerun-if-changed={source}");
    }
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir("../..").args(["run", "--quiet", "--locked", "--package", "xtask", "--", "page"]);
    // These describe this build, not the page's.
    let prefixes = ["CARGO_CFG_", "CARGO_BUILD_", "CARGO_ENCODED_", "RUSTC_WORKSPACE_", "RUSTFLAGS"];
    for (name, _) in env::vars_os() {
        if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    let built = cargo.env("CARGO_TARGET_DIR", target).stdin(Stdio::null()).output()?;
    if built.status.success() {
        return Ok(Some(target.join("site")));
    }
    let messages = String::from_utf8_lossy(&built.stderr);
    println!(
        "cargo::warning=the program will lack its page: {}",
        messages.lines().last().unwrap_or_default()
    );
    // A file that does not exist makes the next build try again.
    println!("cargo::rerun-if-changed={}", target.join("site").display());
    Ok(None)
}
