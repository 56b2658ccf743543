//! The `resellers` table.

use diesel::prelude::*;
use domain::{Digest, Fault, Secret, UnitOfWork};
use storage_diesel::run_query;

diesel::table! {
    resellers (id) {
        id -> Text,
        name -> Text,
        project_id -> Text,
        item_id -> Text,
        secret_digest -> Binary,
        balance -> BigInt,
    }
}

#[derive(Queryable, Insertable)]
pub(crate) struct Reseller {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) project_id: String,
    pub(crate) item_id: String,
    pub(crate) secret_digest: Vec<u8>,
    /// How many keys they may still issue.
    pub(crate) balance: i64,
}

pub(crate) fn digest(secret: &Secret) -> Vec<u8> {
    <[u8; 16]>::from(Digest::of(&["reseller", secret.expose()])).to_vec()
}

pub(crate) fn insert(unit: &mut UnitOfWork, reseller: &Reseller) -> Result<(), Fault> {
    let insert = diesel::insert_into(resellers::table).values(reseller);
    run_query!(unit, |conn| insert.execute(conn))?;
    Ok(())
}

pub(crate) fn all(unit: &mut UnitOfWork) -> Result<Vec<Reseller>, Fault> {
    run_query!(unit, |conn| resellers::table
        .order(resellers::name)
        .load(conn))
}

pub(crate) fn find(unit: &mut UnitOfWork, id: &str) -> Result<Option<Reseller>, Fault> {
    run_query!(unit, |conn| resellers::table
        .find(id)
        .first(conn)
        .optional())
}

pub(crate) fn find_by_secret(
    unit: &mut UnitOfWork,
    secret: &Secret,
) -> Result<Option<Reseller>, Fault> {
    let reseller = resellers::table.filter(resellers::secret_digest.eq(digest(secret)));
    run_query!(unit, |conn| reseller.first(conn).optional())
}

/// Returns the new balance, or `None` if that would be below zero.
///
/// One statement both checks and changes it, so racing requests cannot overspend.
pub(crate) fn add_to_balance(
    unit: &mut UnitOfWork,
    id: &str,
    keys: i64,
) -> Result<Option<i64>, Fault> {
    let if_enough = resellers::table
        .find(id)
        .filter(resellers::balance.ge(-keys));
    let update = diesel::update(if_enough).set(resellers::balance.eq(resellers::balance + keys));
    if run_query!(unit, |conn| update.execute(conn))? == 0 {
        return Ok(None);
    }

    Ok(find(unit, id)?.map(|reseller| reseller.balance))
}
