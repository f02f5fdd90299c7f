//! The driver for PROFIBUS DP: a master, with an instrument's program on it.

use std::time::Duration;

use protocols::profibus::{self, Master, MasterEvent};
use protocols::{HostPort, RegisterNames, Symbol, from_hex};

use crate::plc::{PlcName, PlcView, Program, Progress, Window};
use crate::{Change, Driver, Host, Output, Panel, Port, Refusal, Table, Value};

const FRESH: Duration = Duration::from_secs(3);

/// Who makes the outputs.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Poll,
    /// The outputs stay as the job has left them.
    Job,
    Hand,
}

#[derive(Clone)]
pub struct DpDriver {
    program: Box<dyn Program>,
    master: Option<Master>,
    listens_only: bool,
    mode: Mode,
    /// While stepping, the cycles that are left of the step. A reply shows the outputs of the cycle before.
    steps: Option<u8>,
    /// Outputs that ask for no change.
    neutral: Vec<u8>,
    /// As the program has them, and as the bus has them.
    outputs: [Vec<u8>; 2],
    inputs: Vec<u8>,
    trouble: Option<String>,
    /// Why the last job was dropped.
    dropped: Option<&'static str>,
}

impl DpDriver {
    pub fn new(program: Box<dyn Program>) -> Self {
        Self {
            program,
            master: None,
            listens_only: false,
            mode: Mode::Poll,
            steps: None,
            neutral: Vec::new(),
            outputs: Default::default(),
            inputs: Vec::new(),
            trouble: None,
            dropped: None,
        }
    }

    fn drop_job(&mut self, why: &'static str) {
        if self.program.halt() {
            self.dropped = Some(why);
        }
        if self.mode != Mode::Hand {
            self.outputs = [self.neutral.clone(), self.neutral.clone()];
        }
    }

    fn take_lengths(&mut self, lengths @ [outputs, inputs]: [usize; 2]) {
        match (self.program.start(lengths), &mut self.master) {
            (Some(neutral), _) => {
                if self.mode != Mode::Hand || neutral.len() != self.neutral.len() {
                    self.outputs = [neutral.clone(), neutral.clone()];
                }
                (self.neutral, self.inputs) = (neutral, vec![0; inputs]);
            }
            (None, Some(master)) => {
                let model = self.program.gsd().model;
                master.stop(format!(
                    "The slave has {outputs} bytes of outputs and {inputs} of inputs, so it is no {model}"
                ));
            }
            (None, None) => {}
        }
    }

    fn take_inputs(&mut self, now: Duration, inputs: Vec<u8>) {
        self.trouble = None;
        self.program.watch(now, &inputs);
        let is_due = self.steps.is_none_or(|left| left == 1);
        self.steps = self.steps.map(|left| left.saturating_sub(1));
        if is_due {
            if self.mode != Mode::Hand {
                self.program.scan(now, &inputs, &mut self.outputs[0], self.mode == Mode::Poll);
            }
            self.inputs = inputs;
        }
    }

    fn release_outputs(&mut self) {
        let [made, on_bus] = &mut self.outputs;
        on_bus.clone_from(made);
    }

    fn need_exchange(&self) -> Result<(), Refusal> {
        match self.master.as_ref().is_some_and(Master::is_exchanging) {
            _ if self.listens_only => Err(Refusal::new("polling is paused")),
            true => Ok(()),
            false => Err(Refusal::new("the unit is not in data exchange")),
        }
    }

    fn run(&mut self, text: &str, mode: Mode) -> Result<(), Refusal> {
        self.need_exchange()?;
        if text.eq_ignore_ascii_case("poll") {
            self.mode = Mode::Poll;
            if !self.program.undo() {
                self.drop_job("the program was ended");
            }
            return Ok(());
        }
        self.program.run(&text.to_lowercase())?;
        if std::mem::replace(&mut self.mode, mode) == Mode::Hand {
            self.outputs[0].clone_from(&self.neutral);
        }
        self.dropped = None;
        Ok(())
    }

    fn set_outputs(&mut self, text: &str) -> Result<(), Refusal> {
        self.need_exchange()?;
        let most = self.neutral.len();
        let refusal = || PlcName::Output.spec().refuse(text, &format!("up to {most} bytes in hex"));
        let mut bytes = from_hex(text).filter(|bytes| bytes.len() <= most).ok_or_else(refusal)?;
        bytes.resize(most, 0);
        (self.mode, self.outputs[0]) = (Mode::Hand, bytes);
        self.drop_job("the outputs were set by hand");
        Ok(())
    }

    fn progress(&self) -> Progress {
        let progress = self.program.progress();
        let doing = if self.mode == Mode::Hand { "Set by hand".to_owned() } else { progress.doing };
        Progress {
            doing,
            result: self.dropped.map(|why| Err(why.to_owned())).or(progress.result),
            ..progress
        }
    }

    fn weighed(&self, now: Duration) -> Option<Option<f64>> {
        let is_fresh = |(at, _): &(Duration, _)| self.master.is_some() && now <= *at + FRESH;
        self.program.weighed().filter(is_fresh).map(|(_, kg)| kg)
    }
}

