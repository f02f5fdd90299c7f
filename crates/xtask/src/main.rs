//! The project's chores. Each installs what it needs before it starts.

mod bench;
mod compact;
mod dist;
mod endure;
mod fuzz;
mod lint;
mod packages;
mod shell;
mod single_file;
mod site;
mod test;
mod toolchain;
mod wasm;

use anyhow::{Context, Result};
use clap::Parser;

use crate::toolchain::Wasm;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Builds, serves and tests Scaletwin")]
enum Task {
    /// Install the wasm32 toolchain, if it is missing
    Setup {
        /// Take it from Debian's packages, not from rustup
        #[arg(long)]
        debian: bool,
    },
    /// Build the page alone, into target/site. This installs nothing
    Page,
    /// Build the page, and the program with the page inside it
    Build,
    /// Put the static site, the single HTML file and the program into target/dist
    Dist,
    /// Check that the program compiles for Windows and macOS
    Cross,
    /// Build, then serve and open the page
    Serve {
        /// Passed on to `scaletwin serve`
        #[arg(allow_hyphen_values = true)]
        options: Vec<String>,
    },
    /// Run each instrument for sixty simulated days, and check its totals, its line and the memory
    Endure {
        /// Without any, all
        instruments: Vec<String>,
        /// Memory is judged from 36 on
        #[arg(long, default_value_t = 60)]
        days: u32,
    },
    /// Fuzz the parsers
    Fuzz {
        /// Without any, all that are in fuzz/src/targets
        targets: Vec<String>,
        /// For each target
        #[arg(long, default_value_t = 2.0)]
        minutes: f64,
    },
    /// Run rustfmt, clippy, Ruff, mypy and ESLint
    Lint,
    /// Run the linters, the Rust tests, the tests with other Modbus masters, and the browser tests
    Test,
    /// Measure the program beside its peers, and print a table
    Bench {
        /// Without one, all benchmarks
        #[arg(value_name = "NAME")]
        names: Vec<String>,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Setup { debian: true } => Wasm::install_from_debian().map(drop),
        Task::Setup { debian: false } => Wasm::find_or_install().map(drop),
        Task::Page => {
            let wasm =
                Wasm::find().context("the page needs `rustup target add wasm32-unknown-unknown` first")?;
            site::build_page(&wasm).map(|site| println!("{}", site.display()))
        }
        Task::Dist => dist::make(&Wasm::find_or_install()?).map(|program| println!("{}", program.display())),
        Task::Cross => dist::check_other_systems(&Wasm::find_or_install()?),
        Task::Build => {
            println!("{}", site::build_program(&Wasm::find_or_install()?)?.display());
            Ok(())
        }
        Task::Serve { options } => {
            let program = site::build_program(&Wasm::find_or_install()?)?;
            shell::run(shell::command(program).arg("serve").args(options))
        }
        Task::Endure { instruments, days } => endure::endure(&instruments, days),
        Task::Fuzz { targets, minutes } => fuzz::fuzz(&targets, minutes),
        Task::Lint => lint::all(),
        Task::Test => test::all(&Wasm::find_or_install()?),
        Task::Bench { names } => bench::named(&names),
    }
}
