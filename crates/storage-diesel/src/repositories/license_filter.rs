//! The ids of the licenses that pass a filter.

use diesel::dsl::{not, sql};
use diesel::prelude::*;
use diesel::sql_types::Text;
use domain::license::{LicenseFilter, LooseSearch, SearchText, Status};
use domain::time::Time;
use domain::{Fault, PageRequest};

use super::{coalesce, equals_without_index, page_of};
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::licenses;

/// How many of the newest licenses are tried first for the start of a text.
const RECENT: i64 = 5000;

/// What indexes are made of, as the migrations spell it.
struct Expressions {
    key_end: &'static str,
    name: &'static str,
    domain: &'static str,
    batch: &'static str,
}

const ON_SQLITE: Expressions = Expressions {
    key_end: "upper(substr(key, -4))",
    name: "lower(name)",
    domain: "substr(email_folded, instr(email_folded, '@'))",
    batch: "json_extract(more_terms, '$.batch')",
};

const ON_POSTGRES: Expressions = Expressions {
    key_end: r#"upper(right(key, 4) COLLATE "C")"#,
    name: r#"lower(name COLLATE "C")"#,
    domain: "substr(email_folded, strpos(email_folded, '@'))",
    batch: "(more_terms::jsonb ->> 'batch')",
};

