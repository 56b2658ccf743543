//! One term of a license or an item, whichever it is.
//!
//! The API, the forms, key files and the storage go through a [`TermSet`], so none of them needs an
//! edit for a new term.

use std::ops::RangeInclusive;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::time::{self, Time};
use crate::{Invalid, check};

const MOST_NAMES: usize = 100;
const LONGEST_NAME: usize = 128;
const LONGEST_WORD: usize = 32;

/// Terms under their names in the API: [`Terms`](super::Terms) or an [`Offer`](super::Offer).
pub trait TermSet: Clone + Default {
    /// Every term, in an order that stays: a new one comes last.
    fn terms_mut(&mut self) -> Vec<Term<'_>>;

    /// The name and kind of every term.
    fn kinds() -> Vec<(&'static str, TermKind)> {
        Self::default()
            .terms_mut()
            .iter()
            .map(|term| (term.name, term.kind()))
            .collect()
    }

    /// The name and value of every term.
    fn values(&self) -> Vec<(&'static str, Value)> {
        self.clone()
            .terms_mut()
            .iter()
            .map(|term| (term.name, term.get()))
            .collect()
    }

    /// Sets the term with this name.
    fn set(&mut self, name: &str, value: Value) -> Result<(), Invalid> {
        for mut term in self.terms_mut() {
            if term.name == name {
                return term.set(value);
            }
        }

        Err(Invalid::new("terms", format!("do not include `{name}`")))
    }
}

/// What a term's value looks like in JSON. `null` unsets any of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermKind {
    /// A whole number of 32 bits.
    Count,
    /// A whole number of 64 bits.
    Amount,
    /// As `Amount`, but 0 when it is unset.
    Tally,
    /// A time, or a date to mean through that day.
    End,
    /// A list of names.
    Names,
    /// True or false.
    Flag,
    /// Letters and digits, with dashes between them.
    Word,
}

/// One term, to be read or set.
pub struct Term<'a> {
    name: &'static str,
    field: Field<'a>,
}

/// Where a term is kept, with the values that it may have.
pub(super) enum Field<'a> {
    Count(&'a mut Option<u32>, RangeInclusive<u32>),
    Amount(&'a mut Option<u64>, RangeInclusive<u64>),
    Tally(&'a mut u64, RangeInclusive<u64>),
    End(&'a mut Option<Time>),
    Names(&'a mut Option<Vec<String>>),
    Flag(&'a mut bool),
    Word(&'a mut Option<String>),
}

impl<'a> Term<'a> {
    pub(super) fn new(name: &'static str, field: Field<'a>) -> Self {
        Self { name, field }
    }

    /// Its name in the API.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What its value looks like.
    pub fn kind(&self) -> TermKind {
        match self.field {
            Field::Count(..) => TermKind::Count,
            Field::Amount(..) => TermKind::Amount,
            Field::Tally(..) => TermKind::Tally,
            Field::End(_) => TermKind::End,
            Field::Names(_) => TermKind::Names,
            Field::Flag(_) => TermKind::Flag,
            Field::Word(_) => TermKind::Word,
        }
    }

    /// Its value.
    pub fn get(&self) -> Value {
        match &self.field {
            Field::Count(count, _) => json!(count),
            Field::Amount(amount, _) => json!(amount),
            Field::Tally(tally, _) => json!(tally),
            Field::End(end) => json!(end.map(time::format)),
            Field::Names(names) => json!(names),
            Field::Flag(flag) => json!(flag),
            Field::Word(word) => json!(word),
        }
    }

    /// Whether it is there at all: not absent, false or an empty list.
    pub(super) fn is_set(&self) -> bool {
        match &self.field {
            Field::Count(count, _) => count.is_some(),
            Field::Amount(amount, _) => amount.is_some(),
            Field::Tally(..) => true,
            Field::End(end) => end.is_some(),
            Field::Names(names) => names.as_ref().is_some_and(|names| !names.is_empty()),
            Field::Flag(flag) => **flag,
            Field::Word(word) => word.is_some(),
        }
    }

    /// Takes any value of its kind. The use case that stores it checks its range.
    pub fn set(&mut self, value: Value) -> Result<(), Invalid> {
        let name = self.name;
        let number = "a whole number, 0 or more and not too large";

        match &mut self.field {
            Field::Count(count, _) => **count = read(name, value, number)?,
            Field::Amount(amount, _) => **amount = read(name, value, number)?,
            Field::Tally(tally, _) => **tally = read(name, value, number)?.unwrap_or(0),
            Field::End(end) => {
                let text = read::<String>(name, value, "a date or a time, as text")?;
                **end = match text {
                    Some(text) => Some(time::parse_end(name, &text)?),
                    None => None,
                }
            }
            Field::Names(names) => **names = read(name, value, "a list of names")?,
            Field::Flag(flag) => **flag = read(name, value, "true or false")?.unwrap_or(false),
            Field::Word(word) => **word = read(name, value, "text")?,
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Invalid> {
        match &self.field {
            Field::Count(count, range) => check::within(self.name, **count, range.clone()),
            Field::Amount(amount, range) => check::within(self.name, **amount, range.clone()),
            Field::Tally(tally, range) => check::within(self.name, **tally, range.clone()),
            Field::End(end) => time::check(self.name, **end),
            Field::Names(names) => check_names(self.name, names.as_deref().unwrap_or_default()),
            Field::Word(Some(word)) => check_word(self.name, word),
            Field::Word(None) | Field::Flag(_) => Ok(()),
        }
    }
}

fn read<T: DeserializeOwned>(
    name: &'static str,
    value: Value,
    expected: &str,
) -> Result<Option<T>, Invalid> {
    serde_json::from_value(value).map_err(|_| Invalid::new(name, format!("must be {expected}")))
}

fn check_names(field: &'static str, names: &[String]) -> Result<(), Invalid> {
    if names.len() > MOST_NAMES {
        return Err(Invalid::new(
            field,
            format!("must be at most {MOST_NAMES} names"),
        ));
    }

    for name in names {
        check::filled(field, name, LONGEST_NAME)?;
    }
    Ok(())
}

fn check_word(field: &'static str, word: &str) -> Result<(), Invalid> {
    let is_plain =
        |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_alphanumeric());
    if word.len() > LONGEST_WORD || !word.split('-').all(is_plain) {
        let problem = format!(
            "must be 1 to {LONGEST_WORD} letters from A to Z and digits, with dashes only between them"
        );
        return Err(Invalid::new(field, problem));
    }
    Ok(())
}

pub(super) fn check_terms(set: &impl TermSet) -> Result<(), Invalid> {
    for term in set.clone().terms_mut() {
        term.check()?;
    }
    Ok(())
}

pub(super) fn changed_terms<Set: TermSet>(before: &Set, after: &Set) -> Vec<&'static str> {
    let mut changed = Vec::new();
    for ((name, old), (_, new)) in before.values().into_iter().zip(after.values()) {
        if old != new {
            changed.push(name);
        }
    }
    changed
}
