//! Puts the files of `lessons/INSTRUMENT` into the crate, in the order of their names.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn sorted(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lessons");
    let mut files = String::new();
    for folder in sorted(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lessons"))? {
        for path in sorted(&folder)? {
            let (model, name) =
                (folder.file_name().unwrap_or_default(), path.file_stem().unwrap_or_default());
            files += &format!("({model:?}, {name:?}, include_str!({path:?})),");
        }
    }
    fs::write(
        PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("lessons.rs"),
        format!("&[{files}]"),
    )
}