/// One reading of a search. Each has an index, and a query of its own.
#[derive(Clone, Copy)]
enum Reading<'a> {
    Any,
    Key(Id),
    OrderId(&'a str),
    PaymentId(&'a str),
    SubscriptionId(&'a str),
    KeyEnd(&'a str),
    Domain(&'a str),
    /// With an id, only the licenses from that one up are looked at.
    EmailStart(&'a str, Option<Id>),
    NameStart(&'a str, Option<Id>),
}

fn exact_readings(text: &SearchText) -> Vec<Reading<'_>> {
    vec![
        Reading::Key(text.key.into()),
        Reading::OrderId(&text.order_id),
        Reading::EmailStart(&text.email_start, None),
    ]
}

fn loose_readings(search: &LooseSearch) -> Vec<Reading<'_>> {
    let mut readings = exact_readings(&search.exact);
    readings.extend(search.key_end.as_deref().map(Reading::KeyEnd));
    readings.extend(search.domain.as_deref().map(Reading::Domain));

    for start in &search.name_starts {
        readings.push(Reading::NameStart(start, None));
    }
    for id in &search.sale_ids {
        readings.extend([
            Reading::OrderId(id),
            Reading::PaymentId(id),
            Reading::SubscriptionId(id),
        ]);
    }
    readings
}

impl Db {
    pub(super) fn page_of_ids(
        &mut self,
        filter: &LicenseFilter,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<Id>, Fault> {
        let readings = match (&filter.text, &filter.search) {
            (Some(text), _) => exact_readings(text),
            (None, Some(search)) => loose_readings(search),
            (None, None) => vec![Reading::Any],
        };

        let mut ids = Vec::new();
        for reading in readings {
            ids.extend(self.ids_by_recent_first(filter, reading, page, now)?);
        }

        ids.sort_unstable_by(|a, b| b.cmp(a));
        ids.dedup();
        ids.truncate(page.fetch() as usize);
        Ok(ids)
    }

    /// A short start matches most licenses, and sorting them all is slow. It also fills a page from
    /// the newest few, so those are tried first.
    fn ids_by_recent_first(
        &mut self,
        filter: &LicenseFilter,
        reading: Reading,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<Id>, Fault> {
        let recent = match reading {
            Reading::EmailStart(start, _) => Reading::EmailStart(start, self.oldest_recent(page)?),
            Reading::NameStart(start, _) => Reading::NameStart(start, self.oldest_recent(page)?),
            _ => reading,
        };

        if let Reading::EmailStart(_, Some(_)) | Reading::NameStart(_, Some(_)) = recent {
            let ids = self.matching_ids(filter, recent, page, now)?;
            if ids.len() == page.fetch() as usize {
                return Ok(ids);
            }
        }
        self.matching_ids(filter, reading, page, now)
    }

    fn oldest_recent(&mut self, page: PageRequest) -> Result<Option<Id>, Fault> {
        let oldest =
            page_of!(licenses::table.select(licenses::id), licenses::id, page).offset(RECENT);
        query!(self, |conn| oldest.first(conn).optional())
    }

    fn matching_ids(
        &mut self,
        filter: &LicenseFilter,
        reading: Reading,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<Id>, Fault> {
        let is_narrowed = !matches!(reading, Reading::Any)
            || filter.status.is_some_and(|status| status != Status::Active)
            || filter.batch.is_some()
            || filter.expires_before.is_some();

        let indexed = if self.is_sqlite() {
            ON_SQLITE
        } else {
            ON_POSTGRES
        };
        let end_of = |start| format!("{start}{}", char::MAX);

        // Ordering by an expression keeps the planner from walking every id instead.
        let sorted_afterwards = coalesce(licenses::id.nullable(), licenses::id).desc();

        query!(self, |conn| {
            let mut ids =
                page_of!(licenses::table.select(licenses::id), licenses::id, page).into_boxed();
            ids = match reading {
                Reading::Any => ids,
                Reading::Key(digest) => ids.filter(licenses::key_digest.eq(digest)),
                Reading::OrderId(id) => ids.filter(licenses::order_id.eq(id)),
                Reading::PaymentId(id) => ids
                    .filter(licenses::payment_id.eq(id))
                    .order(sorted_afterwards),
                Reading::SubscriptionId(id) => ids
                    .filter(licenses::subscription_id.eq(id))
                    .order(sorted_afterwards),
                Reading::KeyEnd(end) => ids.filter(sql::<Text>(indexed.key_end).eq(end)),
                Reading::Domain(domain) => ids
                    .filter(licenses::email_folded.is_not_null())
                    .filter(sql::<Text>(indexed.domain).eq(domain)),
                Reading::EmailStart(start, None) => ids
                    .filter(licenses::email_folded.between(start, end_of(start)))
                    .order(sorted_afterwards),
                Reading::EmailStart(start, Some(oldest)) => ids
                    .filter(licenses::id.ge(oldest))
                    .filter(coalesce(licenses::email_folded, "").between(start, end_of(start))),
                Reading::NameStart(start, None) => ids
                    .filter(licenses::name.is_not_null())
                    .filter(sql::<Text>(indexed.name).between(start, end_of(start)))
                    .order(sorted_afterwards),
                Reading::NameStart(start, Some(oldest)) => {
                    ids.filter(licenses::id.ge(oldest)).filter(
                        coalesce(sql::<Text>(indexed.name).nullable(), "")
                            .between(start, end_of(start)),
                    )
                }
            };

            if let Some(batch) = &filter.batch {
                ids = ids
                    .filter(licenses::more_terms.is_not_null())
                    .filter(sql::<Text>(indexed.batch).eq(batch));
            }
            if let Some(time) = filter.expires_before {
                ids = ids
                    .filter(licenses::usable_until.is_not_null())
                    .filter(licenses::expires_at.lt(At(time)));
            }

            let not_revoked = licenses::revoked_at.is_null();
            let not_stopped = licenses::stopped_at.is_null();
            let has_expired = licenses::usable_until.lt(At(now));
            ids = match filter.status {
                None => ids,
                Some(Status::Revoked) => ids.filter(licenses::revoked_at.is_not_null()),
                Some(Status::Suspended) => {
                    ids.filter(not_revoked.and(licenses::stopped_at.is_not_null()))
                }
                // SQLite tests these in order, and the first spares it reading the others. The second
                // follows from the first, and has an index on PostgreSQL.
                Some(Status::Expired) => ids
                    .filter(has_expired.and(licenses::expires_at.lt(At(now))))
                    .filter(not_revoked.and(not_stopped)),
                Some(_) => {
                    let is_in_time = licenses::usable_until.is_null().or(not(has_expired));
                    ids.filter(not_revoked.and(not_stopped).and(is_in_time))
                }
            };

            ids = match filter.item_id.map(Id::of) {
                Some(id) if is_narrowed => ids.filter(equals_without_index(licenses::item_id, id)),
                Some(id) => ids.filter(licenses::item_id.eq(id)),
                None => ids,
            };

            ids = match filter.project_id.map(Id::of) {
                Some(id) if is_narrowed || filter.item_id.is_some() => {
                    ids.filter(equals_without_index(licenses::project_id, id))
                }
                Some(id) => ids.filter(licenses::project_id.eq(id)),
                None => ids,
            };

            ids.load(conn)
        })
    }
}
