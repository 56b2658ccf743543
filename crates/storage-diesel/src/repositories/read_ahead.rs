//! Reading, on PostgreSQL, the subjects of many jobs with one statement.

use diesel::connection::DefaultLoadingMode;
use diesel::dsl::SqlTypeOf;
use diesel::pg::Pg;
use diesel::prelude::*;
use diesel::query_builder::{AstPass, Query, QueryFragment, QueryId};
use diesel::sql_types::{Array, BigInt, Binary, Bool, Nullable, Text};
use domain::activation::{Activation, MachineId};
use domain::license::{License, LicenseId};
use domain::storage::Subject;
use domain::time::Time;
use domain::{Digest, Fault};

use super::activations::ActivationRow;
use super::license_row::LicenseRow;
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::activations;

/// What a job's first queries will ask for. A job that has none asks the database itself.
pub(crate) struct ReadAhead {
    subject: Subject,
    license: License,
    seat: Option<Activation>,
    /// When the first of its floating seats lapses.
    first_lapse: Option<Time>,
    has_usage_request: bool,
}

impl ReadAhead {
    /// The license, unless its count would have to leave out lapsed seats.
    pub(super) fn license(&self, key: Digest, now: Time) -> Option<License> {
        let is_known = self.subject.key == key && !self.has_lapsed_seats(now);
        is_known.then(|| self.license.clone())
    }

    /// The machine's seat or that it has none, if that is known.
    pub(super) fn seat(
        &self,
        license: LicenseId,
        machine: &MachineId,
    ) -> Option<Option<Activation>> {
        let is_known = self.is_of(license) && self.subject.machine.as_ref() == Some(machine);
        is_known.then(|| self.seat.clone())
    }

    /// Whether the request was counted, if that is known.
    pub(super) fn has_usage_request(&self, license: LicenseId, request: Digest) -> Option<bool> {
        let is_known = self.is_of(license) && self.subject.usage_request == Some(request);
        is_known.then_some(self.has_usage_request)
    }

    /// Once the job has added to the log.
    pub(super) fn forget_usage_request(&mut self) {
        self.subject.usage_request = None;
    }

    pub(super) fn shows_none_lapsed(&self, license: LicenseId, now: Time) -> bool {
        let is_floating = self.license.terms().lease_seconds.is_some();
        self.is_of(license) && is_floating && !self.has_lapsed_seats(now)
    }

    pub(super) fn is_of(&self, license: LicenseId) -> bool {
        self.license.id == license
    }

    pub(super) fn holds(&self, seat: &Activation) -> bool {
        self.seat.as_ref().is_some_and(|held| held.id == seat.id)
    }

    fn has_lapsed_seats(&self, now: Time) -> bool {
        self.first_lapse.is_some_and(|lapse| lapse <= now)
    }
}

/// It waits for no lock, so it can join no deadlock. In an encoding other than UTF-8, one app's text
/// could fail every job, so there nothing is shared.
const TRY_LOCK_LICENSES: &str = "
    SELECT key_digest FROM licenses WHERE key_digest = ANY($1) AND getdatabaseencoding() = 'UTF8'
    FOR NO KEY UPDATE SKIP LOCKED";

#[derive(QueryableByName)]
struct Locked {
    #[diesel(sql_type = Binary)]
    key_digest: Id,
}

impl Db {
    /// Locks the licenses of those keys that nobody else holds, and returns those keys.
    pub(crate) fn try_lock_licenses(&mut self, keys: &[Digest]) -> Result<Vec<Digest>, Fault> {
        let keys: Vec<_> = keys.iter().copied().map(Id::from).collect();
        let lock = diesel::sql_query(TRY_LOCK_LICENSES).bind::<Array<Binary>, _>(keys);

        let locked =
            query!(self, sqlite: |_| Ok(Vec::new()), postgres: |conn| lock.load::<Locked>(conn))?;
        Ok(locked.iter().map(|row| row.key_digest.digest()).collect())
    }

