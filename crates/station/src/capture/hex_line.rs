//! One line of a log: a time, a mark for the direction and hex bytes, among whatever else.

use std::time::Duration;

use protocols::Direction::{self, FromInstrument, ToInstrument};

const SENT: [&str; 14] = [
    "tx", "txd", "send", "sent", "sending", "write", "out", "request", "req", "query", "master", "host",
    "pc", "gesendet",
];
const RECEIVED: [&str; 14] = [
    "rx",
    "rxd",
    "recv",
    "received",
    "receive",
    "read",
    "in",
    "response",
    "resp",
    "rsp",
    "reply",
    "answer",
    "slave",
    "empfangen",
];
/// Longest first.
#[rustfmt::skip]
const ARROWS: [(&str, Direction); 14] = [
    ("-->", ToInstrument), ("<--", FromInstrument), ("->", ToInstrument), ("<-", FromInstrument), ("=>", ToInstrument),
    ("<=", FromInstrument), (">", ToInstrument), ("<", FromInstrument), ("→", ToInstrument), ("←", FromInstrument),
    ("»", ToInstrument), ("«", FromInstrument), ("⇒", ToInstrument), ("⇐", FromInstrument),
];
/// Among words and without a mark, fewer bytes than this are taken for a number.
const LEAST_AMONG_WORDS: usize = 4;

#[derive(Default)]
pub(super) struct Line {
    pub(super) time: Option<Duration>,
    pub(super) is_time_of_day: bool,
    pub(super) mark: Option<Direction>,
    pub(super) bytes: Vec<u8>,
    pub(super) note: Option<String>,
    pub(super) has_words: bool,
}

impl Line {
    /// `dumped` is the offset that the next line of a hex dump would have.
    pub(super) fn read(text: &str, dumped: &mut Option<usize>) -> Result<Self, String> {
        let text: String = text
            .chars()
            .filter(|c| !matches!(c, '\u{200B}' | '\u{FEFF}'))
            .map(|c| if matches!(c, '–' | '−' | '‑') { '-' } else { c })
            .collect();
        if let Some(line) = Self::of_our_own(&text).or_else(|| Self::of_a_dump(&text, dumped)) {
            return Ok(line);
        }
        let text = python_bytes(&text).unwrap_or(text).replace("16#", "0x").replace("\\x", " 0x");
        let text = text.split("//").next().and_then(|text| text.split('#').next()).unwrap_or_default();
        let mut line = Self::default();
        let text = line.take_brackets(text);
        let mut words = text
            .split(|c: char| c.is_whitespace() || "[](){}|;\"“”".contains(c))
            .filter(|word| !word.is_empty())
            .peekable();
        while let Some(word) = words.next() {
            let goes_on = words.peek().is_some_and(|next| bytes_in(next).is_some());
            if line.bytes.is_empty() {
                line.take_head(word, words.peek().copied())?;
            } else if let Some(bytes) =
                bytes_in(word).filter(|_| goes_on || words.peek().is_none() || !is_plain_word(word))
            {
                line.bytes.extend(bytes);
            } else if word.chars().all(|c| "-,:.".contains(c)) {
                continue;
            } else if is_damaged_byte(word) && (line.bytes.len() > 1 || !line.has_words) {
                return Err(no_byte(word));
            } else if line.bytes.len() < LEAST_AMONG_WORDS && (line.mark.is_none() || is_count(word)) {
                // They were a number in a sentence, or the count of the bytes to come.
                line.bytes.clear();
                line.take_head(word, words.peek().copied())?;
            } else {
                break;
            }
        }
        if line.has_words && line.mark.is_none() && line.bytes.len() < LEAST_AMONG_WORDS {
            line.bytes.clear();
        }
        Ok(line)
    }

    /// `12.345678 > 01 03  Meaning`. The meaning may begin with what looks like a byte.
    fn of_our_own(text: &str) -> Option<Self> {
        let (time, rest) = text
            .trim_start()
            .split_once(' ')
            .filter(|(time, _)| time.split_once('.').is_some_and(|(_, micros)| micros.len() == 6))?;
        let time = Some(seconds(time)?);
        let mark = match rest.split_at_checked(2)? {
            ("* ", note) => {
                return Some(Self {
                    time,
                    note: Some(note.trim().chars().take(200).collect()),
                    ..Self::default()
                });
            }
            ("> ", _) => ToInstrument,
            ("< ", _) => FromInstrument,
            _ => return None,
        };
        let words = rest[2..].split("  ").next()?.split_whitespace();
        let bytes = words
            .map(|word| pairs(word).filter(|bytes| bytes.len() == 1))
            .collect::<Option<Vec<_>>>()?
            .concat();
        (!bytes.is_empty()).then(|| Self { time, mark: Some(mark), bytes, ..Self::default() })
    }

