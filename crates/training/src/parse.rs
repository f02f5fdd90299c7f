//! From a file to a lesson. A line that is none of a lesson's own is a script's statement.

use std::time::Duration;

use station::{Model, Script, ScriptError, ScriptReader};

use crate::{Kind, Lesson, Point, Step, Text, draw};

const MOST_LINES: usize = 3000;
/// What runs without being watched: the set-up, all that is given, and the checks.
const LONGEST_UNWATCHED: Duration = Duration::from_secs(20 * 60);
const KINDS: [(&str, Kind); 3] = [("lesson", Kind::Lesson), ("exam", Kind::Exam), ("tour", Kind::Tour)];
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Each line that says something: its number, its first word in lower case, and the rest.
fn lines(source: &str) -> impl Iterator<Item = (usize, String, &str)> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}');
    let lines = (1..)
        .zip(source.lines().map(move |line| line.trim_matches(is_blank)))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    lines.map(move |(number, line)| {
        let (word, rest) = line.split_once(is_blank).unwrap_or((line, ""));
        (number, word.to_lowercase(), rest.trim_matches(is_blank))
    })
}

fn kind_of(word: &str) -> Option<Kind> {
    KINDS.into_iter().find(|(known, _)| *known == word).map(|(_, kind)| kind)
}

/// A text is the rest of its line. Quotes around all of it are dropped.
fn unquoted(rest: &str) -> Result<String, String> {
    let inner = rest
        .strip_prefix(QUOTES)
        .and_then(|text| text.strip_suffix(QUOTES))
        .filter(|text| !text.contains(QUOTES));
    Some(inner.unwrap_or(rest).to_owned())
        .filter(|text| !text.is_empty())
        .ok_or_else(|| "a text is missing".to_owned())
}

/// Its kind, its title and what it is about, without reading the rest.
pub(crate) fn heading(source: &str) -> Option<(Kind, Vec<Text>)> {
    let mut lines = lines(source).skip(1).peekable();
    let (kind, mut texts) = (kind_of(&lines.peek()?.1)?, Vec::<Text>::new());
    for (_, word, rest) in
        lines.take_while(|(_, word, _)| kind_of(word).is_some() || ["about", "de"].contains(&&**word))
    {
        match (&*word, texts.last_mut()) {
            ("de", Some(last)) => last.german = unquoted(rest).ok(),
            _ => texts.push(Text { english: unquoted(rest).unwrap_or_default(), german: None }),
        }
    }
    Some((kind, texts))
}

struct Parser {
    reader: ScriptReader,
    lesson: Lesson,
    is_in_checks: bool,
    /// The statement whose text a `de` would translate.
    last_text: Option<String>,
}

impl Lesson {
    /// Whether the text means to be one, and not a plain script.
    pub fn is_one(source: &str) -> bool {
        heading(source).is_some()
    }

    /// The seed draws an exam's fault, and the numbers in ranges.
    pub fn parse(source: &str, seed: u32) -> Result<Self, ScriptError> {
        station::check_length(source)?;
        let mut lines = lines(source).peekable();
        let error = |line, message: &str| ScriptError { line, message: message.to_owned() };
        let (first, word, name) = lines.next().unwrap_or_default();
        if word != "instrument" {
            return Err(error(first.max(1), "the first statement has to be `instrument NAME`"));
        }
        let model = Model::find(name.split('#').next().unwrap_or_default().trim())
            .map_err(|refusal| error(first, &refusal.reason))?;
        let second = lines.peek().and_then(|(_, word, _)| kind_of(word));
        let kind = second.ok_or_else(|| {
            error(first + 1, "after `instrument` comes `lesson`, `exam` or `tour`, with a title")
        })?;
        let reader = ScriptReader::new(model);
        let lesson = Self {
            source: source.to_owned(),
            seed,
            model,
            kind,
            title: Text::default(),
            about: Vec::new(),
            set_up: reader.empty(),
            steps: Vec::new(),
            checks: Vec::new(),
        };
        let (mut parser, mut last) = (Parser { reader, lesson, is_in_checks: false, last_text: None }, first);
        for (line, word, rest) in lines {
            parser.line(line, &word, rest).map_err(|message| ScriptError { line, message })?;
            last = line;
        }
        parser.finish().map_err(|message| error(last, message))
    }
}

impl Parser {
    fn step(&mut self, word: &str) -> Result<&mut Step, String> {
        let steps = if self.is_in_checks { &mut self.lesson.checks } else { &mut self.lesson.steps };
        steps.last_mut().ok_or_else(|| format!("`{word}` belongs to a step, and none has begun"))
    }

    fn text(&mut self, word: &str) -> Result<&mut Text, String> {
        let text = match word {
            "about" => self.lesson.about.last_mut(),
            "why" => self.step(word)?.why.last_mut(),
            "hint" => self.step(word)?.hints.last_mut(),
            "assumed" => self.step(word)?.assumed.as_mut(),
            "step" | "case" | "check" => Some(&mut self.step(word)?.task),
            _ => Some(&mut self.lesson.title),
        };
        text.ok_or_else(|| "there is no text before it".to_owned())
    }

