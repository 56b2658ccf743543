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
    if seats.is_empty() {
        return Ok(String::new());
    }

    let to_json_seat = |seat: &SeatRecord| Seat {
        machine_id: seat.machine_id.clone(),
        label: seat.label.clone(),
        created_at: Some(time::format(seat.created_at)),
        last_seen_at: Some(time::format(seat.last_seen_at)),
        lapses_at: seat.lapses_at.map(time::format),
        locked_until: seat.locked_until.map(time::format),
    };
    let seats: Vec<Seat> = seats.iter().map(to_json_seat).collect();

    serde_json::to_string(&seats)
}

pub(crate) fn read(json: &str, now: Time) -> Result<Vec<SeatRecord>, String> {
    let remedy = "must be a JSON list of machines, as in our export";
    let seats: Vec<Seat> = serde_json::from_str(json).map_err(|_| remedy)?;

    let mut records = Vec::with_capacity(seats.len());
    for seat in seats {
        let created_at = parse_time(seat.created_at)?.unwrap_or(now);
        let mut record = SeatRecord::new(seat.machine_id, created_at);
        record.label = seat.label;
        record.last_seen_at = parse_time(seat.last_seen_at)?.unwrap_or(record.created_at);
        record.lapses_at = parse_time(seat.lapses_at)?;
        record.locked_until = parse_time(seat.locked_until)?;
        records.push(record);
    }

    Ok(records)
}

fn parse_time(text: Option<String>) -> Result<Option<Time>, String> {
    let Some(text) = text else {
        return Ok(None);
    };

    let time = time::parse_start("a time", &text).map_err(|invalid| invalid.to_string())?;
    Ok(Some(time))
}
