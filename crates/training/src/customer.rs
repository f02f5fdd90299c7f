//! An instrument's demo, with a customer's capacity, unit and materials.

use device::{Refusal, Role, Spec};
use serde::{Deserialize, Serialize};
use station::{Book, Model, Script, Sheet, Station};
use weighing::{Decimal, Unit};

/// The materials of the shipped recipes that have a silo, in the order of the silos.
const SILO_MATERIALS: [&str; 5] = ["Sand", "Cement", "Limestone", "Pigment", "Polymer"];
#[rustfmt::skip]
const BELT_WEIGHTS: [&str; 7] =
    ["scale-capacity", "load-cell-capacity", "span", "batch-set-point", "batch-pre-set", "batch-pre-act", "noise-level"];
/// How the names of a DISOMAT's settings begin that grow with its capacity.
const TERMINAL_WEIGHTS: [&str; 4] = ["channel", "sort", "comparator", "tolerance"];
/// What grows with a PD 3230's FullScale.
const MODULE_WEIGHTS: [&str; 6] =
    ["full-scale", "zero-point", "high-level", "low-level", "weight-resolution", "flow-resolution"];
/// The dosing program's target, fine amount, preact and tolerance in the demo, in kg.
const MODULE_ORDER: [(&str, f64); 4] =
    [("universal-c", 150.0), ("universal-d", 15.0), ("universal-e", 0.35), ("universal-f", 0.5)];
const SHORT_TON_KG: f64 = 907.184_74;

/// The browser stores it. An empty text leaves that part of the demo as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Customer {
    pub capacity: String,
    pub unit: String,
    pub materials: Vec<String>,
}

fn is_on_a_belt(model: &Model) -> bool {
    model.name == "microtech"
}

fn multiply(station: &mut Station, names: &[&str], ratio: f64) -> Result<(), Refusal> {
    names.iter().try_for_each(|name| {
        let number = station.get(name).and_then(|value| value.number()).unwrap_or_default();
        station.set(name, &Decimal::round(ratio * number, 6).to_string())
    })
}

fn fit(station: &mut Station) -> Result<(), Refusal> {
    station.fit_plant().into_iter().next().map_or(Ok(()), Err)
}

/// A full scale and its stepwidth, for at most 6000 intervals. With them come the decimals.
fn scale(station: &mut Station, names: [&str; 2], capacity: f64, unit: Unit) -> Result<u8, Refusal> {
    let intervals = (0..=4_u8)
        .rev()
        .flat_map(|places| [1, 2, 5].map(|step| (places, step)))
        .chain([10, 20, 50].map(|step| (0, step)));
    let digits = |places: u8| Decimal::round(capacity, places).digits;
    let fitting = intervals.into_iter().find(|&(places, step)| {
        digits(places) <= 6000 * step && digits(places) % step == 0 && digits(places) >= 500
    });
    let (places, step) = fitting.ok_or_else(|| {
        Refusal::new("no scale interval fits this capacity; give a round number from 0.1 to 300000")
    })?;
    let texts = [format!("{} {}", Decimal::round(capacity, places), unit.symbol()), step.to_string()];
    station.download(&Vec::from_iter(names.map(str::to_owned).into_iter().zip(texts))).map(|()| places)
}

