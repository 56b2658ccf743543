//! The column `more_terms` of licenses and items: as JSON, the terms that have no column.
//!
//! So a new term needs no column of its own, unless a query must look at it. A license's batch is
//! here too, since diesel takes far longer to build once a table may have over 32 columns.

use domain::Fault;
use domain::license::TermSet;
use serde_json::{Map, Value};

/// How many of the first terms of a license have a column, and of an item.
pub(super) const LICENSE_COLUMNS: usize = 10;
pub(super) const ITEM_COLUMNS: usize = 9;

const BATCH: &str = "batch";

/// The terms after the first `columns` that are not at their defaults, if there are any.
pub(super) fn write<Set: TermSet>(terms: &Set, columns: usize) -> Option<String> {
    write_with_batch(terms, columns, None)
}

pub(super) fn write_with_batch<Set: TermSet>(
    terms: &Set,
    columns: usize,
    batch: Option<&str>,
) -> Option<String> {
    let with_defaults = terms.values().into_iter().zip(Set::default().values());

    let mut more = Map::new();
    for ((name, value), (_, default)) in with_defaults.skip(columns) {
        if value != default {
            more.insert(name.to_owned(), value);
        }
    }

    if let Some(batch) = batch {
        more.insert(BATCH.to_owned(), batch.into());
    }

    if more.is_empty() {
        return None;
    }

    Some(Value::Object(more).to_string())
}

/// Sets the terms, and gives the batch.
///
/// A term that is unknown here is a fault: ignoring a limit would give away more than was sold.
pub(super) fn read(
    stored: Option<String>,
    terms: &mut impl TermSet,
) -> Result<Option<String>, Fault> {
    let Some(stored) = stored else {
        return Ok(None);
    };

    let mut more: Map<_, _> = serde_json::from_str(&stored).map_err(Fault::internal)?;
    let batch = more.remove(BATCH);

    for (name, value) in more {
        terms
            .set(&name, value)
            .map_err(|invalid| Fault::internal(format!("stored {invalid}")))?;
    }
    Ok(batch.and_then(|name| name.as_str().map(str::to_owned)))
}

#[cfg(test)]
mod tests {
    use domain::license::Terms;

    use super::*;

    #[test]
    fn only_terms_without_a_column_are_written() {
        let mut terms = Terms::default();
        terms.max_activations = Some(1);
        terms.grace_days = Some(2);

        assert_eq!(write(&terms, 1).as_deref(), Some(r#"{"grace_days":2}"#));
        assert_eq!(write(&terms, LICENSE_COLUMNS), None);
    }

    #[test]
    fn what_is_written_is_read_back() {
        let mut terms = Terms::default();
        terms.expires_at = Some("2040-06-26T12:00:00Z".parse().unwrap());
        terms.entitlements = Some(vec!["pro".into()]);
        terms.trial = true;
        let mut read_back = Terms::default();

        read(write(&terms, 0), &mut read_back).unwrap();

        assert_eq!(read_back, terms);
    }

    #[test]
    fn an_unknown_term_is_a_fault() {
        let fault = read(Some(r#"{"max_sites":1}"#.into()), &mut Terms::default());

        assert!(fault.unwrap_err().to_string().contains("max_sites"));
    }
}
