//! A serial line printer, and its paper.

use std::collections::VecDeque;

use crate::STEP_SECONDS;

const CR: u8 = 0x0D;
const LF: u8 = 0x0A;
const FORM_FEED: u8 = 0x0C;
const XON: u8 = 0x11;
const XOFF: u8 = 0x13;
const COLUMNS: usize = 132;
/// Older lines have been torn off.
const MOST_LINES: usize = 6000;

#[derive(Clone, Copy, Debug)]
pub struct PrinterDesign {
    /// Without it, only LF moves the paper, and lines that end in CR print over each other.
    pub feeds_on_cr: bool,
    /// It is deaf for this long after each line.
    pub line_s: f64,
    pub out_of_paper: bool,
}

/// What the printer tells its sender.
#[derive(Clone, Copy, Debug)]
pub struct PrinterSignals {
    pub clear_to_send: bool,
    /// XON or XOFF, when its readiness changes and once a second while it is not ready.
    pub byte: Option<u8>,
}

#[derive(Clone, Debug, Default)]
pub struct Printer {
    /// `None` is where a form feed has ended a page.
    lines: VecDeque<Option<String>>,
    line: Vec<u8>,
    column: usize,
    last_two: [u8; 2],
    line_end: &'static str,
    busy_s: f64,
    unready_steps: u32,
    lost: u64,
    printed: u64,
}

impl Printer {
    /// Moves on by [`STEP`](crate::STEP), in which these bytes have arrived.
    pub fn step(&mut self, bytes: &[u8], design: PrinterDesign) -> PrinterSignals {
        self.busy_s = (self.busy_s - STEP_SECONDS).max(0.0);
        for &byte in bytes {
            let completes_line_end = [self.last_two[1], byte] == [CR, LF];
            if design.out_of_paper || (self.busy_s > 0.0 && !completes_line_end) {
                self.lost += 1;
            } else {
                self.take(byte, design);
            }
        }
        let ready = !design.out_of_paper && self.busy_s == 0.0;
        let byte = match (ready, self.unready_steps) {
            (true, 1..) => Some(XON),
            (false, steps) if steps.is_multiple_of(100) => Some(XOFF),
            _ => None,
        };
        self.unready_steps = if ready { 0 } else { self.unready_steps.saturating_add(1) };
        PrinterSignals { clear_to_send: ready, byte }
    }

    fn take(&mut self, byte: u8, design: PrinterDesign) {
        self.last_two = [self.last_two[1], byte];
        self.printed += 1;
        let (line_end, feeds) = match self.last_two {
            [CR, LF] => ("cr+lf", !design.feeds_on_cr),
            [_, CR] => ("cr", design.feeds_on_cr),
            [_, LF] => ("lf", true),
            [_, FORM_FEED] => return self.feed(None),
            _ => return self.strike(byte),
        };
        (self.line_end, self.column, self.busy_s) = (line_end, 0, design.line_s);
        if feeds {
            let line = std::mem::take(&mut self.line);
            self.feed(Some(String::from_utf8_lossy(&line).into_owned()));
        }
    }

    fn strike(&mut self, byte: u8) {
        match self.line.get_mut(self.column) {
            Some(cell) if byte != b' ' => *cell = byte,
            None if self.column < COLUMNS => self.line.push(byte),
            _ => {}
        }
        self.column += 1;
    }

    fn feed(&mut self, line: Option<String>) {
        if self.lines.len() == MOST_LINES {
            self.lines.pop_front();
        }
        self.lines.push_back(line);
    }

    /// Lines end in a line feed, and pages in a form feed.
    pub fn paper(&self) -> String {
        let lines =
            self.lines.iter().map(|line| line.as_ref().map_or("\x0C".to_owned(), |line| format!("{line}\n")));
        lines.collect::<String>() + &String::from_utf8_lossy(&self.line)
    }

    pub fn tear_off(&mut self) {
        (self.lines, self.line, self.column, self.lost, self.printed) = Default::default();
    }

    /// `cr`, `lf` or `cr+lf`, as the last line has ended.
    pub fn line_end(&self) -> &'static str {
        self.line_end
    }

    /// Characters since the paper was torn off.
    pub fn printed(&self) -> u64 {
        self.printed
    }

    pub fn lost(&self) -> u64 {
        self.lost
    }
}
