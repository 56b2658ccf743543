//! A key's state, from a row's status and its yes-or-no columns.

use domain::license::Status;
use domain::transfer::FileFlaw;

use crate::cells::Cells;
use crate::columns::Field;
use crate::dialect::GUMROAD;
use crate::layout::{Reason, is_safe_in_quotes};
use crate::limits::excerpt;
use crate::values::{comparable, has_digit};
use crate::{dates, values};

impl Cells<'_> {
    /// Where columns say different things, the one that stops the key counts.
    pub(crate) fn status(&self) -> Result<Status, FileFlaw> {
        let parse = |text: &str| self.meaning_of(text).ok_or_else(|| unknown_state(text));
        let stated = self.agreed(Field::Status, parse, |one, other| rank(*one) > rank(*other))?;
        let stated = stated.unwrap_or(Status::Active);

        // Gumroad's "Refunded?" is also set for a partial refund.
        let has_refund = self.is(Field::Refunded)?;
        let tells_full_refunds = self.is_filled(Field::FullyRefunded);
        let is_refunded = if tells_full_refunds {
            self.is(Field::FullyRefunded)?
        } else {
            has_refund && !self.layout.dialect.is(&GUMROAD)
        };
        let may_be_refunded = has_refund && !tells_full_refunds;

        let is_switched_off = self.is(Field::Disabled)? || !self.is_enabled()?;
        let is_disputed = self.is(Field::Disputed)? && !self.is(Field::DisputeWon)?;

        if stated == Status::Revoked || is_refunded || self.is(Field::Revoked)? {
            Ok(Status::Revoked)
        } else if is_switched_off || is_disputed || may_be_refunded {
            Ok(Status::Suspended)
        } else {
            Ok(stated)
        }
    }

    /// The seller's word for it comes first, then the product's.
    pub(crate) fn meaning_of(&self, word: &str) -> Option<Status> {
        if let Some(state) = self.chosen_for(word) {
            return Some(state);
        }

        match self.layout.dialect.word_for_unused {
            Some(unused) if word.eq_ignore_ascii_case(unused) => Some(Status::Active),
            _ => values::status(word),
        }
    }

    pub(crate) fn chosen_for(&self, word: &str) -> Option<Status> {
        let choice = self
            .statuses
            .iter()
            .find(|it| comparable(&it.value) == comparable(word))?;
        Some(choice.state)
    }

    pub(crate) fn is_stateless(&self, column: usize) -> bool {
        self.at(column).is_empty() && self.chosen_for("").is_none()
    }

    /// Whether any of a field's columns says yes.
    pub(crate) fn is(&self, field: Field) -> Result<bool, FileFlaw> {
        let mut is_so = false;
        for mapping in self.layout.mappings_of(field) {
            is_so |= self.read_at(mapping.column, |text| has_happened(text, mapping.reason))?;
        }
        Ok(is_so)
    }

    fn is_enabled(&self) -> Result<bool, FileFlaw> {
        let parse = |text: &str| match text {
            "" if self.layout.dialect.is(&GUMROAD) => Ok(true),
            // In a column of ticks it means no, and in another that nobody filled it in.
            "" => {
                Err("is empty, so it is unclear whether the key works; write yes or no".to_owned())
            }
            text => values::yes_or_no(text),
        };

        let mut is_enabled = true;
        for mapping in self.layout.mappings_of(Field::Enabled) {
            is_enabled &= self.read_at(mapping.column, parse)?;
        }
        Ok(is_enabled)
    }
}

/// A date says yes. So does an amount or an id, in a column that the seller chose.
fn has_happened(text: &str, reason: Reason) -> Result<bool, String> {
    let answer = values::yes_or_no(text);
    if answer.is_ok() || !has_digit(text) {
        return answer;
    }

    // As in 0000-00-00 and $0.00.
    if !text.contains(|c: char| ('1'..='9').contains(&c)) {
        return Ok(false);
    }
    if reason == Reason::Chosen || dates::is_date(text) {
        return Ok(true);
    }
    answer
}

/// Higher for a state that is harder to come back from.
fn rank(status: Status) -> u8 {
    match status {
        Status::Active => 0,
        Status::Revoked => 2,
        _ => 1,
    }
}

fn unknown_state(word: &str) -> String {
    let shown = excerpt(word);
    let value = if shown == word && is_safe_in_quotes(word) {
        word
    } else {
        "VALUE"
    };

    format!(
        "`{shown}` is not a known state; say what it means with --status \"{value}=STATE\" (status in the \
         API), where STATE is active, suspended, expired or revoked"
    )
}
