//! The page's texts in other languages. A text's key is its English, as with gettext.
//!
//! The other crates give their messages in English, with the values already in them. So a key with placeholders,
//! such as `Line %{0} of %{1}`, is also a pattern that such a message is matched against.

mod pattern;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};

use rust_i18n::{Backend, SimpleBackend};

use self::pattern::Pattern;

/// Each with its own name.
pub const LANGUAGES: [(&str, &str); 2] = [("en", "English"), ("de", "Deutsch")];
/// A message may be several, joined by these.
const JOINTS: [&str; 5] = [". ", ": ", "; ", " · ", ", "];
const MOST_REMEMBERED: usize = 5000;
const DEEPEST: usize = 4;
/// A longer text is a user's, or a file's.
const LONGEST: usize = 600;

type Translate = fn(language: &str, text: &str) -> String;

#[derive(Default)]
struct Catalogue {
    texts: SimpleBackend,
    /// By language, the most exact first.
    patterns: BTreeMap<String, Vec<Pattern>>,
    remembered: HashMap<String, String>,
}

thread_local! {
    static CATALOGUE: RefCell<Catalogue> = RefCell::default();
    /// Only [`load`] sets it, so a page in English need not download the code that translates.
    static TRANSLATE: Cell<Option<Translate>> = const { Cell::new(None) };
}

/// Adds a JSON object of English texts and their translations.
pub fn load(language: &str, json: &str) -> Result<(), serde_json::Error> {
    let texts: BTreeMap<String, String> = serde_json::from_str(json)?;
    CATALOGUE.with_borrow_mut(|catalogue| {
        let patterns = catalogue.patterns.entry(language.to_owned()).or_default();
        patterns.extend(texts.keys().filter_map(|key| Pattern::of(key)));
        patterns.sort_by_key(|pattern| std::cmp::Reverse(pattern.exactness()));
        catalogue.texts.add_translations(
            language.to_owned().into(),
            texts.into_iter().map(|(key, text)| (key.into(), text.into())).collect(),
        );
    });
    TRANSLATE.set(Some(translate));
    Ok(())
}

pub fn is_loaded(language: &str) -> bool {
    CATALOGUE.with_borrow(|catalogue| catalogue.patterns.contains_key(language))
}

pub fn choose(language: &str) {
    rust_i18n::set_locale(language);
    CATALOGUE.with_borrow_mut(|catalogue| catalogue.remembered.clear());
}

pub fn chosen() -> &'static str {
    LANGUAGES
        .into_iter()
        .map(|(code, _)| code)
        .find(|code| **code == *rust_i18n::locale())
        .unwrap_or(LANGUAGES[0].0)
}

/// The text in the chosen language, or as it is.
pub fn t(text: impl AsRef<str>) -> String {
    let (text, language) = (text.as_ref(), chosen());
    let translate = TRANSLATE.get().filter(|_| language != LANGUAGES[0].0);
    translate.map_or_else(|| text.to_owned(), |translate| translate(language, text))
}

fn translate(language: &str, text: &str) -> String {
    CATALOGUE.with_borrow_mut(|catalogue| {
        if let Some(known) = catalogue.remembered.get(text) {
            return known.clone();
        }
        if catalogue.remembered.len() == MOST_REMEMBERED {
            catalogue.remembered.clear();
        }
        let translated = catalogue.translate(language, text, 0).unwrap_or_else(|| text.to_owned());
        catalogue.remembered.insert(text.to_owned(), translated.clone());
        translated
    })
}

/// Whether the catalogue has the whole of this text, and not only a part between its joints.
pub fn has(language: &str, text: &str) -> bool {
    CATALOGUE.with_borrow(|catalogue| catalogue.as_sentence(language, text, 0).is_some())
}

fn with_first<I: Iterator<Item = char>>(text: &str, case: fn(char) -> I) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(case).chain(letters).collect()
}

impl Catalogue {
    fn translate(&self, language: &str, text: &str, depth: usize) -> Option<String> {
        if depth > DEEPEST || text.len() > LONGEST || !text.contains(char::is_alphabetic) {
            return None;
        }
        self.as_sentence(language, text, depth).or_else(|| {
            let joint = JOINTS.into_iter().find(|joint| text.contains(joint))?;
            let parts = text
                .split(joint)
                .map(|part| self.translate(language, part, depth + 1).unwrap_or_else(|| part.to_owned()));
            Some(parts.collect::<Vec<_>>().join(joint)).filter(|joined| joined != text)
        })
    }

    /// A reason may have been given a capital and a full stop, or have lost the stop at a joint.
    fn as_sentence(&self, language: &str, text: &str, depth: usize) -> Option<String> {
        let (core, stop) = text.strip_suffix('.').map_or((text, ""), |core| (core, "."));
        let lowered = with_first(core, char::to_lowercase);
        let look_up = |exact: bool| {
            let find = |text: &str| {
                if exact {
                    self.texts.translate(language, text).map(String::from)
                } else {
                    self.by_pattern(language, text, depth)
                }
            };
            find(core)
                .map(|found| found + stop)
                .or_else(|| {
                    find(&format!("{core}.")).map(|found| found.trim_end_matches('.').to_owned() + stop)
                })
                .or_else(|| find(&lowered).map(|found| with_first(&found, char::to_uppercase) + stop))
        };
        look_up(true).or_else(|| look_up(false))
    }

    fn by_pattern(&self, language: &str, text: &str, depth: usize) -> Option<String> {
        let (pattern, values) = self
            .patterns
            .get(language)?
            .iter()
            .find_map(|pattern| Some((pattern, pattern.values_in(text)?)))?;
        let values: Vec<String> = values
            .into_iter()
            .map(|value| self.translate(language, value, depth + 1).unwrap_or_else(|| value.to_owned()))
            .collect();
        Some(rust_i18n::replace_patterns(
            &self.texts.translate(language, &pattern.key)?,
            &pattern.names(),
            &values,
        ))
    }
}
