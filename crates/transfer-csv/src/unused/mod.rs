//! Whether a column that is not used may hold a state, an end date or a limit.
//!
//! Dropping such a column would bring dead keys to life, so it stops the import. No list of headings
//! is ever complete, which is why a column is judged by its values too.

mod heading;
mod value;

use self::heading::Heading;
use self::value::Value;
pub(crate) use self::value::mentions_dead_key;
use crate::columns::{EXPIRY, Field, SEAT_LIMIT, is_same};
use crate::dialect::{GUMROAD, KEYSTILE};
use crate::layout::Layout;
use crate::limits::excerpt;
use crate::values::is_nothing;

/// What is known of an unused column, from the rows so far.
pub(crate) struct Unused {
    pub(crate) column: usize,
    heading: Heading,
    /// Whether buyers filled it in, so that it says little about their keys.
    is_answer: bool,
    has_limit_column: bool,
    has_expiry_column: bool,

    filled: u64,
    states: u64,
    first: Option<(Value, String)>,
    /// The first value that may stop or limit a key.
    telling: Option<(Value, String)>,
    /// Whether each value so far is one more than the last.
    next_row_number: Option<u64>,
    is_only_ones: bool,
}

pub(crate) enum Verdict {
    Harmless,
    /// The import goes on, with this warning.
    Doubtful(String),
    /// The import stops, with this message.
    Unclear(String),
}

impl Unused {
    /// Gives nothing for a column that needs no look at its values.
    pub(crate) fn watch(layout: &Layout, column: usize) -> Option<Self> {
        let text = &layout.headings[column];
        let is_known = layout
            .dialect
            .harmless
            .iter()
            .any(|name| is_same(name, text));
        if is_known || layout.left_out.contains(&column) {
            return None;
        }

        let has_limit_column = layout.column(SEAT_LIMIT).is_some();
        let is_whole_gumroad = layout.dialect.is(&GUMROAD)
            && layout
                .column(Field::FullyRefunded)
                .or(layout.column(Field::DisputeWon))
                .is_some();

        let heading = match layout.field_in(column) {
            None | Some(Field::Activations) => Heading::of(text, has_limit_column),
            Some(_) if layout.dialect.is(&KEYSTILE) || layout.is_chosen(column) => return None,
            Some(_) => Heading::Notes,
        };

        Some(Self {
            column,
            heading,
            is_answer: is_whole_gumroad,
            has_limit_column,
            has_expiry_column: layout.column(EXPIRY).is_some(),
            filled: 0,
            states: 0,
            first: None,
            telling: None,
            next_row_number: None,
            is_only_ones: true,
        })
    }

    pub(crate) fn note(&mut self, text: &str) {
        if is_nothing(text) {
            return;
        }

        let number = text.parse::<u64>().ok();
        let goes_on = if self.filled == 0 {
            number <= Some(1)
        } else {
            number == self.next_row_number
        };
        self.next_row_number = number
            .filter(|_| goes_on)
            .map(|number| number.saturating_add(1));
        self.is_only_ones &= number == Some(1);
        self.filled += 1;

        let value = match self.heading {
            Heading::Notes => Value::of_words(text),
            Heading::Harmless => Value::of_phrase(text),
            _ => Value::of(text),
        };
        self.states += u64::from(matches!(value, Value::DeadState | Value::LiveState));
        self.first.get_or_insert_with(|| (value, excerpt(text)));

        let is_worse = self.telling.as_ref().is_none_or(|(seen, _)| value < *seen);
        if is_worse && self.is_telling(value, text) {
            self.telling = Some((value, excerpt(text)));
        }
    }

    pub(crate) fn has_values(&self) -> bool {
        self.filled > 0
    }

    /// The value that makes the column suspect.
    pub(crate) fn telling_value(&self) -> Option<&String> {
        self.telling.as_ref().map(|(_, text)| text)
    }

