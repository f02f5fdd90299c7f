//! From lines to statements.

use std::cmp::Ordering;
use std::time::Duration;

use device::Role;
use protocols::Symbol;
use weighing::Decimal;

use super::expected::{Expected, Other};
use super::token::{Token, split};
use super::{Change, Condition, Reason, Script, ScriptError, Statement};
use crate::{Model, Station};

const STATEMENTS: &str = "instrument, protocol, set, do, load, belt, noise, vibration, fault, press, download, write, poll, ask, try, wait, send, discard, expect";
pub(super) const ONE_INSTRUMENT: &str = "a script has one instrument, which its first statement names";
const REPLY_PATIENCE: Duration = Duration::from_secs(1);
const LONGEST_TIME_HOURS: u64 = 10_000;

type Parsed<T> = Result<T, String>;

struct Parser {
    /// Only asked for its names.
    station: Station,
    has_protocol: bool,
}

/// `find` gives the model that an `instrument` statement names.
pub(super) fn script(
    text: &str,
    given: Option<&'static Model>,
    find: &dyn Fn(&str) -> Parsed<&'static Model>,
) -> Result<Script, ScriptError> {
    crate::check_length(text)?;
    let mut parser = given.map(|model| Parser { station: Station::new(model), has_protocol: true });
    let mut statements = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let read = split(text).and_then(|tokens| match (&tokens[..], &mut parser) {
            ([], _) => Ok(()),
            ([first, name @ ..], _) if first.is("instrument") => {
                let model = find(&words(name))?;
                if !statements.is_empty()
                    || parser.as_ref().is_some_and(|known| known.station.model.name != model.name)
                {
                    return Err(ONE_INSTRUMENT.to_owned());
                }
                parser.get_or_insert_with(|| Parser { station: Station::new(model), has_protocol: false });
                Ok(())
            }
            (_, None) => Err("the first statement has to be `instrument NAME`".to_owned()),
            (tokens, Some(parser)) => {
                parser.statement(tokens).map(|statement| statements.push((line, statement)))
            }
        });
        read.map_err(|message| ScriptError { line, message })?;
    }
    let empty = || ScriptError {
        line: 1,
        message: "the script is empty; it starts with `instrument NAME`".to_owned(),
    };
    Ok(Script { model: parser.ok_or_else(empty)?.station.model, statements })
}

/// Reads the statements of a file that has other lines between them. The line stays with the station's driver.
pub struct ScriptReader(Parser);

impl ScriptReader {
    pub fn new(model: &'static Model) -> Self {
        Self(Parser { station: Station::new(model), has_protocol: false })
    }

    pub fn empty(&self) -> Script {
        Script { model: self.0.station.model, statements: Vec::new() }
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.0.station.specs().iter().any(|spec| spec.name == name)
    }

    /// Adds the statement on this line, if there is one.
    pub fn add(&mut self, script: &mut Script, line: usize, text: &str) -> Result<(), ScriptError> {
        let read = split(text).and_then(|tokens| match tokens.first().map(Token::text) {
            None => Ok(()),
            Some("protocol" | "send" | "discard") => {
                Err("the driver keeps the line here; `ask` sends a telegram".to_owned())
            }
            Some(_) => self.0.statement(&tokens).map(|statement| script.statements.push((line, statement))),
        });
        read.map_err(|message| ScriptError { line, message })
    }
}

impl Parser {
    fn statement(&mut self, tokens: &[Token]) -> Parsed<Statement> {
        let rest = &tokens[1..];
        Ok(match tokens[0].text() {
            "protocol" => {
                self.has_protocol = true;
                Statement::Protocol(
                    self.station.model.find_protocol(&words(rest)).map_err(|refusal| refusal.reason)?.name(),
                )
            }
            "try" => Statement::Try(self.well_formed(self.change(rest)?)?),
            "wait" => Statement::Wait(time(rest)?),
            "send" => self.on_the_line(Statement::Send(symbols(rest)?))?,
            "discard" if rest.is_empty() => self.on_the_line(Statement::Discard)?,
            "discard" => return Err("`discard` takes nothing".to_owned()),
            "expect" => self.expectation(rest)?,
            _ => Statement::Change(self.well_formed(self.change(tokens)?)?),
        })
    }

