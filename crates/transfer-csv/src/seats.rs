//! A key's seats in one cell, as a JSON array.

use domain::time::{self, Time};
use domain::transfer::SeatRecord;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Seat {
    machine_id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    created_at: Option<String>,
    last_seen_at: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lapses_at: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    locked_until: Option<String>,
}

pub(crate) fn write(seats: &[SeatRecord]) -> serde_json::Result<String> {
    let seat = |seat: &SeatRecord| Seat {
        machine_id: seat.machine_id.clone(),
        label: seat.label.clone(),
        created_at: Some(time::format(seat.created_at)),
        last_seen_at: Some(time::format(seat.last_seen_at)),
        lapses_at: seat.lapses_at.map(time::format),
        locked_until: seat.locked_until.map(time::format),
    };
    if seats.is_empty() {
        Ok(String::new())
    } else {
        serde_json::to_string(&Vec::from_iter(seats.iter().map(seat)))
    }
}

pub(crate) fn read(json: &str, now: Time) -> Result<Vec<SeatRecord>, String> {
    let remedy = "must be a JSON list of machines, as in our export; if it is a count, remove the \
        column or head it max_activations";
    let seats: Vec<Seat> = serde_json::from_str(json).map_err(|_| remedy)?;
    let moment = |text: Option<String>| {
        text.map(|text| time::parse_start("a time", &text))
            .transpose()
            .map_err(|it| it.to_string())
    };
    let record = |seat: Seat| {
        let mut record = SeatRecord::new(seat.machine_id, moment(seat.created_at)?.unwrap_or(now));
        record.label = seat.label;
        record.last_seen_at = moment(seat.last_seen_at)?.unwrap_or(record.created_at);
        record.lapses_at = moment(seat.lapses_at)?;
        record.locked_until = moment(seat.locked_until)?;
        Ok(record)
    };
    seats.into_iter().map(record).collect()
}