    /// An offset, up to 16 bytes, and perhaps the same as text: hexdump, xxd, od and Wireshark.
    fn of_a_dump(text: &str, dumped: &mut Option<usize>) -> Option<Self> {
        let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        let digits = word.trim_end_matches([':', 'h']);
        let offset = usize::from_str_radix(digits, 16).ok().filter(|_| (4..=8).contains(&digits.len()))?;
        // Words of Modbus/TCP begin with zeros too.
        let is_set_off =
            word.ends_with(':') || rest.split_whitespace().next().is_none_or(|next| next.len() == 2);
        if !(offset == 0 && !rest.is_empty() || Some(offset) == *dumped) || !is_set_off {
            return None;
        }
        let rest = rest.trim_start().split(['|', ';', '>']).next()?.split("   ").next()?;
        let rest = if rest.split_whitespace().next().is_some_and(|first| first.len() == 4) {
            rest.split("  ").next()?
        } else {
            rest
        };
        let bytes: Vec<u8> =
            rest.replace('-', " ").split_whitespace().map_while(pairs).flatten().take(16).collect();
        *dumped = Some(offset + bytes.len());
        Some(Self { bytes, ..Self::default() })
    }

    /// libmodbus has `[01][03]` for what it sends, and `<01><03>` for what it gets.
    fn take_brackets(&mut self, text: &str) -> String {
        for (joint, brackets, mark) in [("><", ['<', '>'], FromInstrument), ("][", ['[', ']'], ToInstrument)]
        {
            let parts: Vec<&str> = text.split(joint).collect();
            if parts.len() > 3 && parts[1..parts.len() - 1].iter().all(|part| part.len() == 2) {
                self.mark = Some(mark);
                return text.replace(brackets, " ");
            }
        }
        text.to_owned()
    }

    /// A word before the first byte, or the first bytes.
    fn take_head(&mut self, word: &str, next: Option<&str>) -> Result<(), String> {
        let plain = word.trim_matches([':', ',', '-']).trim_end_matches('.').to_lowercase();
        if let Some(time) = time_of_day(&plain) {
            (self.time, self.is_time_of_day) = (Some(time), true);
        } else if let Some(time) = seconds(plain.trim_end_matches('s')) {
            self.time = self.time.or(Some(time));
        } else if is_date(&plain) || plain.is_empty() || matches!(&*plain, "am" | "pm") {
            self.time = self.time.map(|time| by_half_days(time, &plain));
        } else if let Some((mark, rest)) = mark_in(word) {
            self.mark = Some(mark);
            if !rest.is_empty() {
                self.take_head(rest, next)?;
            }
        } else if let Some(bytes) = bytes_in(word).filter(|_| !is_label(word, next)) {
            self.bytes = bytes;
        } else if !self.has_words
            && !is_label(word, next)
            && is_damaged_byte(word)
            && next.is_none_or(|next| bytes_in(next).is_some())
        {
            return Err(no_byte(word));
        } else {
            self.has_words = true;
        }
        Ok(())
    }
}

fn no_byte(word: &str) -> String {
    format!("\"{word:.40}\" is no byte; a byte has two hex digits")
}

fn is_count(word: &str) -> bool {
    word.to_lowercase().starts_with("byte")
}

/// `12:` or `12.` numbers a line, and `8 bytes` counts what follows.
fn is_label(word: &str, next: Option<&str>) -> bool {
    word.ends_with([':', '.']) && next.is_some() || next.is_some_and(is_count)
}

/// Such as "be" or "Add".
fn is_plain_word(word: &str) -> bool {
    word.chars().all(char::is_alphabetic) && word.chars().any(char::is_lowercase)
}

fn is_damaged_byte(word: &str) -> bool {
    let word = word.trim_matches(',').trim_start_matches("0x").replace([',', '-'], "");
    let hex_digits = word.chars().filter(char::is_ascii_hexdigit).count();
    word.chars().all(char::is_alphanumeric)
        && word.contains(|c: char| c.is_ascii_digit())
        && word.chars().count() <= hex_digits + 1
        && !word.ends_with("ms")
}

fn pairs(digits: &str) -> Option<Vec<u8>> {
    let value = |digit: u8| char::from(digit).to_digit(16);
    let (pairs, []) = digits.as_bytes().as_chunks() else { return None };
    pairs
        .iter()
        .map(|&[high, low]| Some((value(high)? * 16 + value(low)?) as u8))
        .collect::<Option<Vec<u8>>>()
        .filter(|bytes| !bytes.is_empty())
}

