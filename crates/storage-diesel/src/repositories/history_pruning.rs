//! Removing old rows of `events` and `usage_log`.

use diesel::RunQueryDsl;
use domain::Fault;
use domain::housekeeping::HistoryPruning;
use domain::time::Time;

use crate::connection::{Db, query};

/// That no delivery waits for an event. Each database reads the deliveries only once this way.
const IS_SENT_ON_SQLITE: &str =
    "id NOT IN (SELECT event_id FROM deliveries WHERE due_at IS NOT NULL AND event_id IS NOT NULL)";
const IS_SENT_ON_POSTGRES: &str =
    "NOT EXISTS (SELECT FROM deliveries WHERE due_at IS NOT NULL AND event_id = events.id)";

impl HistoryPruning for Db {
    fn prune_events(&mut self, time: Time, limit: u32) -> Result<usize, Fault> {
        let is_sent = if self.is_sqlite() {
            IS_SENT_ON_SQLITE
        } else {
            IS_SENT_ON_POSTGRES
        };

        // Ids rise with time, so this needs no index on `created_at` and reads only `limit` rows.
        let delete = diesel::sql_query(format!(
            "DELETE FROM events WHERE id IN (
                SELECT id FROM (
                    SELECT id, created_at FROM events WHERE {is_sent} ORDER BY id LIMIT {limit}
                ) AS oldest WHERE created_at < {}
            )",
            time.timestamp()
        ));
        query!(self, |conn| delete.execute(conn))
    }

    fn prune_usage_requests(&mut self, time: Time, limit: u32) -> Result<usize, Fault> {
        let delete = diesel::sql_query(format!(
            "DELETE FROM usage_log WHERE (license_id, request) IN (
                SELECT license_id, request FROM usage_log WHERE created_at < {} LIMIT {limit}
            )",
            time.timestamp()
        ));
        query!(self, |conn| delete.execute(conn))
    }
}
