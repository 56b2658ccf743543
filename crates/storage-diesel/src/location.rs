//! Where a database is.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::OpenError;

/// A SQLite file or a PostgreSQL database. It prints without its password.
#[derive(Clone, PartialEq, Eq)]
pub struct Location(pub(crate) Place);

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Place {
    /// Absolute, so that SQLite cannot take it for a `file:` URI.
    Sqlite(PathBuf),
    Postgres(String),
}

impl Location {
    /// The SQLite file at `path`.
    pub fn sqlite(path: impl Into<PathBuf>) -> Result<Self, OpenError> {
        Ok(Self(Place::Sqlite(std::path::absolute(path.into())?)))
    }

    /// The folder that a SQLite file is in.
    pub fn folder(&self) -> Option<&std::path::Path> {
        match &self.0 {
            Place::Sqlite(path) => path.parent(),
            Place::Postgres(_) => None,
        }
    }

    /// libpq quotes URLs that it cannot read.
    pub(crate) fn hide_password_in(&self, error: OpenError) -> OpenError {
        match error {
            OpenError::Unreachable(text) => OpenError::Unreachable(self.without_password(&text)),
            other => other,
        }
    }

    fn without_password(&self, message: &str) -> String {
        let Place::Postgres(url) = &self.0 else {
            return message.to_owned();
        };

        let in_authority = url
            .rsplit_once('@')
            .and_then(|(start, _)| start.splitn(3, ':').nth(2));
        let in_query = url
            .split_once("password=")
            .and_then(|(_, end)| end.split('&').next());

        let mut text = message.replace(url, &self.to_string());
        for password in [in_authority, in_query].into_iter().flatten() {
            for piece in password.split(['@', '/', '?']) {
                if piece.len() > 2 {
                    text = text.replace(piece, "***");
                }
            }
        }
        text
    }
}

impl FromStr for Location {
    type Err = OpenError;

    fn from_str(text: &str) -> Result<Self, OpenError> {
        let unsupported = |what: &str| Err(OpenError::UnsupportedLocation(what.to_owned()));
        if text.starts_with("postgres://") || text.starts_with("postgresql://") {
            return Ok(Self(Place::Postgres(without_line_break(text).to_owned())));
        }

        let path = text.strip_prefix("sqlite://").unwrap_or(text);
        match path.split_once(':') {
            _ if path.is_empty() => unsupported("an empty text"),
            _ if path == ":memory:" => unsupported("an in-memory database"),
            _ if path.contains("host=") || path.contains("dbname=") => {
                unsupported("a list of keywords")
            }
            Some((scheme, _)) if is_scheme(scheme) => unsupported(&format!("a `{scheme}:` URL")),
            _ if path.contains("://") => unsupported("a URL with quotes or spaces around it"),
            _ => sqlite_as_meant(path, path != text),
        }
    }
}

/// Secrets that are kept in files often end in one.
fn without_line_break(text: &str) -> &str {
    text.trim_end_matches(['\r', '\n'])
}

/// Makes no new file under a name that looks like a mistake. One that exists holds someone's data.
fn sqlite_as_meant(path: &str, is_url: bool) -> Result<Location, OpenError> {
    let trimmed = without_line_break(path);
    for name in [path, trimmed] {
        if !Path::new(name).exists() {
            continue;
        }

        if let Some(mistake) = mistake_in(name, false) {
            tracing::warn!(
                name,
                "using the file of exactly this name, which is {mistake}"
            );
        }
        return Location::sqlite(name);
    }

    match mistake_in(trimmed, is_url) {
        Some(mistake) => Err(OpenError::UnsupportedLocation(mistake.to_owned())),
        None => Location::sqlite(trimmed),
    }
}

fn mistake_in(path: &str, is_url: bool) -> Option<&'static str> {
    let is_wrapper = |c: char| c.is_whitespace() || c == '"' || c == '\'';

    if path.is_empty() {
        Some("an empty text")
    } else if path.contains(char::is_control) {
        Some("a path with a line break or another control character")
    } else if path.starts_with(is_wrapper) || path.ends_with(is_wrapper) {
        Some("a path with quotes or spaces around it")
    } else if path.contains('?') {
        Some("a path with options after `?`")
    } else if path.starts_with(['$', '~']) || path.starts_with("KEYSTILE_") || path.contains(" #") {
        Some("a path with a variable, `~` or a comment that no shell has replaced")
    } else if is_url && path.contains('%') {
        Some("a path with `%` escapes")
    } else {
        None
    }
}

/// A single letter is a Windows drive.
fn is_scheme(text: &str) -> bool {
    text.len() > 1
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "+-".contains(c))
}

/// All of `text`, if `end` is not in it.
fn before<'a>(text: &'a str, end: &str) -> &'a str {
    text.split(end).next().unwrap_or_default()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Place::Sqlite(path) => path.display().fmt(f),
            Place::Postgres(url) => {
                let url = before(url, "password=");
                let (scheme, rest) = url.split_once("://").unwrap_or_default();

                match rest.rsplit_once('@') {
                    Some((user, host)) => {
                        write!(f, "{scheme}://{}@{}", before(user, ":"), before(host, "?"))
                    }
                    None => write!(f, "{scheme}://{}", before(rest, "?")),
                }
            }
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Location({self})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each URL, and how it is shown. Every password is made of `hunter` and `second`.
    const WITH_PASSWORDS: [(&str, &str); 3] = [
        (
            "postgres://ada:hunter.second@db:5432/keys",
            "postgres://ada@db:5432/keys",
        ),
        (
            "postgresql://ada:hunter@second/?@db/keys?sslmode=disable",
            "postgresql://ada@db/keys",
        ),
        (
            "postgres://db/keys?user=ada&password=hunter@second",
            "postgres://db/keys",
        ),
    ];

    #[test]
    fn a_url_is_shown_without_its_password() {
        for (url, shown) in WITH_PASSWORDS {
            assert_eq!(url.parse::<Location>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn a_message_that_quotes_a_url_or_part_of_it_loses_the_password() {
        for (url, _) in WITH_PASSWORDS {
            let from_password = &url[url.find("hunter").unwrap()..];
            let message = format!("bad URL \"{url}\", near \"{from_password}\"");

            let shown = url.parse::<Location>().unwrap().without_password(&message);

            assert!(!shown.contains("hunter"), "{shown}");
            assert!(!shown.contains("second"), "{shown}");
        }
    }

    #[test]
    fn other_schemes_are_refused_without_being_quoted() {
        for text in [
            "mysql://ada:hunter2@db",
            "file:keys.db",
            " postgres://ada:hunter2@db",
            ":memory:",
            "",
            "host=db password=hunter2",
        ] {
            let message = text.parse::<Location>().unwrap_err().to_string();

            assert!(message.starts_with("must be a SQLite path"));
            assert!(!message.contains("hunter2"));
        }
    }
}
