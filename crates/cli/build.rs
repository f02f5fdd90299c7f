//! Puts the files of the page into the program. `cargo xtask` names their folder in `SCALETWIN_SITE`.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=SCALETWIN_SITE");
    let mut files = String::new();
    if let Some(site) = env::var_os("SCALETWIN_SITE").map(PathBuf::from) {
        println!("cargo::rerun-if-changed={}", site.display());
        for entry in fs::read_dir(site)? {
            let entry = entry?;
            files += &format!("({:?}, include_bytes!({:?})),", entry.file_name(), entry.path());
        }
    }
    fs::write(
        PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("site.rs"),
        format!("&[{files}]"),
    )
}
