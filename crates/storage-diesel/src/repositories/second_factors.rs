//! The `second_factors` and `recovery_codes` tables.

use diesel::dsl::exists;
use diesel::prelude::*;
use domain::access::{Hashed, RecoveryCode, SecondFactorRepository, UserId};
use domain::{Fault, Secret};

use crate::column::{Amount, Id};
use crate::connection::{Db, insert_rows, query};
use crate::schema::{recovery_codes, second_factors};
use crate::secrets::TOTP_SEED;

#[derive(Queryable, Insertable)]
#[diesel(table_name = second_factors, treat_none_as_default_value = false)]
struct SecondFactorRow {
    user_id: Id,
    seed: String,
    used_step: Amount,
}

#[derive(Insertable)]
#[diesel(table_name = recovery_codes, treat_none_as_default_value = false)]
struct RecoveryCodeRow {
    user_id: Id,
    digest: Id,
}

impl SecondFactorRepository for Db {
    fn insert(&mut self, user: UserId, seed: &Secret, used_step: u64) -> Result<(), Fault> {
        let user_id = Id::of(user);
        let seed = self.seal(TOTP_SEED.of(user_id), seed)?;
        let row = SecondFactorRow {
            user_id,
            seed,
            used_step: Amount(used_step),
        };

        let insert = diesel::insert_into(second_factors::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn contains(&mut self, user: UserId) -> Result<bool, Fault> {
        let row = second_factors::table.find(Id::of(user));
        query!(self, |conn| diesel::select(exists(row)).get_result(conn))
    }

    fn find(&mut self, user: UserId) -> Result<Option<(Secret, u64)>, Fault> {
        let row = second_factors::table.find(Id::of(user));
        let Some(row) = query!(self, |conn| row.first::<SecondFactorRow>(conn).optional())? else {
            return Ok(None);
        };

        let seed = self.unseal(TOTP_SEED.of(row.user_id), row.seed)?;
        Ok(Some((seed, row.used_step.get())))
    }

    fn set_used_step(&mut self, user: UserId, step: u64) -> Result<(), Fault> {
        let update = diesel::update(second_factors::table.find(Id::of(user)))
            .set(second_factors::used_step.eq(Amount(step)));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn set_recovery_codes(
        &mut self,
        user: UserId,
        codes: &[Hashed<RecoveryCode>],
    ) -> Result<(), Fault> {
        let user_id = Id::of(user);
        let earlier = recovery_codes::table.filter(recovery_codes::user_id.eq(user_id));
        query!(self, |conn| diesel::delete(earlier).execute(conn))?;

        let rows: Vec<_> = codes
            .iter()
            .map(|&code| RecoveryCodeRow {
                user_id,
                digest: code.into(),
            })
            .collect();
        insert_rows!(self, recovery_codes::table, rows)
    }

    fn take_recovery_code(
        &mut self,
        user: UserId,
        code: Hashed<RecoveryCode>,
    ) -> Result<bool, Fault> {
        let row = recovery_codes::table.find((Id::of(user), Id::from(code)));
        let deleted = query!(self, |conn| diesel::delete(row).execute(conn))?;
        Ok(deleted > 0)
    }

    fn count_recovery_codes(&mut self, user: UserId) -> Result<u64, Fault> {
        let count = recovery_codes::table
            .filter(recovery_codes::user_id.eq(Id::of(user)))
            .count();
        query!(self, |conn| count.get_result(conn)).map(Amount::get)
    }

    fn delete(&mut self, user: UserId) -> Result<(), Fault> {
        self.set_recovery_codes(user, &[])?;
        let row = second_factors::table.find(Id::of(user));
        query!(self, |conn| diesel::delete(row).execute(conn)).map(drop)
    }
}