impl Port for DpDriver {
    fn receive(&mut self, now: Duration, symbol: Symbol) {
        self.master.iter_mut().for_each(|master| master.receive(now, symbol));
    }

    fn poll(&mut self, now: Duration) -> Option<Output> {
        loop {
            if self.steps.is_none() {
                self.release_outputs();
            }
            match self.master.as_mut()?.poll(now, !self.listens_only, &self.outputs[1])? {
                MasterEvent::Bytes(bytes) => return Some(Output::Bytes(bytes)),
                MasterEvent::Found(lengths) => self.take_lengths(lengths),
                MasterEvent::Inputs(inputs) => self.take_inputs(now, inputs),
                // A command must not act when the unit comes back, minutes later.
                MasterEvent::Trouble(trouble) => {
                    self.drop_job("data exchange has ended");
                    self.trouble = Some(trouble.clone());
                    return Some(Output::Note(trouble));
                }
            }
        }
    }

    fn deadline(&self) -> Option<Duration> {
        self.master.as_ref()?.deadline(!self.listens_only)
    }
}

impl Host for DpDriver {
    fn connect(&mut self, now: Duration, port: HostPort) {
        self.disconnect();
        self.master = Some(Master::new(now, port));
    }

    fn set_polling(&mut self, polling: bool) {
        match (std::mem::replace(&mut self.listens_only, !polling), polling) {
            (_, false) => self.drop_job("polling was paused"),
            (true, true) => self.master.iter_mut().for_each(Master::wake),
            (false, true) => {}
        }
    }

    fn is_quiet(&self, now: Duration) -> bool {
        self.master.iter().all(|master| master.is_quiet(now))
    }

    /// Any other name than the PLC's begins a job, after which polling goes on.
    fn write(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        let text = text.trim();
        let Some(id) = PlcName::find(name) else { return self.run(&format!("{name} {text}"), Mode::Poll) };
        let value = id.spec().parse(text, &Value::None)?;
        match id {
            PlcName::Output => self.set_outputs(text)?,
            PlcName::Scan => self.steps = (value.to_string() == "step").then_some(0),
            PlcName::Step => {
                self.need_exchange()?;
                self.release_outputs();
                // The first of the three may be under way with the old outputs.
                self.steps = Some(3);
            }
            PlcName::Run => self.run(text, Mode::Job)?,
            _ if self.program.resume() => {}
            _ => return Err(Refusal::new("no program is waiting for the operator")),
        }
        Ok(())
    }

    fn last_write(&self) -> Option<Result<String, String>> {
        self.progress().result
    }
}

impl Driver for DpDriver {
    fn probe(&mut self, now: Duration, port: HostPort) {
        self.master = Some(Master::probe(now, port));
    }

    fn disconnect(&mut self) {
        self.drop_writes();
        (self.master, self.trouble) = (None, None);
    }

    fn press(&mut self, key: &str) -> Result<(), Refusal> {
        match self.program.job_of(key) {
            Some(job) => self.run(job, Mode::Poll),
            None if self.program.show(key) => Ok(()),
            None => Err(Refusal::new("the line does not carry this key")),
        }
    }

    fn drop_writes(&mut self) {
        (self.mode, self.steps) = (Mode::Poll, None);
        self.drop_job("the program was ended");
    }

    fn writes(&self, key: &str) -> bool {
        self.program.job_of(key).is_some()
    }

    fn panel(&self, now: Duration) -> Panel {
        let (panel, stale) = (self.program.panel(), self.weighed(now).is_none());
        let status = match (&self.master, &self.trouble) {
            (None, _) => "Not connected",
            (_, Some(trouble)) => trouble,
            _ if self.listens_only => "Polling is paused",
            (Some(master), _) if master.state() == "listening" => "Listening for another master",
            _ if stale && (self.mode != Mode::Poll || self.steps.is_some()) => {
                "The PLC is not reading the weight"
            }
            _ if stale => "Asking the unit",
            _ => &panel.status,
        };
        Panel { status: status.to_owned(), stale, ..panel }
    }

    fn plc(&self) -> Option<PlcView> {
        let window = |are_inputs: bool, bytes: &Vec<u8>| Window {
            bytes: bytes.clone(),
            fields: profibus::fields(self.program.names(), are_inputs, bytes),
            bits: self.program.bits()[usize::from(are_inputs)],
        };
        Some(PlcView {
            state: self.master.as_ref().map_or("off", Master::state),
            trouble: self.trouble.clone(),
            output: window(false, &self.outputs[0]),
            input: window(true, &self.inputs),
            is_stepping: self.steps.is_some(),
            progress: self.progress(),
            programs: self.program.programs(),
        })
    }

    fn register_names(&self) -> Option<RegisterNames> {
        self.program.names()
    }

    fn recognises_unit(&self) -> bool {
        self.master.as_ref().and_then(Master::ident) == Some(self.program.gsd().ident)
    }

    fn exposed(&self) -> Vec<Change> {
        self.program.exposed()
    }

    fn samples(&self, port: HostPort) -> Vec<(&'static str, Vec<u8>)> {
        profibus::samples(port.address)
    }

    fn trend_value(&self, now: Duration) -> Option<f64> {
        self.weighed(now)?
    }
}
