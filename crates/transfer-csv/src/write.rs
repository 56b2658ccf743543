//! Our own export.

use domain::license::TermSet;
use domain::time;
use domain::transfer::KeyRecord;
use serde_json::Value;

use crate::columns::{Field, own_headings};
use crate::guard::guarded;
use crate::seats;

pub(crate) fn write(records: &[KeyRecord], with_header: bool) -> csv::Result<Vec<u8>> {
    let columns = own_headings();
    let mut writer = csv::Writer::from_writer(Vec::new());
    if with_header {
        let names_items = records.iter().any(|record| record.item_name.is_some());
        let headings = columns.iter().map(|(_, names)| names[0]);
        writer.write_record(headings.chain(names_items.then_some("item name")))?;
    }

    for record in records {
        let terms = record.settings.terms.values();
        for (field, _) in &columns {
            let text = cell(record, &terms, *field).map_err(std::io::Error::from)?;
            writer.write_field(text)?;
        }

        writer.write_record(record.item_name.as_deref().map(guarded))?;
    }

    Ok(writer.into_inner().map_err(|error| error.into_error())?)
}

fn cell(record: &KeyRecord, terms: &[(&str, Value)], field: Field) -> serde_json::Result<String> {
    let text = |value: &Option<String>| value.as_deref().map(guarded).unwrap_or_default();

    let cell = match field {
        Field::Key => guarded(record.key.expose()),
        Field::Email => text(&record.settings.email),
        Field::Name => text(&record.settings.name),
        Field::Status => record.status.to_string(),
        Field::OrderId => text(&record.order_id),
        Field::SubscriptionId => text(&record.settings.subscription_id),
        Field::PaymentId => text(&record.settings.payment_id),
        Field::CreatedAt => time::format(record.created_at),
        Field::TrialMachine => text(&record.trial_machine),
        Field::Metadata => text(&record.settings.metadata),
        Field::Activations => seats::write(&record.seats)?,
        Field::Term(wanted) => match terms.iter().find(|(name, _)| *name == wanted) {
            None | Some((_, Value::Null)) => String::new(),
            Some((_, Value::String(text))) => guarded(text),
            Some((_, value)) => value.to_string(),
        },
        _ => String::new(),
    };

    Ok(cell)
}
