//! The server's time, as well as this computer can tell it. It never runs backwards.

use crate::cache::{CLOCK, Cache};

/// A wrong time zone puts a clock off by up to this much.
const TOLERANCE_SECONDS: i64 = 86_400;

/// Notes how far the local clock is from the server's, on a live answer.
///
/// This also forgets a latest time that came from a clock that once ran far ahead.
pub(crate) fn synchronise(cache: &Cache, local: i64, server: i64) -> std::io::Result<()> {
    let offset = server - local;
    cache.write(
        CLOCK,
        &format!(
            "{server} {}",
            if offset.abs() <= TOLERANCE_SECONDS {
                offset
            } else {
                0
            }
        ),
    )
}

/// The present in Unix seconds, or `None` if the clock is far behind a time that has been seen.
pub(crate) fn now(cache: &Cache, local: i64, token_made_at: i64) -> Option<i64> {
    let noted = cache.read(CLOCK).and_then(|text| {
        let (latest, offset) = text.split_once(' ')?;
        Some((
            latest.parse::<i64>().ok()?,
            offset
                .parse::<i64>()
                .ok()?
                .clamp(-TOLERANCE_SECONDS, TOLERANCE_SECONDS),
        ))
    });
    let (latest, offset) = noted.unwrap_or_default();
    let (now, latest) = (local + offset, latest.max(token_made_at));
    if now > latest {
        // A folder that cannot be written is no reason to lock a buyer out.
        let _ = cache.write(CLOCK, &format!("{now} {offset}"));
    }
    (now + TOLERANCE_SECONDS >= latest).then_some(now.max(latest))
}
