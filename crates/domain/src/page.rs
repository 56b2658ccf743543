//! Keyset paging: the last page of a list costs what the first does.

use uuid::Uuid;

use crate::{Fault, Invalid, check};

const LARGEST: u32 = 1000;

/// Which part of a list to return. Lists run from the highest id, the newest, down.
#[derive(Debug, Clone, Copy)]
pub struct PageRequest {
    limit: u32,
    before: Uuid,
}

impl PageRequest {
    /// At most `limit` entries (50 if absent, 1,000 at most) after the page that gave `cursor`.
    pub fn new(limit: Option<u32>, cursor: Option<Uuid>) -> Result<Self, Invalid> {
        check::within("limit", limit, 1..=LARGEST)?;

        let first = Self::default();
        Ok(Self {
            limit: limit.unwrap_or(first.limit),
            before: cursor.unwrap_or(first.before),
        })
    }

    /// The largest page, for walking a whole list.
    pub fn large(cursor: Option<Uuid>) -> Self {
        Self {
            limit: LARGEST,
            before: cursor.unwrap_or(Uuid::max()),
        }
    }

    /// A repository returns only entries with a lower id than this.
    pub fn before(&self) -> Uuid {
        self.before
    }

    /// How many entries a repository returns: one more than is shown, to tell if more follow.
    pub fn fetch(&self) -> u32 {
        self.limit + 1
    }

    /// Walks a whole list, for one that stays short.
    pub(crate) fn read_all<T, Id: Into<Uuid>>(
        mut list: impl FnMut(Self) -> Result<Vec<T>, Fault>,
        id: fn(&T) -> Id,
    ) -> Result<Vec<T>, Fault> {
        let mut all = Vec::new();
        let mut request = Self::large(None);
        loop {
            let page = request.cut(list(request)?, id);
            all.extend(page.entries);

            if page.next_cursor.is_none() {
                return Ok(all);
            }
            request = Self::large(page.next_cursor);
        }
    }

    pub(crate) fn cut<T, Id: Into<Uuid>>(&self, mut entries: Vec<T>, id: fn(&T) -> Id) -> Page<T> {
        let has_more = entries.len() > self.limit as usize;
        entries.truncate(self.limit as usize);

        let next_cursor = match entries.last() {
            Some(last) if has_more => Some(id(last).into()),
            _ => None,
        };
        Page {
            entries,
            next_cursor,
        }
    }
}

impl Default for PageRequest {
    fn default() -> Self {
        Self {
            limit: 50,
            before: Uuid::max(),
        }
    }
}

/// One part of a list, newest first.
#[derive(Debug, Clone)]
pub struct Page<T> {
    /// At most as many as were asked for.
    pub entries: Vec<T>,
    /// Absent on the last page.
    pub next_cursor: Option<Uuid>,
}

impl<T> Page<T> {
    /// The same page with each entry converted.
    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Page<U> {
        Page {
            entries: self.entries.into_iter().map(convert).collect(),
            next_cursor: self.next_cursor,
        }
    }
}