    fn is_telling(&self, value: Value, text: &str) -> bool {
        match (self.heading, value) {
            (_, Value::DeadState) | (Heading::Harmless, Value::Span | Value::Seats) => true,
            (Heading::Harmless, _) => false,
            (_, Value::DeadInWords) => true,
            (Heading::Notes, _) => false,

            (_, Value::Span) => !self.has_expiry_column || self.heading != Heading::Edition,
            (_, Value::Seats) => !self.has_limit_column || self.heading != Heading::Edition,
            (Heading::Edition, _) => false,

            // A place has a name that starts with a capital, or a code such as NO, OK or 03.
            (Heading::StateOrPlace, _) if text.len() == 2 && !text.contains(char::is_lowercase) => {
                false
            }
            (Heading::StateOrPlace, Value::Text) => {
                text.starts_with(char::is_lowercase) && text.len() > 3
            }
            (Heading::StateOrPlace, _) => true,
            (_, Value::Text | Value::LiveState) => false,
            _ => true,
        }
    }

    /// `rows` is how many there were, with or without a value here.
    pub(crate) fn verdict(&self, layout: &Layout, rows: u64) -> Verdict {
        let evidence = match self.heading {
            Heading::Risky(_) => self.telling.as_ref().or(self.first.as_ref()),
            _ => self.telling.as_ref(),
        };
        let Some((value, example)) = evidence else {
            return Verdict::Harmless;
        };
        if self.is_row_numbers(layout) || (self.heading == Heading::Quantity && self.is_only_ones) {
            return Verdict::Harmless;
        }

        // Such as "paid", in every row.
        if *value == Value::LiveState && self.states == rows {
            return Verdict::Harmless;
        }

        let name = layout.heading(self.column);
        if !self.stops_import(*value) {
            return Verdict::Doubtful(format!(
                "the column \"{name}\" sets no state or term, though it has `{example}`"
            ));
        }

        let (what, fields) = self.suggestion(*value);
        let flags: Vec<_> = fields
            .iter()
            .map(|field| layout.flag(self.column, field.name()))
            .collect();
        Verdict::Unclear(format!(
            "the column \"{name}\" may hold {what}, such as `{example}`: read it with {}, or leave it out with {}",
            flags.join(" or "),
            layout.flag(self.column, ""),
        ))
    }

    fn is_row_numbers(&self, layout: &Layout) -> bool {
        let is_enough = self.filled >= 5 || layout.headings[self.column].is_empty();
        self.heading == Heading::Unknown
            && self.next_row_number.is_some()
            && is_enough
            && self.filled > 1
    }

    fn stops_import(&self, value: Value) -> bool {
        if self.heading == Heading::Notes {
            return self.states == self.filled;
        }
        if self.is_answer {
            let is_end_date = value == Value::Date && matches!(self.heading, Heading::Risky(_));
            return value == Value::DeadState || is_end_date;
        }
        true
    }

    /// What the column may hold, and the fields that it may be.
    fn suggestion(&self, value: Value) -> (&'static str, Vec<Field>) {
        let by_heading = match self.heading {
            Heading::Risky(field) => Some(field),
            _ => None,
        };

        let fields = match (value, by_heading) {
            (Value::DeadState | Value::LiveState | Value::DeadInWords, _) => vec![Field::Status],
            (Value::Date, Some(field @ (Field::Disabled | Field::Revoked))) => vec![field],
            (Value::Date, Some(_)) => vec![EXPIRY],
            (Value::Date, None) => vec![EXPIRY, Field::CreatedAt, Field::Disabled],
            // The refund may be of a part, and revoking is final.
            (Value::Number | Value::Text, Some(Field::Revoked)) => {
                vec![Field::Disabled, Field::Revoked]
            }
            (Value::Text, Some(Field::Disabled)) => vec![Field::Disabled, Field::Status],
            (Value::YesOrNo, Some(EXPIRY)) => vec![Field::Disabled, Field::Enabled],
            (Value::Number | Value::Span, Some(EXPIRY)) | (Value::Span, None) => {
                vec![Field::ValidDays]
            }
            (Value::Text, Some(Field::Enabled)) => {
                vec![Field::Status]
            }
            (_, Some(field)) => vec![field],
            (Value::Number | Value::Seats, None) => vec![SEAT_LIMIT],
            (Value::ZeroOrOne, None) => vec![SEAT_LIMIT, Field::Enabled, Field::Disabled],
            (Value::YesOrNo, None) => vec![Field::Enabled, Field::Disabled],
            (Value::Text | Value::Error, None) => vec![Field::Status],
        };

        let what = match fields[..] {
            [EXPIRY | Field::ValidDays, ..] => "an end date",
            [Field::Term(_)] => "a limit",
            [Field::Term(_), ..] => "a limit or a state",
            _ => "a state",
        };
        (what, fields)
    }
}
