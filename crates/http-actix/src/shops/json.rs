//! Reading a notice's members, with errors that name them.

use chrono::DateTime;
use domain::time::Time;
use serde_json::Value;

/// A part of a notice, which may be absent.
pub(super) struct Member<'a> {
    value: &'a Value,
    path: String,
}

pub(super) fn parse(body: &[u8]) -> Result<Value, String> {
    serde_json::from_slice(body).map_err(|error| error.to_string())
}

impl<'a> Member<'a> {
    pub(super) fn root(value: &'a Value) -> Self {
        Self {
            value,
            path: String::new(),
        }
    }

    /// `path` is names with dots between them.
    pub(super) fn at(&self, path: &str) -> Self {
        Self {
            value: path.split('.').fold(self.value, |value, name| &value[name]),
            path: format!("{}.{path}", self.path),
        }
    }

    /// This member, or `other` if it is absent.
    pub(super) fn or(self, other: Self) -> Self {
        if self.is_set() || !other.is_set() {
            self
        } else {
            other
        }
    }

    pub(super) fn entries(&self) -> Vec<Self> {
        let values = self.value.as_array().into_iter().flatten();
        let entry = |(index, value)| Self {
            value,
            path: format!("{}[{index}]", self.path),
        };
        values.enumerate().map(entry).collect()
    }

    pub(super) fn flaw(&self, problem: &str) -> String {
        format!("`{}` {problem}", self.path.trim_start_matches('.'))
    }

    /// For a word that decides about a key, and so cannot be guessed at.
    pub(super) fn unknown(&self) -> String {
        let word: String = self.word().chars().take(50).collect();
        self.flaw(&format!("is `{word}`, which this version does not know"))
    }

    pub(super) fn is_set(&self) -> bool {
        !self.value.is_null()
    }

    /// Whether it has a member with this name that says `null`, rather than none.
    pub(super) fn has_null(&self, name: &str) -> bool {
        self.value.get(name).is_some_and(Value::is_null)
    }

    pub(super) fn is(&self, expected: impl Into<Value>) -> bool {
        *self.value == expected.into()
    }

    /// Its text, or an empty one.
    pub(super) fn word(&self) -> &'a str {
        self.value.as_str().unwrap_or_default()
    }

    pub(super) fn text(&self) -> Option<String> {
        let text = self.word();
        (!text.is_empty()).then(|| text.to_owned())
    }

    pub(super) fn required_word(&self) -> Result<&'a str, String> {
        match self.word() {
            "" => Err(self.flaw("is missing, or is no text")),
            word => Ok(word),
        }
    }

    /// An id is text, a number, or the whole object that has it.
    pub(super) fn id(&self) -> Option<String> {
        match self.value {
            Value::Number(number) => Some(number.to_string()),
            Value::Object(_) => self.at("id").text(),
            _ => self.text(),
        }
    }

    pub(super) fn required_id(&self) -> Result<String, String> {
        self.id()
            .ok_or_else(|| self.flaw("is missing, or is no id"))
    }

    /// A whole number, which Paddle writes as text.
    pub(super) fn number(&self) -> Option<i64> {
        self.value.as_i64().or_else(|| self.word().parse().ok())
    }

    /// No sale is lost over its amount, so one that cannot be read is absent.
    pub(super) fn amount(&self) -> Option<u64> {
        self.number()?.try_into().ok()
    }

    pub(super) fn quantity(&self) -> Result<Option<u32>, String> {
        if !self.is_set() {
            return Ok(None);
        }

        let quantity = self.number().and_then(|number| number.try_into().ok());
        quantity
            .map(Some)
            .ok_or_else(|| self.flaw("is no quantity"))
    }

    /// Unix seconds, or RFC 3339.
    pub(super) fn time(&self) -> Result<Option<Time>, String> {
        let time = match self.value {
            Value::Null => return Ok(None),
            Value::String(text) => DateTime::parse_from_rfc3339(text)
                .ok()
                .map(|it| it.to_utc()),
            other => other
                .as_i64()
                .and_then(|seconds| Time::from_timestamp(seconds, 0)),
        };
        time.map(Some).ok_or_else(|| self.flaw("is no time"))
    }

    pub(super) fn required_time(&self) -> Result<Time, String> {
        self.time()?.ok_or_else(|| self.flaw("is missing"))
    }
}