    fn begin_step(&mut self, line: usize, word: &str) -> Result<(), String> {
        if (word == "step") == (self.lesson.kind == Kind::Exam) {
            return Err("an exam has `case` and `check`; a lesson or a tour has `step`".to_owned());
        }
        self.is_in_checks = word == "check";
        let script = || self.reader.empty();
        let step = Step {
            line,
            task: Text::default(),
            why: Vec::new(),
            hints: Vec::new(),
            assumed: None,
            points: Vec::new(),
            given: script(),
            goals: script(),
            hold: Duration::ZERO,
            speed: 1,
            solution: script(),
        };
        if self.is_in_checks { &mut self.lesson.checks } else { &mut self.lesson.steps }.push(step);
        Ok(())
    }

    fn line(&mut self, line: usize, word: &str, rest: &str) -> Result<(), String> {
        let last_text = self.last_text.take();
        match word {
            _ if line > MOST_LINES => return Err(format!("a lesson has at most {MOST_LINES} lines")),
            "de" => {
                return self
                    .text(&last_text.ok_or("`de` comes right after the text that it translates")?)
                    .and_then(|text| unquoted(rest).map(|german| text.german = Some(german)));
            }
            "lesson" | "exam" | "tour" if self.lesson.title != Text::default() => {
                return Err("there is a title already".to_owned());
            }
            "lesson" | "exam" | "tour" => {}
            "about" => self.lesson.about.push(Text::default()),
            "step" | "case" | "check" => self.begin_step(line, word)?,
            "why" => self.step(word)?.why.push(Text::default()),
            "hint" => self.step(word)?.hints.push(Text::default()),
            "assumed" => self.step(word)?.assumed = Some(Text::default()),
            "point" => return self.points(rest),
            "speed" => {
                let speed = rest
                    .split('#')
                    .next()
                    .and_then(|speed| speed.trim().parse().ok())
                    .filter(|speed| (1..=100).contains(speed));
                return speed
                    .ok_or_else(|| "`speed` takes 1 to 100".to_owned())
                    .and_then(|speed| self.step(word).map(|step| step.speed = speed));
            }
            "hold" => {
                let mut wait = self.reader.empty();
                self.reader.add(&mut wait, line, &format!("wait {rest}")).map_err(|error| error.message)?;
                return self.step(word).map(|step| step.hold = wait.longest_wait());
            }
            "given" => {
                return self
                    .add(word, line, &draw::numbers(rest, self.lesson.seed, line), |step| &mut step.given);
            }
            "goal"
                if !["value", "display", "paper", "frame"]
                    .iter()
                    .any(|sort| rest.to_lowercase().starts_with(sort)) =>
            {
                return Err("`goal` takes value, display, paper or frame, as `expect` does".to_owned());
            }
            "goal" => return self.add(word, line, &format!("expect {rest}"), |step| &mut step.goals),
            _ if self.lesson.steps.is_empty() && !self.is_in_checks => {
                return self
                    .reader
                    .add(&mut self.lesson.set_up, line, &format!("{word} {rest}"))
                    .map_err(|error| error.message);
            }
            _ => return self.add(word, line, &format!("{word} {rest}"), |step| &mut step.solution),
        }
        self.text(word)?.english = unquoted(rest)?;
        self.last_text = Some(word.to_owned());
        Ok(())
    }

    fn add(
        &mut self,
        word: &str,
        line: usize,
        statement: &str,
        part: fn(&mut Step) -> &mut Script,
    ) -> Result<(), String> {
        let empty = self.reader.empty();
        let mut script = std::mem::replace(part(self.step(word)?), empty);
        self.reader.add(&mut script, line, statement).map_err(|error| error.message)?;
        *part(self.step(word)?) = script;
        Ok(())
    }

    /// Names, and labels in quotes.
    fn points(&mut self, rest: &str) -> Result<(), String> {
        let mut points = Vec::new();
        for (index, part) in rest.split('#').next().unwrap_or_default().split(QUOTES).enumerate() {
            if index % 2 == 1 {
                points.push(Point::Label(part.to_owned()));
                continue;
            }
            for name in part.split_whitespace().map(str::to_lowercase) {
                if !self.reader.has_name(&name) {
                    return Err(format!(
                        "there is no key or setting \"{name:.40}\"; a label of the page goes in quotes"
                    ));
                }
                points.push(Point::Name(name));
            }
        }
        self.step("point")?.points.extend(points);
        Ok(())
    }

    fn finish(self) -> Result<Lesson, &'static str> {
        let lesson = self.lesson;
        let unwatched = lesson
            .steps
            .iter()
            .map(|step| &step.given)
            .chain(lesson.checks.iter().map(|check| &check.solution))
            .chain([&lesson.set_up]);
        let unwatched: Duration = unwatched.map(Script::longest_wait).sum();
        match lesson.kind {
            _ if unwatched > LONGEST_UNWATCHED => {
                Err("the set-up, all `given` and all checks together wait for over 20 min")
            }
            Kind::Exam if lesson.steps.is_empty() || lesson.checks.is_empty() => {
                Err("an exam needs a `case` and a `check`")
            }
            _ if lesson.steps.is_empty() => Err("there is no `step`"),
            _ => Ok(lesson),
        }
    }
}
