//! What was typed into a form, and what was wrong with it.

use std::collections::BTreeMap;
use std::pin::Pin;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use domain::access::User;
use domain::time::{self, Time};
use domain::{Invalid, Rejection, Secret};

use crate::error::ApiError;
use crate::extract::{ADMIN_LIMIT, PUBLIC_LIMIT, read_body};

/// A refused form is sent back with its values. This is longer than any public field allows, so a
/// value that was cut is still refused.
const LONGEST_STRANGERS_VALUE: usize = 2500;

/// The field of the sign-in form that holds a whole other form. It is never cut.
pub(super) const KEPT: &str = "kept";

/// Words of the API's messages, and what a page says in their place.
const PLAIN_WORDS: [(&str, &str); 5] = [
    ("has keys_enabled off", "comes with no keys"),
    (
        "or expires_at must be given, but not both",
        "give the days or the date, but not both",
    ),
    ("stripe_payment_link", "payment link"),
    ("subscription_id", "subscription id"),
    ("payment_id", "payment id"),
];

fn in_plain_words(message: String) -> String {
    PLAIN_WORDS.iter().fold(message, |message, (words, plain)| {
        message.replace(words, plain)
    })
}

/// A form's values: from the body of a POST, or else from the query.
#[derive(Debug, Clone, Default)]
pub struct Form {
    values: BTreeMap<String, String>,
    pub(super) problem: Option<Problem>,
}

#[derive(Debug, Clone)]
pub(super) struct Problem {
    /// Empty if no one field is at fault.
    pub(super) field: &'static str,
    pub(super) message: String,
    status: StatusCode,
    /// Set when the field is rendered.
    pub(super) label: Arc<OnceLock<String>>,
}

impl FromRequest for Form {
    type Error = ApiError;
    type Future = Pin<Box<dyn Future<Output = Result<Self, ApiError>>>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let query = if request.method().is_safe() {
            Some(request.query_string().as_bytes().to_vec())
        } else {
            None
        };

        let is_signed_in = request.extensions().contains::<User>();
        let limit = if is_signed_in {
            ADMIN_LIMIT
        } else {
            PUBLIC_LIMIT
        };
        let body = read_body(request, payload, limit);

        Box::pin(async move {
            let encoded = match query {
                Some(query) => query,
                None => body.await?,
            };

            let mut values = BTreeMap::new();
            for (name, value) in form_urlencoded::parse(&encoded) {
                // Browsers send every line break as CRLF.
                let mut value = value.replace("\r\n", "\n");
                if !is_signed_in && name != KEPT {
                    value = value.chars().take(LONGEST_STRANGERS_VALUE).collect();
                }
                values.insert(name.into_owned(), value);
            }

            Ok(Self {
                values,
                problem: None,
            })
        })
    }
}

impl Form {
    pub(super) fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.values.insert(name.to_owned(), value.to_string());
        self
    }

    pub(super) fn with_some(self, name: &str, value: Option<impl ToString>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self.with(name, ""),
        }
    }

    pub(super) fn with_flag(self, name: &str, is_on: bool) -> Self {
        self.with_some(name, is_on.then_some("on"))
    }

    /// Remembers each value as it was first shown. See [`Self::changed`].
    pub(super) fn remembered(mut self) -> Self {
        let earlier: Vec<_> = self
            .values
            .iter()
            .map(|(name, value)| (format!("was_{name}"), value.clone()))
            .collect();
        self.values.extend(earlier);
        self
    }

    pub(super) fn remembered_values(&self) -> impl Iterator<Item = (&String, &String)> {
        self.values
            .iter()
            .filter(|(name, _)| name.starts_with("was_"))
    }

    /// Whether the user edited a field. One that they left alone must not undo what has happened
    /// since the form was shown, such as a renewal.
    pub(super) fn changed(&self, name: &str) -> bool {
        self.values
            .get(&format!("was_{name}"))
            .is_none_or(|was| was != self.raw(name))
    }

    /// Sets `target` to a field's text, if the user edited that.
    pub(super) fn take_text(&self, name: &str, target: &mut Option<String>) {
        if self.changed(name) {
            *target = self.text(name);
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    pub(super) fn raw(&self, name: &str) -> &str {
        self.values.get(name).map_or("", String::as_str)
    }

    pub(super) fn secret(&self, name: &str) -> Secret {
        self.raw(name).to_owned().into()
    }

    /// A field's trimmed text, unless it is blank.
    pub fn text(&self, name: &str) -> Option<String> {
        let text = self.raw(name).trim();
        if text.is_empty() {
            None
        } else {
            Some(text.to_owned())
        }
    }

    /// Whether a box is ticked.
    pub fn flag(&self, name: &str) -> bool {
        !self.raw(name).is_empty()
    }

    pub(super) fn lines(&self, name: &str) -> Option<Vec<String>> {
        let text = self.text(name)?;
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        Some(lines.map(str::to_owned).collect())
    }

    /// A field's whole number, unless it is blank.
    pub fn number<N: FromStr>(&self, name: &'static str) -> Result<Option<N>, Invalid> {
        let Some(text) = self.text(name) else {
            return Ok(None);
        };

        match text.parse() {
            Ok(number) => Ok(Some(number)),
            Err(_) => Err(Invalid::new(name, "must be a whole number, 0 or more")),
        }
    }

    /// What was chosen from a list, such as an id, if anything.
    pub fn choice<T: FromStr>(&self, name: &'static str) -> Result<Option<T>, Invalid> {
        let Some(text) = self.text(name) else {
            return Ok(None);
        };

        match text.parse() {
            Ok(choice) => Ok(Some(choice)),
            Err(_) => Err(Invalid::new(name, "must be one of the choices")),
        }
    }

    pub(super) fn required_choice<T: FromStr>(&self, name: &'static str) -> Result<T, Invalid> {
        self.choice(name)?
            .ok_or(Invalid::new(name, "must be chosen"))
    }

    pub(super) fn end(&self, name: &'static str) -> Result<Option<Time>, Invalid> {
        match self.text(name) {
            Some(text) => time::parse_end(name, &text).map(Some),
            None => Ok(None),
        }
    }

    /// The form with a problem that is about all of it.
    pub(super) fn failed(self, status: StatusCode, message: impl ToString) -> Self {
        Self {
            problem: Some(Problem {
                field: "",
                message: in_plain_words(message.to_string()),
                status,
                label: Arc::default(),
            }),
            ..self
        }
    }

    /// The form with its flaw marked. A rejection that no retyping can mend is an error instead.
    pub(super) fn refused(self, rejection: impl Into<Rejection>) -> Result<Self, ApiError> {
        match rejection.into() {
            Rejection::Invalid(Invalid { field, problem }) => {
                let problem = Problem {
                    field,
                    message: in_plain_words(problem),
                    label: Arc::default(),
                    status: StatusCode::UNPROCESSABLE_ENTITY,
                };
                Ok(Self {
                    problem: Some(problem),
                    ..self
                })
            }
            Rejection::Conflict(reason) => Ok(self.failed(StatusCode::CONFLICT, reason)),
            other => Err(other.into()),
        }
    }

    pub(super) fn is_refused_for_other_than(&self, field: &str) -> bool {
        self.problem
            .as_ref()
            .is_some_and(|problem| problem.field != field)
    }

    pub(super) fn status(&self) -> StatusCode {
        self.problem
            .as_ref()
            .map_or(StatusCode::OK, |problem| problem.status)
    }
}
