//! Which bytes of a file a request asks for, by RFC 9110.

use std::ops::Range;

use actix_web::HttpRequest;
use actix_web::http::header::{self, Header, IF_RANGE};

/// electron-updater asks for up to 1,000 at once.
const MOST_RANGES: usize = 1000;

pub(super) enum Wanted {
    Whole,
    /// In the order in which they were asked for, which electron-updater relies on.
    Parts(Vec<Range<u64>>),
    BeyondTheEnd,
}

pub(super) fn wanted(request: &HttpRequest, size: u64, tag: &str) -> Wanted {
    let is_of_another_file = request.headers().get(IF_RANGE).is_some_and(|it| it != tag);
    let asked = match header::Range::parse(request) {
        Ok(header::Range::Bytes(asked)) if !is_of_another_file => asked,
        _ => return Wanted::Whole,
    };

    let within = asked
        .iter()
        .filter_map(|range| range.to_satisfiable_range(size));
    let parts: Vec<_> = within.map(|(first, last)| first..last + 1).collect();
    if parts.is_empty() {
        return Wanted::BeyondTheEnd;
    }

    // Ranges that overlap could make one request fetch a file a thousand times.
    if parts.len() > MOST_RANGES
        || parts.iter().map(|part| part.end - part.start).sum::<u64>() > size
    {
        return Wanted::Whole;
    }
    Wanted::Parts(parts)
}