impl Customer {
    /// The first is the demo's own.
    pub fn units(model: &Model) -> &'static [&'static str] {
        match model.name {
            "microtech" => &["t/h", "Tph"],
            // Its variables are in kg.
            "pd3230" => &["kg", "t"],
            _ => &["kg", "t", "g", "lb"],
        }
    }

    /// What the demo has: its capacity, and a name for each material.
    pub fn example(model: &Model) -> (&'static str, &'static [&'static str]) {
        match model.name {
            "microtech" => ("500", &["Gravel"]),
            "phase" => ("1000", &SILO_MATERIALS),
            "pd3230" => ("600", &["Granulate"]),
            _ => ("3000", &["Granulate"]),
        }
    }

    pub fn demo(&self, model: &'static Model) -> Result<Station, Refusal> {
        let mut station = Station::new(model);
        station.keep_history();
        let run = |station: &mut Station, text: &str| {
            Script::parse_for(text, model)
                .and_then(|script| script.run(station))
                .map_err(|error| Refusal::new(error.message))
        };
        // The demo's set-up ends where it first makes something happen.
        let (set_up, rest) = model.demo.split_at(model.demo.find("\nnoise on").unwrap_or(0));
        run(&mut station, set_up)?;
        let is_as_shipped =
            self.capacity.trim().is_empty() && (self.unit.is_empty() || self.unit == Self::units(model)[0]);
        let ratio = if is_as_shipped { 1.0 } else { self.rescale(&mut station)? };
        self.name_materials(&mut station)?;
        let scaled =
            |line: &str| match line.strip_prefix("set feed ").and_then(|feed| feed.parse::<f64>().ok()) {
                Some(feed) => format!("set feed {}\n", Decimal::round(feed * ratio, 3)),
                None => format!("{line}\n"),
            };
        run(&mut station, &rest.lines().map(scaled).collect::<String>())?;
        Ok(station)
    }

    /// Returns how many times the demo's own capacity it is.
    fn rescale(&self, station: &mut Station) -> Result<f64, Refusal> {
        let (model, given) = (station.model(), self.capacity.trim());
        let usual: f64 = Self::example(model).0.parse().unwrap_or(1.0);
        let capacity = if given.is_empty() {
            Some(usual)
        } else {
            given.parse::<Decimal>().ok().map(Decimal::to_f64).filter(|capacity| *capacity > 0.0)
        };
        let capacity = capacity.ok_or_else(|| {
            Refusal::new(format!("\"{given:.40}\" is no capacity; it takes a number above 0"))
        })?;
        if is_on_a_belt(model) {
            let ratio = capacity * if self.unit == "Tph" { SHORT_TON_KG / 1000.0 } else { 1.0 } / usual;
            multiply(station, &BELT_WEIGHTS, ratio)?;
            station.set("units", if self.unit == "Tph" { "english" } else { "metric" })?;
            return fit(station).map(|()| ratio);
        }
        let unit = Unit::from_symbol(&self.unit).unwrap_or(Unit::Kilogram);
        if station.recipe_host().is_some() {
            scale(station, ["a-fsd", "a-stepwidth"], capacity, unit)?;
            scale(station, ["b-fsd", "b-stepwidth"], capacity / 10.0, unit)?;
            // Recipes are in lb for a scale in lb, and otherwise in kg.
            let ratio = capacity * if unit == Unit::Pound { 1.0 } else { unit.kilograms() } / usual;
            station.edit_book(|book| rescale_book(book, ratio)).unwrap_or(Ok(())).map_err(Refusal::new)?;
        } else if model.name == "pd3230" {
            rescale_module(station, capacity * unit.kilograms() / usual)?;
        } else if model.name == "disomat" {
            scale(station, ["scale1-capacity", "scale1-step"], capacity, unit)?;
            scale(station, ["scale2-capacity", "scale2-step"], capacity, unit)?;
            let is_in_kg = |spec: &&&Spec| {
                spec.role == Role::Setting
                    && spec.kind.unit() == "kg"
                    && TERMINAL_WEIGHTS.iter().any(|start| spec.name.starts_with(start))
            };
            let names: Vec<&str> = station.specs().iter().filter(is_in_kg).map(|spec| spec.name).collect();
            multiply(station, &names, capacity * unit.kilograms() / usual)?;
        } else {
            let limits = station
                .specs()
                .iter()
                .filter(|spec| spec.group == "Limits" && spec.name.starts_with("limit"));
            let shares: Vec<(&str, f64)> = limits
                .filter_map(|spec| Some((spec.name, station.get(spec.name)?.number()? / usual)))
                .collect();
            let places = scale(station, ["fsd", "stepwidth"], capacity, unit)?;
            shares.into_iter().try_for_each(|(name, share)| {
                station.set(name, &Decimal::round(share * capacity, places).to_string())
            })?;
        }
        fit(station).map(|()| capacity * unit.kilograms() / usual)
    }

    fn name_materials(&self, station: &mut Station) -> Result<(), Refusal> {
        let names: Vec<String> = self.materials.iter().map(|name| name.trim().replace(';', ",")).collect();
        station.set("material-names", &names.join(";"))?;
        let rename = |book: &mut Book| {
            let rows = SILO_MATERIALS
                .map(|old| book.rows(Sheet::Materials).iter().position(|cells| cells[0] == old));
            let renamed: Vec<(usize, &String)> = rows
                .into_iter()
                .zip(&names)
                .filter_map(|(row, name)| Some((row?, name)))
                .filter(|(_, name)| !name.is_empty())
                .collect();
            // By way of names that nobody has, so that two can change places.
            renamed
                .iter()
                .try_for_each(|(row, _)| book.edit(Sheet::Materials, *row, 0, &format!("~{row}")))?;
            renamed.iter().try_for_each(|(row, name)| book.edit(Sheet::Materials, *row, 0, name))
        };
        station.edit_book(rename).unwrap_or(Ok(())).map_err(Refusal::new)
    }
}

