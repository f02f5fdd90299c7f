//! A key with placeholders.

pub(crate) struct Pattern {
    pub(crate) key: String,
    head: String,
    /// Each placeholder's name, and the words behind it.
    rest: Vec<(String, String)>,
}

impl Pattern {
    pub(crate) fn of(key: &str) -> Option<Self> {
        let mut parts = key.split("%{");
        let head = parts.next()?.to_owned();
        let rest = parts
            .map(|part| part.split_once('}').map(|(name, words)| (name.to_owned(), words.to_owned())))
            .collect::<Option<Vec<_>>>()?;
        (!rest.is_empty()).then(|| Self { key: key.to_owned(), head, rest })
    }

    pub(crate) fn exactness(&self) -> usize {
        self.head.len() + self.rest.iter().map(|(_, words)| words.len()).sum::<usize>()
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        self.rest.iter().map(|(name, _)| &**name).collect()
    }

    /// Each but the last is as short as it can be.
    pub(crate) fn values_in<'a>(&self, text: &'a str) -> Option<Vec<&'a str>> {
        let ((_, tail), between) = self.rest.split_last()?;
        let mut text = text.strip_prefix(&*self.head)?.strip_suffix(&**tail)?;
        let mut values = Vec::new();
        for (_, words) in between {
            let (value, after) = text.split_once(&**words)?;
            values.push(value);
            text = after;
        }
        values.push(text);
        Some(values)
    }
}
