//! From one row's cells to a key.

use chrono::{NaiveDate, TimeDelta};
use domain::license::{LicenseKey, Status, TermKind, TermSet, Terms};
use domain::time::{self, Time, end_of, start_of};
use domain::transfer::{DateOrder, FileFlaw, KeyRecord, SeatRecord};
use serde_json::{Value, json};

use crate::columns::{Dialect, Field};
use crate::layout::Layout;
use crate::limits::excerpt;
use crate::rows::trim;
use crate::{dates, guard, seats, values};

const MANGLED: &str = "has been rounded by a spreadsheet, and its digits are lost; export the file again, \
    and either leave it unopened or open that column as text";

pub(crate) struct Cells<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) row: u64,
    pub(crate) cells: &'a [String],
}

impl Cells<'_> {
    /// A field's trimmed cell, or `None` if the file has no such column.
    pub(crate) fn get(&self, field: Field) -> Option<&str> {
        self.layout.column(field).map(|column| self.at(column))
    }

    fn at(&self, column: usize) -> &str {
        let cell = trim(self.cells.get(column).map_or("", String::as_str));

        // Excel's way to keep digits as text.
        cell.strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(cell)
    }

    pub(crate) fn flaw(&self, field: Field, cause: impl ToString) -> FileFlaw {
        let column = self
            .layout
            .column(field)
            .map(|column| self.layout.headings[column].clone());

        FileFlaw {
            row: Some(self.row),
            column,
            cause: cause.to_string(),
        }
    }

    fn read<T>(
        &self,
        field: Field,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, FileFlaw> {
        let Some(text) = self.get(field) else {
            return Ok(None);
        };

        let value = parse(text).map_err(|cause| self.flaw(field, cause))?;
        Ok(Some(value))
    }

    fn text(&self, field: Field) -> Option<String> {
        for column in self.layout.columns_of(field) {
            if let Some(cell) = self.cells.get(column)
                && let Some(exact) = guard::unguarded(cell)
            {
                return Some(exact.to_owned());
            }

            let text = self.at(column);
            let is_empty = text.is_empty() || (field == Field::Email && values::is_nothing(text));
            if !is_empty {
                return Some(text.to_owned());
            }
        }

        None
    }

    /// Text that something is later found by, so that one lost digit matters.
    fn identifier(&self, field: Field) -> Result<Option<String>, FileFlaw> {
        if let Some(text) = self.get(field)
            && values::is_mangled_number(text)
        {
            return Err(self.flaw(field, format!("`{}` {MANGLED}", excerpt(text))));
        }

        Ok(self.text(field))
    }

    fn flag(&self, field: Field) -> Result<Option<bool>, FileFlaw> {
        self.read(field, values::yes_or_no)
    }

    /// An empty cell is no limit.
    fn limit<N: TryFrom<u64>>(&self, text: &str) -> Result<Option<N>, String> {
        if values::is_endless(text) {
            return Ok(None);
        }

        values::whole(text, self.layout.delimiter).map(Some)
    }

    fn term_value(&self, kind: TermKind, text: &str) -> Result<Value, String> {
        let value = match kind {
            TermKind::Count => json!(self.limit::<u32>(text)?),
            TermKind::Amount | TermKind::Tally => json!(self.limit::<u64>(text)?),
            TermKind::End => json!(dates::parse(text, self.date_order, end_of)?.map(time::format)),
            TermKind::Names => json!(entitlements(text)?),
            TermKind::Flag => json!(values::yes_or_no(text)?),
            _ if text.is_empty() => Value::Null,
            _ => json!(text),
        };

        Ok(value)
    }

    fn time(
        &self,
        field: Field,
        on_day: fn(NaiveDate) -> Time,
    ) -> Result<Option<Option<Time>>, FileFlaw> {
        self.read(field, |text| dates::parse(text, self.date_order, on_day))
    }

    /// The row's key, or `None` if its cell is empty.
    pub(crate) fn record(
        &self,
        defaults: &Terms,
        now: Time,
    ) -> Result<Option<KeyRecord>, FileFlaw> {
        let Some(text) = self.identifier(Field::Key)? else {
            return Ok(None);
        };

        let key =
            LicenseKey::new(&text).map_err(|invalid| self.flaw(Field::Key, invalid.problem))?;
        let created_at = self.time(Field::CreatedAt, start_of)?.flatten();

        let mut record = KeyRecord::new(key, created_at.unwrap_or(now));
        record.status = self.status()?;
        record.order_id = self.identifier(Field::OrderId)?;
        record.trial_machine = self.text(Field::TrialMachine);
        record.seats = self.seats(now)?;

        record.settings.email = self.text(Field::Email);
        record.settings.name = self.text(Field::Name);
        record.settings.metadata = self.text(Field::Metadata);
        record.settings.terms = self.terms(defaults.clone(), now)?;

        Ok(Some(record))
    }

    fn terms(&self, mut terms: Terms, now: Time) -> Result<Terms, FileFlaw> {
        for mut term in terms.terms_mut() {
            let field = Field::Term(term.name());
            if let Some(value) = self.read(field, |text| self.term_value(term.kind(), text))? {
                term.set(value)
                    .map_err(|invalid| self.flaw(field, invalid.problem))?;
            }
        }

        // To the shops, 0 seats is no limit.
        let has = |name| self.get(Field::Term(name)).is_some();
        if self.layout.dialect != Dialect::Table
            && has("max_activations")
            && terms.max_activations == Some(0)
        {
            terms.max_activations = None;
        }

        // WooCommerce gives a span in place of a date to a key whose time has not begun to run.
        let valid_for = self
            .read(Field::ValidFor, |text| self.limit::<u16>(text))?
            .flatten();
        let has_date = has("expires_at") && terms.expires_at.is_some();
        if let Some(days @ 1..) = valid_for
            && !has_date
        {
            terms.expires_at = Some(now + TimeDelta::days(days.into()));
        }

        Ok(terms)
    }

    fn status(&self) -> Result<Status, FileFlaw> {
        let stated = self
            .read(Field::Status, |text| {
                values::status(text, self.layout.dialect)
            })?
            .unwrap_or(Status::Active);
        let is = |field| Ok::<_, FileFlaw>(self.flag(field)? == Some(true));

        // Gumroad's "Refunded?" is also set for a partial refund.
        let is_gumroad = self.layout.dialect == Dialect::Gumroad;
        let is_refunded = self
            .flag(Field::FullyRefunded)?
            .unwrap_or(!is_gumroad && is(Field::Refunded)?);
        let may_be_refunded = self.get(Field::FullyRefunded).is_none() && is(Field::Refunded)?;

        let has_enabled_cell = self
            .get(Field::Enabled)
            .is_some_and(|text| !text.is_empty());
        let is_switched_off = is(Field::Disabled)? || (has_enabled_cell && !is(Field::Enabled)?);
        let is_disputed = is(Field::Disputed)? && !is(Field::DisputeWon)?;

        if stated == Status::Revoked || is_refunded || is(Field::Revoked)? {
            Ok(Status::Revoked)
        } else if is_switched_off || is_disputed || may_be_refunded {
            Ok(Status::Suspended)
        } else {
            Ok(stated)
        }
    }

    fn seats(&self, now: Time) -> Result<Vec<SeatRecord>, FileFlaw> {
        let listed = self.read(Field::Activations, |json| {
            if json.is_empty() {
                Ok(Vec::new())
            } else {
                seats::read(json, now)
            }
        })?;
        let mut seats = listed.unwrap_or_default();

        let urls = self.get(Field::ActivatedUrls).unwrap_or_default();
        let sites = urls.split(", ").flat_map(|part| part.split(" - "));
        for site in sites.map(str::trim) {
            if !values::is_nothing(site) {
                seats.push(SeatRecord::new(site.to_owned(), now));
            }
        }

        Ok(seats)
    }
}

/// A JSON array as we write it, or names with commas, semicolons or bars between them.
fn entitlements(text: &str) -> Result<Option<Vec<String>>, String> {
    if text.starts_with('[') {
        return serde_json::from_str(text)
            .map(Some)
            .map_err(|_| "must be a JSON list of names".to_owned());
    }

    if values::is_nothing(text) {
        return Ok(None);
    }

    let names = text
        .split([',', ';', '|', '\n'])
        .map(str::trim)
        .filter(|name| !name.is_empty());
    Ok(Some(names.map(str::to_owned).collect()))
}