/// `01`, `0103`, `01-03`, `0x1,0x03`, `$01`, `01H` or `0C4h`.
fn bytes_in(word: &str) -> Option<Vec<u8>> {
    let of_part = |part: &str| {
        let marked = ["0x", "&h", "$"]
            .into_iter()
            .find_map(|prefix| part.strip_prefix(prefix))
            .or_else(|| part.strip_suffix('h'));
        match marked {
            Some(digits) if digits.len() == 1 => pairs(&format!("0{digits}")),
            Some(digits) if digits.len() == 3 => pairs(digits.strip_prefix('0')?),
            digits => pairs(digits.unwrap_or(part)),
        }
    };
    let word = word.to_lowercase().replace("0x", ",0x").replace('$', ",$");
    let parts = word.split([',', '-', ':', '_', '\'']).filter(|part| !part.is_empty());
    Some(parts.map(of_part).collect::<Option<Vec<_>>>()?.concat()).filter(|bytes| !bytes.is_empty())
}

/// With what follows it in the same word. Modbus Poll has a count before or behind it: `Tx:000012-01`, `000012-Tx:01`.
fn mark_in(word: &str) -> Option<(Direction, &str)> {
    fn uncounted(text: &str) -> &str {
        text.split_once('-')
            .filter(|(count, _)| count.len() > 2 && count.bytes().all(|digit| digit.is_ascii_digit()))
            .map_or(text, |(_, rest)| rest)
    }
    if let Some((arrow, mark)) = ARROWS.into_iter().find(|(arrow, _)| word.starts_with(arrow)) {
        return Some((mark, word.trim_start_matches(arrow).trim_start_matches(['>', '<', ':'])));
    }
    let word = uncounted(word);
    let (name, rest) = word.split_at(word.find(|c: char| !c.is_alphabetic()).unwrap_or(word.len()));
    let is_in = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let mark = if is_in(&SENT) { Some(ToInstrument) } else { is_in(&RECEIVED).then_some(FromInstrument) };
    // "in" and "read" are marks only if they look like one.
    let is_word = rest.is_empty() && ["in", "out", "read", "write", "host"].contains(&name);
    Some((mark.filter(|_| !is_word)?, uncounted(rest.trim_start_matches([':', '>', '<', '=', '-']))))
}

/// With a point, as `12.345`.
fn seconds(word: &str) -> Option<Duration> {
    let (whole, fraction) = word.trim_start_matches('+').split_once('.')?;
    let nanos = format!("{fraction:0<9.9}")
        .parse()
        .ok()
        .filter(|_| !fraction.is_empty() && fraction.bytes().all(|digit| digit.is_ascii_digit()))?;
    Some(Duration::new(whole.parse::<u32>().ok()?.into(), nanos))
}

/// `12:00:01`, `12:00:01,250`, `12:00:01:250`, or behind the T of a date.
fn time_of_day(word: &str) -> Option<Duration> {
    let word = word.split_once('t').filter(|(date, _)| is_date(date)).map_or(word, |(_, time)| time);
    let word = word.split(['z', '+', '-', '>', '<']).next()?;
    let (hours, minutes, second, fraction) = match word.split([':', '.', ',']).collect::<Vec<_>>()[..] {
        _ if word.matches(':').count() < 2 => return None,
        [hours, minutes, second] => (hours, minutes, second, "0"),
        [hours, minutes, second, fraction] if word.matches(':').count() == 2 || fraction.len() == 3 => {
            (hours, minutes, second, fraction)
        }
        _ => return None,
    };
    let part = |text: &str, below: u32| text.parse::<u32>().ok().filter(|number| *number < below);
    seconds(&format!("{}.{fraction}", part(hours, 24)? * 3600 + part(minutes, 60)? * 60 + part(second, 61)?))
}

fn by_half_days(time: Duration, half: &str) -> Duration {
    let noon = Duration::from_secs(12 * 3600);
    match half {
        "pm" if time < noon => time + noon,
        "am" if time >= noon => time - noon,
        _ => time,
    }
}

/// Three numbers. With dashes, one has to be a year of four digits, because bytes are written so too.
fn is_date(word: &str) -> bool {
    ['-', '.', '/'].into_iter().any(|sign| {
        let parts: Vec<&str> = word.split(sign).collect();
        let are_numbers = parts.len() == 3
            && parts.iter().all(|part| (1..=4).contains(&part.len()) && part.parse::<u16>().is_ok());
        are_numbers && (sign != '-' || parts.iter().filter(|part| part.len() == 4).count() == 1)
    })
}

/// `b'\x01\x0309.!'`, with its bytes in hex.
fn python_bytes(text: &str) -> Option<String> {
    let at = text
        .find("b'")
        .or_else(|| text.find("b\""))
        .filter(|at| !text[..*at].ends_with(char::is_alphanumeric))?;
    let (mut rest, mut bytes) = (text[at + 1..].bytes(), Vec::new());
    let quote = rest.next()?;
    loop {
        bytes.push(match rest.next()? {
            byte if byte == quote => return Some(format!("{} {}", &text[..at], protocols::hex(&bytes))),
            b'\\' => match rest.next()? {
                b'x' => pairs(str::from_utf8(&[rest.next()?, rest.next()?]).ok()?)?[0],
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                other => other,
            },
            byte => byte,
        });
    }
}
