//! The `last_seen` table, which has a row for each activation.

use diesel::prelude::*;
use diesel::sql_types::{Array, BigInt, Binary};
use domain::Fault;
use domain::activation::{Activation, ActivationView, Sighting};

use crate::column::{At, Id};
use crate::connection::{Db, insert_rows, query};
use crate::prepared::{Prepared, Value};
use crate::schema::{activations, last_seen};

#[derive(Insertable)]
#[diesel(table_name = last_seen, treat_none_as_default_value = false)]
pub(super) struct LastSeenRow {
    activation_id: Id,
    seen_at: At,
}

impl From<&ActivationView> for LastSeenRow {
    fn from(view: &ActivationView) -> Self {
        Self {
            activation_id: Id::of(view.activation.id),
            seen_at: At(view.last_seen_at),
        }
    }
}

/// The time of a row of `activations`. For a join, PostgreSQL would scan the whole table until it
/// has statistics, as after an import.
#[diesel::dsl::auto_type(no_type_alias)]
pub(super) fn seen_at() -> _ {
    last_seen::table
        .filter(last_seen::activation_id.eq(activations::id))
        .select(last_seen::seen_at)
        .single_value()
        .assume_not_null()
}

const MARK_SEEN_ON_SQLITE: &str =
    "UPDATE last_seen SET seen_at = ? WHERE activation_id = ? AND seen_at < ?";

/// Skipping locked rows keeps two nodes from deadlocking. Whoever holds such a row is freeing the
/// seat or storing a time that is as fresh.
const MARK_SEEN_ON_POSTGRES: &str = "
    WITH due AS (
        SELECT activation_id, seen.at
        FROM last_seen JOIN unnest($1, $2) AS seen (activation_id, at) USING (activation_id)
        WHERE seen_at < seen.at
        FOR NO KEY UPDATE OF last_seen SKIP LOCKED
    )
    UPDATE last_seen SET seen_at = due.at FROM due
    WHERE last_seen.activation_id = due.activation_id";

impl Db {
    pub(super) fn insert_last_seen(&mut self, seats: &[Activation]) -> Result<(), Fault> {
        let row = |seat: &Activation| LastSeenRow {
            activation_id: Id::of(seat.id),
            seen_at: At(seat.created_at),
        };

        let rows: Vec<_> = seats.iter().map(row).collect();
        insert_rows!(self, last_seen::table, rows)
    }

    pub(super) fn delete_last_seen(&mut self, seat: &Activation) -> Result<(), Fault> {
        let delete = diesel::delete(last_seen::table.find(Id::of(seat.id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}

pub(super) fn mark_seen_on_sqlite(
    conn: &mut SqliteConnection,
    sightings: &[Sighting],
) -> QueryResult<()> {
    for seen in sightings {
        let at = Value::Number(seen.at.timestamp());
        let values = [at, Value::Id(Id::of(seen.activation_id)), at];
        Prepared(MARK_SEEN_ON_SQLITE, &values).execute(conn)?;
    }
    Ok(())
}

pub(super) fn mark_seen_on_postgres(
    conn: &mut PgConnection,
    sightings: &[Sighting],
) -> QueryResult<()> {
    if sightings.is_empty() {
        return Ok(());
    }

    let ids: Vec<_> = sightings
        .iter()
        .map(|seen| Id::of(seen.activation_id))
        .collect();
    let times: Vec<_> = sightings.iter().map(|seen| At(seen.at)).collect();

    diesel::sql_query(MARK_SEEN_ON_POSTGRES)
        .bind::<Array<Binary>, _>(ids)
        .bind::<Array<BigInt>, _>(times)
        .execute(conn)?;
    Ok(())
}
