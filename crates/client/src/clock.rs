//! The server's time, as well as this computer can tell it. It never runs backwards.

use crate::cache::{CLOCK, Cache};

/// A wrong time zone puts a clock off by up to this much.
const TOLERANCE_SECONDS: i64 = 86_400;

/// Notes how far the local clock is from the server's, on a live answer.
///
/// This also forgets a latest time that came from a clock that once ran far ahead.
pub(crate) fn synchronise(cache: &Cache, local: i64, server: i64) {
    let mut offset = server - local;
    if offset.abs() > TOLERANCE_SECONDS {
        offset = 0;
    }

    cache.write(CLOCK, &format!("{server} {offset}"));
}

/// Forgets such a time without a live answer, if a new token is good by the clock as it is now.
pub(crate) fn trust_again(cache: &Cache, local: i64, token_made_at: i64, token_ends_at: i64) {
    let (_, offset) = read_latest_and_offset(cache).unwrap_or_default();
    let now = local + offset;

    if token_made_at <= now + TOLERANCE_SECONDS && now < token_ends_at {
        cache.write(CLOCK, &format!("{now} {offset}"));
    }
}

/// The present in Unix seconds, or `None` if the clock is far behind a time that has been seen.
pub(crate) fn now(cache: &Cache, local: i64, token_made_at: i64) -> Option<i64> {
    let (latest, offset) = read_latest_and_offset(cache).unwrap_or_default();
    let latest = latest.max(token_made_at);
    let now = local + offset;

    if now > latest {
        cache.write(CLOCK, &format!("{now} {offset}"));
    }

    if now + TOLERANCE_SECONDS < latest {
        return None;
    }

    Some(now.max(latest))
}

fn read_latest_and_offset(cache: &Cache) -> Option<(i64, i64)> {
    let text = cache.read(CLOCK)?;
    let (latest, offset) = text.split_once(' ')?;
    let latest: i64 = latest.parse().ok()?;
    let offset: i64 = offset.parse().ok()?;

    Some((latest, offset.clamp(-TOLERANCE_SECONDS, TOLERANCE_SECONDS)))
}
