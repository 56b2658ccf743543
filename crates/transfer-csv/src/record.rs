//! From one row's cells to a key.

use chrono::{NaiveDate, TimeDelta};
use domain::license::{LicenseKey, TermKind, TermSet, Terms};
use domain::time::{self, Time, end_of, start_of};
use domain::transfer::{FileFlaw, KeyRecord, SeatRecord};
use serde_json::{Value, json};

use crate::cells::Cells;
use crate::columns::{EXPIRY, Field, SEAT_LIMIT};
use crate::dialect::{GUMROAD, KEYSTILE, WOOCOMMERCE};
use crate::layout::Mapping;
use crate::limits::excerpt;
use crate::worded_terms::{days_in, seats_in};
use crate::{dates, guard, junk, seats, values};

const MANGLED: &str = "has been rounded by a spreadsheet, and its digits are lost; export the file again, \
    and either leave it unopened or open that column as text";

impl Cells<'_> {
    /// Whether the file has a column for keys, and this row has none there.
    pub(crate) fn lacks_key(&self) -> bool {
        let is_empty =
            |mapping: &Mapping| matches!(self.text_at(Field::Key, mapping.column), Ok(None));

        self.layout.column(Field::Key).is_some()
            && self.layout.mappings_of(Field::Key).all(is_empty)
    }

    /// The first of a field's cells that is filled. Any other must say the same.
    fn text(&self, field: Field) -> Result<Option<String>, FileFlaw> {
        let mut first: Option<(usize, &str)> = None;

        for mapping in self.layout.mappings_of(field) {
            let Some(text) = self.text_at(field, mapping.column)? else {
                continue;
            };

            // Gumroad has the address of the purchase, and that of the buyer's account.
            let (column, first_text) = *first.get_or_insert((mapping.column, text));
            if !first_text.eq_ignore_ascii_case(text) && !self.layout.dialect.is(&GUMROAD) {
                return Err(self.disagreement(field, column, mapping.column));
            }
        }

        Ok(first.map(|(_, text)| text.to_owned()))
    }

    fn text_at(&self, field: Field, column: usize) -> Result<Option<&str>, FileFlaw> {
        if let Some(exact) = self
            .cells
            .get(column)
            .and_then(|cell| guard::unguarded(cell))
        {
            return Ok(Some(exact));
        }

        let text = self.at(column);
        if !self.layout.dialect.is(&KEYSTILE) {
            self.check_no_error_at(column)?;
            if field == Field::Key && junk::is_placeholder(text) {
                return Ok(None);
            }
        }

        let is_empty = text.is_empty() || (field == Field::Email && values::is_nothing(text));
        Ok((!is_empty).then_some(text))
    }

    /// Text that something is later found by, so that one lost digit matters.
    fn identifier(&self, field: Field) -> Result<Option<String>, FileFlaw> {
        for mapping in self.layout.mappings_of(field) {
            let text = self.at(mapping.column);
            if values::is_mangled_number(text) {
                let cause = format!("`{}` {MANGLED}", excerpt(text));
                return Err(self.flaw_at(mapping.column, cause));
            }
        }

        self.text(field)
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

        if !self.layout.dialect.is(&KEYSTILE) {
            junk::check_key(&text).map_err(|cause| self.flaw(Field::Key, cause))?;
        }

        let key =
            LicenseKey::new(&text).map_err(|invalid| self.flaw(Field::Key, invalid.problem))?;
        let created_at = self.time(Field::CreatedAt, start_of)?.flatten();

        let mut record = KeyRecord::new(key, created_at.unwrap_or(now));
        record.status = self.status()?;
        record.order_id = self.identifier(Field::OrderId)?;
        record.trial_machine = self.text(Field::TrialMachine)?;
        record.seats = self.seats(now)?;

        record.settings.email = self.text(Field::Email)?;
        record.settings.name = self.text(Field::Name)?;
        record.settings.metadata = self.text(Field::Metadata)?;
        record.settings.subscription_id = self.text(Field::SubscriptionId)?;
        record.settings.payment_id = self.text(Field::PaymentId)?;
        record.settings.terms = self.terms(defaults)?;

        // A date counts for more than a span, since the key may have been renewed.
        if let Some(end) = self.end_of_span(created_at, now)?
            && !self.has_end_date()
        {
            let terms = &mut record.settings.terms;
            if terms.starts_on_activation && self.span_starts_at_import() {
                terms.expires_at = None;
                terms.pending_valid_days = u32::try_from((end - now).num_days()).ok();
            } else {
                terms.expires_at = Some(end);
            }
        }

        Ok(Some(record))
    }

    fn terms(&self, defaults: &Terms) -> Result<Terms, FileFlaw> {
        let mut terms = defaults.clone();
        for mut term in terms.terms_mut() {
            let field = Field::Term(term.name());
            let parse = |text: &str| match self.term_value(term.kind(), text) {
                Err(cause) if field == SEAT_LIMIT => seats_in(text).map(Value::from).ok_or(cause),
                value => value,
            };

            if let Some(value) = self.agreed(field, parse, is_tighter)? {
                term.set(value)
                    .map_err(|invalid| self.flaw(field, invalid.problem))?;
            }
        }

        if self.layout.is_zero_unlimited && terms.max_activations == Some(0) {
            terms.max_activations = None;
        }
        if self.is_running_subscription() {
            terms.expires_at = defaults.expires_at;
        }
        Ok(terms)
    }

    /// Gumroad gives a subscription an end date only once it has ended.
    pub(crate) fn is_running_subscription(&self) -> bool {
        self.in_gumroads("recurrence").is_some() && !self.is_filled(EXPIRY)
    }

    /// The end of a term that is given in days.
    fn end_of_span(&self, created_at: Option<Time>, now: Time) -> Result<Option<Time>, FileFlaw> {
        let parse = |text: &str| match (self.limit::<u16>(text), days_in(text).map(u16::try_from)) {
            (Err(_), Some(Ok(days))) => Ok(Some(days)),
            (number, _) => number,
        };
        let days = self.read(Field::ValidDays, parse)?;
        let Some(days @ 1..) = days.flatten() else {
            return Ok(None);
        };

        let start = match created_at {
            Some(created_at) if !self.span_starts_at_import() => created_at,
            _ => now,
        };
        Ok(start.checked_add_signed(TimeDelta::days(days.into())))
    }

    /// WooCommerce's license manager gives only a span to a key whose time has not begun to run.
    pub(crate) fn span_starts_at_import(&self) -> bool {
        let has_start = self
            .get(Field::CreatedAt)
            .is_some_and(|text| !dates::is_never(text));
        !has_start || self.layout.dialect.is(&WOOCOMMERCE)
    }

    pub(crate) fn has_end_date(&self) -> bool {
        self.get(EXPIRY).is_some_and(|text| !dates::is_never(text))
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

/// Whether a limit or an end date allows less than another. Times are written so that they sort.
fn is_tighter(value: &Value, other: &Value) -> bool {
    match (value, other) {
        (Value::Number(value), Value::Number(other)) => value.as_u64() < other.as_u64(),
        (Value::String(value), Value::String(other)) => value < other,
        (Value::Number(_) | Value::String(_), Value::Null) => true,
        _ => false,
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