    /// A value's range is for the instrument to judge when it gets there. Its form can be checked now.
    fn well_formed(&self, change: Change) -> Parsed<Change> {
        let check = |name: &str, text: &str| {
            self.check_form(self.spec(name, &[Role::Setting, Role::Fault, Role::Action])?, text)
        };
        match &change {
            Change::Set(values) | Change::Download(values) => {
                values.iter().try_for_each(|(name, text)| check(name, text))?
            }
            Change::Do(name, text) => check(name, text)?,
            Change::Press(_) | Change::Write(..) | Change::Poll(_) | Change::Ask(_) => {}
        }
        Ok(change)
    }

    fn check_form(&self, spec: &device::Spec, text: &str) -> Parsed<()> {
        let present = self.station.get(spec.name).unwrap_or(device::Value::None);
        if spec.kind.has_form(text) {
            Ok(())
        } else {
            Err(spec.refuse(text, &spec.kind.allowed(&present)).to_string())
        }
    }

    fn on_the_line(&self, statement: Statement) -> Parsed<Statement> {
        let message = "this needs a `protocol NAME` statement before it";
        if self.has_protocol { Ok(statement) } else { Err(message.to_owned()) }
    }

    fn spec(&self, name: &str, roles: &[Role]) -> Parsed<&'static device::Spec> {
        self.station.spec(name, roles).map_err(|refusal| refusal.reason)
    }

    fn assign(&self, name: &str, roles: &[Role], value: &[Token]) -> Parsed<(&'static str, String)> {
        let spec = self.spec(name, roles)?;
        if value.is_empty() {
            let present = self.station.get(spec.name).unwrap_or(device::Value::None);
            return Err(format!("{name} needs a value: {}", spec.kind.allowed(&present)));
        }
        Ok((spec.name, words(value)))
    }

    fn change(&self, tokens: &[Token]) -> Parsed<Change> {
        let Some((first, rest)) = tokens.split_first() else {
            return Err("a statement is missing".to_owned());
        };
        let set = |name: &str, value: &[Token]| self.assign(name, &[Role::Setting, Role::Fault], value);
        Ok(match (first.text(), rest) {
            ("set", [name, value @ ..]) => Change::Set(vec![set(name.text(), value)?]),
            ("fault", [name, value @ ..]) => {
                Change::Set(vec![self.assign(name.text(), &[Role::Fault], value)?])
            }
            ("vibration", [off]) if off.is("off") => {
                Change::Set(vec![set("vibration", &[Token::Word("0".into())])?])
            }
            // On a belt, what lies still on the scale hangs on its idler.
            ("load", _) if self.spec("load", &[Role::Setting]).is_err() => {
                Change::Set(vec![set("test-weights", rest)?])
            }
            (name @ ("load" | "noise" | "vibration"), _) => Change::Set(vec![set(name, rest)?]),
            ("belt", _) => {
                let (speed, load) = rest.split_at(rest.len() / 2);
                let no_belt = |_| format!("the {} is not on a belt", self.station.model.title);
                self.spec("belt-speed", &[Role::Setting]).map_err(no_belt)?;
                Change::Set(vec![set("belt-speed", speed)?, set("belt-load", load)?])
            }
            ("do", [name, value @ ..]) => {
                Change::Do(self.spec(name.text(), &[Role::Action])?.name, words(value))
            }
            ("press", [_, ..]) => {
                let keys = rest
                    .iter()
                    .flat_map(|key| keys_of(key.text()))
                    .map(|key| Ok(self.spec(&key, &[Role::Key])?.name));
                Change::Press(keys.collect::<Parsed<_>>()?)
            }
            ("download", [_, ..]) => {
                let pair = |pair: &[Token]| self.assign(pair[0].text(), &[Role::Setting], &pair[1..]);
                Change::Download(rest.chunks(2).map(pair).collect::<Parsed<_>>()?)
            }
            ("write", [name, value @ ..]) => {
                let field = self.station.rig.instrument().name_for(name.text());
                let is_it = |row: &device::RegisterRow| {
                    let has_field =
                        || self.station.fields(row.name).iter().any(|spec| Some(spec.name) == field);
                    (row.name == name.text() || has_field()) && !row.access.is_empty()
                };
                if !self.station.registers().iter().any(is_it) {
                    return Err(format!(
                        "the {} has no register \"{:.40}\" to write",
                        self.station.model.title,
                        name.text()
                    ));
                }
                Change::Write(name.text().to_owned(), words(value))
            }
            ("poll", [word]) if word.is("on") || word.is("off") => Change::Poll(word.is("on")),
            ("poll", _) => return Err("`poll` takes on or off".to_owned()),
            ("ask", _) => Change::Ask(symbols(rest)?),
            (word @ ("set" | "fault" | "do" | "press" | "download" | "write"), []) => {
                return Err(format!("`{word}` needs a name"));
            }
            (word, _) => return Err(format!("\"{word:.40}\" is no statement here; there is: {STATEMENTS}")),
        })
    }

    fn expectation(&self, tokens: &[Token]) -> Parsed<Statement> {
        let (tokens, within) = match tokens.iter().position(|token| token.is("within")) {
            Some(at) => (&tokens[..at], Some(time(&tokens[at + 1..])?)),
            None => (tokens, None),
        };
        let (word, rest) = match tokens {
            [Token::Word(word), rest @ ..] => (word.as_str(), rest),
            _ => ("", tokens),
        };
        match (word, rest) {
            ("silence" | "refusal", _) if within.is_some() => {
                Err(format!("`expect {word}` takes no `within`"))
            }
            ("silence", _) => self.on_the_line(Statement::ExpectSilence(time(rest)?)),
            ("display", [Token::Quoted { text, .. }]) => {
                Ok(Statement::Expect(Condition::Display(text.clone()), within.unwrap_or_default()))
            }
            ("paper", _) if self.station.paper().is_none() => {
                Err(format!("the {} has no printer", self.station.model.title))
            }
            ("paper", [Token::Quoted { text, .. }]) => {
                Ok(Statement::Expect(Condition::Paper(text.clone()), within.unwrap_or(REPLY_PATIENCE)))
            }
            ("frame", [Token::Quoted { text, .. }]) => {
                Ok(Statement::Expect(Condition::Frame(text.clone()), within.unwrap_or(REPLY_PATIENCE)))
            }
            ("display" | "paper" | "frame", _) => Err(format!("`expect {word}` takes one quoted text")),
            ("value", _) => {
                Ok(Statement::Expect(Condition::Value(self.expected(rest)?), within.unwrap_or_default()))
            }
            ("refusal", [Token::Quoted { text, .. }, change @ ..]) => {
                Ok(Statement::ExpectRefusal(Reason::Words(text.clone()), self.change(change)?))
            }
            ("refusal", _) => match rest.first().map(|code| code.text().parse()) {
                Some(Ok(code)) => Ok(Statement::ExpectRefusal(Reason::Code(code), self.change(&rest[1..])?)),
                _ => Err("`expect refusal` takes a code or a quoted text, then a statement".to_owned()),
            },
            _ => self
                .on_the_line(Statement::ExpectBytes(bytes(tokens, "??")?, within.unwrap_or(REPLY_PATIENCE))),
        }
    }

    fn expected(&self, tokens: &[Token]) -> Parsed<Expected> {
        let [name, _, ..] = tokens else { return Err("`expect value` takes a name and a value".to_owned()) };
        let value = |name: &str| self.spec(name, &[Role::Reading, Role::Setting, Role::Fault]);
        let spec = value(name.text())?;
        let signs = [("<", Ordering::Less), ("=", Ordering::Equal), (">", Ordering::Greater)];
        let relation = signs
            .into_iter()
            .find(|(sign, _)| tokens[1].is(sign) && tokens.len() > 2)
            .map(|(_, relation)| relation);
        let all = words(&tokens[1 + usize::from(relation.is_some())..]).replace('±', "+-");
        let (text, tolerance) = all.split_once("+-").unwrap_or((&all, "0"));
        let (text, is_relative) = (text.trim(), tolerance.ends_with('%'));
        let tolerance = tolerance
            .trim_end_matches('%')
            .trim()
            .parse::<Decimal>()
            .ok()
            .filter(|tolerance| tolerance.digits >= 0);
        let tolerance =
            tolerance.ok_or("after +- comes a number without a unit, 0 or more, or a percentage")?.to_f64();
        let other = match relation {
            Some(_) if text.starts_with(|c: char| c.is_alphabetic() || c == '$') => {
                Other::Value(value(text)?)
            }
            _ if text == "none" => Other::Text(text.to_owned()),
            _ => self.check_form(spec, text).map(|()| Other::Text(text.to_owned()))?,
        };
        Ok(Expected { spec, relation: relation.unwrap_or(Ordering::Equal), other, tolerance, is_relative })
    }
}

