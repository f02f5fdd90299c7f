//! A line, cut into words and quoted texts.

use std::iter::Peekable;
use std::str::Chars;

/// Word processors and mail programs put in the curly ones.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// In lower case.
    Word(String),
    Quoted {
        /// `\xNN` has become the character with that number.
        text: String,
        /// The first character that was written as itself but is no ASCII, so that its byte is not clear.
        foreign: Option<char>,
    },
}

impl Token {
    pub(super) fn text(&self) -> &str {
        match self {
            Self::Word(text) | Self::Quoted { text, .. } => text,
        }
    }

    pub(super) fn is(&self, word: &str) -> bool {
        matches!(self, Self::Word(text) if text == word)
    }
}

/// Pasted text carries zero-width characters.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}')
}

pub(super) fn split(line: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    let mut rest = line.chars().peekable();
    while let Some(first) = rest.next_if(|c| *c != '#') {
        if QUOTES.contains(&first) {
            tokens.push(quoted(&mut rest)?);
        } else if !is_blank(first) {
            let more =
                std::iter::from_fn(|| rest.next_if(|&c| !is_blank(c) && c != '#' && !QUOTES.contains(&c)));
            tokens
                .push(Token::Word(std::iter::once(first).chain(more).flat_map(char::to_lowercase).collect()));
        }
    }
    Ok(tokens)
}

fn quoted(rest: &mut Peekable<Chars<'_>>) -> Result<Token, String> {
    let (mut text, mut foreign) = (String::new(), None);
    loop {
        text.push(match rest.next().ok_or("a quoted text has no closing quote")? {
            c if QUOTES.contains(&c) => return Ok(Token::Quoted { text, foreign }),
            '\\' => escaped(rest).ok_or(r#"after \ a text takes r, n, t, xNN, \ or ""#)?,
            // Editors turn runs of spaces into no-break spaces.
            '\u{A0}' => ' ',
            c => {
                foreign = foreign.or((!c.is_ascii()).then_some(c));
                c
            }
        });
    }
}

fn escaped(rest: &mut Peekable<Chars<'_>>) -> Option<char> {
    match rest.next()?.to_ascii_lowercase() {
        'r' => Some('\r'),
        'n' => Some('\n'),
        't' => Some('\t'),
        c @ ('\\' | '"') => Some(c),
        'x' => char::from_u32(rest.next()?.to_digit(16)? * 16 + rest.next()?.to_digit(16)?),
        _ => None,
    }
}
