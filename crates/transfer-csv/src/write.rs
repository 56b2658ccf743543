//! Our own export.

use domain::time;
use domain::transfer::KeyRecord;

use crate::columns::{HEADINGS, OWN_COLUMNS};
use crate::guard::guarded;
use crate::seats;

pub(crate) fn write(records: &[KeyRecord], with_header: bool) -> csv::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    if with_header {
        writer.write_record(HEADINGS[..OWN_COLUMNS].iter().map(|(_, names)| names[0]))?;
    }
    for record in records {
        writer.write_record(cells(record).map_err(std::io::Error::from)?)?;
    }
    Ok(writer.into_inner().map_err(|error| error.into_error())?)
}

fn cells(record: &KeyRecord) -> serde_json::Result<[String; OWN_COLUMNS]> {
    fn number(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let text = |value: &Option<String>| value.as_deref().map(guarded).unwrap_or_default();
    let moment = |value: Option<_>| value.map(time::format).unwrap_or_default();
    let settings = &record.settings;
    let terms = &record.settings.terms;
    Ok([
        guarded(record.key.expose()),
        text(&settings.email),
        text(&settings.name),
        record.status.to_string(),
        number(terms.max_activations),
        moment(terms.expires_at),
        text(&record.order_id),
        time::format(record.created_at),
        number(terms.grace_days),
        number(terms.lease_seconds),
        terms.entitlements.as_ref().map(serde_json::to_string).transpose()?.unwrap_or_default(),
        moment(terms.updates_until),
        number(terms.max_uses),
        terms.uses.to_string(),
        terms.trial.to_string(),
        text(&record.trial_machine),
        number(terms.offline_days),
        text(&settings.metadata),
        seats::write(&record.seats)?,
    ])
}