/// Into the EEPROM, so that a power failure keeps it.
fn rescale_module(station: &mut Station, ratio: f64) -> Result<(), Refusal> {
    if !(3.0 / 600.0..=300_000.0 / 600.0).contains(&ratio) {
        return Err(Refusal::new("this demo takes a capacity from 3 kg to 300 t"));
    }
    let scaled = |kg: f64| Decimal::round(kg * ratio, 6).to_f64().to_string();
    let present = |name| (name, station.get(name).and_then(|value| value.number()).unwrap_or_default());
    let weights = MODULE_WEIGHTS.map(present).into_iter().chain(MODULE_ORDER);
    let mut changes: Vec<_> = weights.map(|(name, kg)| (name.to_owned(), scaled(kg))).collect();
    // The program takes the hopper for empty at 1 kg.
    let program = station.get("program").map(|source| source.to_string()).unwrap_or_default();
    changes
        .push(("program".into(), program.replace("Compare > 1\n", &format!("Compare > {}\n", scaled(1.0)))));
    station.download(&changes)
}

/// Every weight, and no time or speed.
fn rescale_book(book: &mut Book, ratio: f64) -> Result<(), String> {
    let weighed = |cells: &[String]| cells[1].starts_with('B') || ["D1", "D2"].contains(&&*cells[1]);
    let old = book.clone();
    let mut scale = |sheet, row: usize, column: usize| match old.rows(sheet)[row][column].parse::<f64>() {
        Ok(number) => {
            book.edit(sheet, row, column, &(Decimal::round(number * ratio, 6).to_f64()).to_string())
        }
        Err(_) => Ok(()),
    };
    let weights = ["Preset", "Overshoot", "Lower tolerance", "Upper tolerance", "Least flow"];
    for (row, cells) in old.rows(Sheet::Materials).iter().enumerate().filter(|(_, cells)| weighed(cells)) {
        let columns = Sheet::Materials.titles().enumerate().filter(|(_, title)| weights.contains(title));
        columns.into_iter().try_for_each(|(column, _)| scale(Sheet::Materials, row, column))?;
        let lines = old.rows(Sheet::Recipes).iter().enumerate().filter(|(_, line)| line[2] == cells[0]);
        lines.into_iter().try_for_each(|(line, _)| scale(Sheet::Recipes, line, 3))?;
    }
    (0..old.rows(Sheet::Recipes).len()).try_for_each(|line| scale(Sheet::Recipes, line, 1))
}