/// A number stands for the keys that type it.
fn keys_of(word: &str) -> Vec<String> {
    match word.parse::<Decimal>() {
        Ok(_) => word.replace(',', ".").chars().map(String::from).collect(),
        Err(_) => vec![word.to_owned()],
    }
}

fn words(tokens: &[Token]) -> String {
    tokens.iter().map(Token::text).collect::<Vec<_>>().join(" ")
}

fn time(tokens: &[Token]) -> Parsed<Duration> {
    let text = words(tokens);
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let read = || {
        let (_, milliseconds) = [("ms", 1), ("s", 1000), ("min", 60_000), ("h", 3_600_000)]
            .into_iter()
            .find(|(name, _)| *name == unit)?;
        let millionths = u64::try_from(number.trim().parse::<Decimal>().ok()?.with_places(6)?.digits).ok()?;
        Some(Duration::from_nanos(millionths) * milliseconds)
            .filter(|time| time.as_secs() <= LONGEST_TIME_HOURS * 3600)
    };
    read().ok_or_else(|| {
        format!(
            "\"{text:.40}\" is no time; it takes a number with ms, s, min or h, up to {LONGEST_TIME_HOURS} h"
        )
    })
}

/// Hex bytes and quoted text, with `None` for each `special` word.
fn bytes(tokens: &[Token], special: &str) -> Parsed<Vec<Option<u8>>> {
    let mut bytes = Vec::new();
    for token in tokens {
        match token {
            Token::Quoted { foreign: Some(c), .. } => {
                return Err(format!("{c} is not ASCII; give its byte as \\xNN"));
            }
            Token::Quoted { text, .. } => bytes.extend(text.chars().map(|c| Some(c as u8))),
            Token::Word(word) if word == special => bytes.push(None),
            Token::Word(word) => {
                let is_pair = word.len() == 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
                let wrong = || {
                    format!("\"{word:.40}\" is no byte; it takes two hex digits, {special} or quoted text")
                };
                bytes.push(Some(u8::from_str_radix(word, 16).ok().filter(|_| is_pair).ok_or_else(wrong)?));
            }
        }
    }
    if bytes.is_empty() {
        Err(r#"bytes are missing, such as 0A 57 0D or "\nW\r""#.to_owned())
    } else {
        Ok(bytes)
    }
}

pub(super) fn symbols(tokens: &[Token]) -> Parsed<Vec<Symbol>> {
    Ok(bytes(tokens, "!!")?.into_iter().map(|byte| byte.map_or(Symbol::Garbled, Symbol::Byte)).collect())
}