    /// One entry for each subject. A row that cannot be read is left for its own job to fail on.
    pub(crate) fn read_ahead(
        &mut self,
        mut subjects: Vec<Option<Subject>>,
    ) -> Result<Vec<Option<ReadAhead>>, Fault> {
        let mut found: Vec<_> = subjects.iter().map(|_| None).collect();
        let statement = SubjectsQuery::new(&subjects);
        let rows: Vec<SubjectRow> = query!(self,
            sqlite: |_| Ok(Vec::new()),
            postgres: |conn| statement
                .load_iter::<_, DefaultLoadingMode>(conn)
                .map(|rows| rows.flatten().collect()),
        )?;

        for (position, license, seat, first_lapse, has_usage_request) in rows {
            let index = position as usize - 1;
            if let (Some(subject), Ok(license)) = (subjects[index].take(), license.try_into()) {
                found[index] = Some(ReadAhead {
                    subject,
                    license,
                    seat: seat.map(Activation::from),
                    first_lapse: first_lapse.map(At::get),
                    has_usage_request,
                });
            }
        }
        Ok(found)
    }
}

type SubjectRow = (i64, LicenseRow, Option<ActivationRow>, Option<At>, bool);

type LicenseColumns = <LicenseRow as Selectable<Pg>>::SelectExpression;

#[derive(QueryId)]
pub(super) struct SubjectsQuery {
    keys: Vec<Option<Id>>,
    machines: Vec<Option<String>>,
    usage_requests: Vec<Option<Id>>,
    columns: (LicenseColumns, <activations::table as Table>::AllColumns),
}

impl SubjectsQuery {
    pub(super) fn new(subjects: &[Option<Subject>]) -> Self {
        let key = |subject: &Option<Subject>| Some(subject.as_ref()?.key.into());
        let machine = |subject: &Option<Subject>| {
            let machine = subject.as_ref()?.machine.as_ref()?;
            Some(machine.as_str().to_owned())
        };
        let usage_request =
            |subject: &Option<Subject>| Some(subject.as_ref()?.usage_request?.into());

        Self {
            keys: subjects.iter().map(key).collect(),
            machines: subjects.iter().map(machine).collect(),
            usage_requests: subjects.iter().map(usage_request).collect(),
            columns: (
                <LicenseRow as Selectable<Pg>>::construct_selection(),
                activations::all_columns,
            ),
        }
    }
}

impl Query for SubjectsQuery {
    type SqlType = (
        BigInt,
        SqlTypeOf<LicenseColumns>,
        Nullable<activations::SqlType>,
        Nullable<BigInt>,
        Bool,
    );
}

/// The arrays are hidden in subqueries, or the planner would plan anew for each length. Each `LIMIT`
/// keeps it to one index lookup a subject, whatever its statistics say.
impl QueryFragment<Pg> for SubjectsQuery {
    fn walk_ast<'b>(&'b self, mut pass: AstPass<'_, 'b, Pg>) -> QueryResult<()> {
        pass.push_sql("SELECT asked.position, ");
        self.columns.walk_ast(pass.reborrow())?;
        pass.push_sql(
            ", CASE WHEN licenses.lease_seconds IS NOT NULL THEN (
                SELECT min(lapses_at) FROM activations WHERE license_id = licenses.id
            ) END,
            CASE WHEN asked.usage_request IS NULL THEN false ELSE (
                SELECT 1 FROM usage_log
                WHERE license_id = licenses.id AND request = asked.usage_request LIMIT 1
            ) IS NOT NULL END
            FROM unnest((SELECT ",
        );
        pass.push_bind_param::<Array<Nullable<Binary>>, _>(&self.keys)?;
        pass.push_sql("::bytea[]), (SELECT ");
        pass.push_bind_param::<Array<Nullable<Text>>, _>(&self.machines)?;
        pass.push_sql("::text[]), (SELECT ");
        pass.push_bind_param::<Array<Nullable<Binary>>, _>(&self.usage_requests)?;
        pass.push_sql(
            "::bytea[])) WITH ORDINALITY AS asked (key_digest, machine_id, usage_request, position)
            CROSS JOIN LATERAL (
                SELECT * FROM licenses WHERE key_digest = asked.key_digest LIMIT 1
            ) AS licenses
            LEFT JOIN LATERAL (
                SELECT * FROM activations
                WHERE license_id = licenses.id AND machine_id = asked.machine_id LIMIT 1
            ) AS activations ON true",
        );
        Ok(())
    }
}

impl RunQueryDsl<PgConnection> for SubjectsQuery {}
