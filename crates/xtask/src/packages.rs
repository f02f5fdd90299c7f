//! Programs from the system's package manager, rustup and npm.

use std::fs;

use anyhow::{Result, bail};

use crate::shell::{cargo, command, output, root, run};

pub(crate) fn apt_install(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    if which::which("apt-get").is_err() {
        bail!("install these with your system's package manager and try again: {list}");
    }
    if output(command("id").arg("-u")).as_deref() != Some("0") {
        bail!("run this and try again:\n  sudo apt-get install --no-install-recommends {list}");
    }
    run(command("apt-get").args(["update", "-qq"]))?;
    run(command("apt-get")
        .env("DEBIAN_FRONTEND", "noninteractive")
        .args(["install", "-y", "-qq", "--no-install-recommends"])
        .args(packages))
}

/// Installs the package of each `(program, package)` whose program is not on the path.
pub(crate) fn need_programs(programs: &[(&str, &str)]) -> Result<()> {
    let missing = programs.iter().filter(|(program, _)| which::which(program).is_err());
    let packages: Vec<&str> = missing.map(|(_, package)| *package).collect();
    if packages.is_empty() { Ok(()) } else { apt_install(&packages) }
}

pub(crate) fn need_component(subcommand: &str, component: &str) -> Result<()> {
    match output(cargo().args([subcommand, "--version"])) {
        Some(_) => Ok(()),
        None => run(command("rustup").args(["component", "add", component])),
    }
}

/// Runs a script of the browser tests' `package.json`, with its dependencies as the lock file has them.
pub(crate) fn npm_run(script: &str, environment: &[(&str, &std::path::Path)]) -> Result<()> {
    need_programs(&[("node", "nodejs"), ("npm", "npm")])?;
    let folder = root().join("tests/browser");
    let npm = which::which("npm")?;
    let lock = fs::read(folder.join("package-lock.json"))?;
    let installed = folder.join("node_modules/.installed-lock");
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        run(command(&npm).current_dir(&folder).arg("ci"))?;
        fs::write(installed, lock)?;
    }
    run(command(npm).current_dir(folder).args(["run", script]).envs(environment.iter().copied()))
}
