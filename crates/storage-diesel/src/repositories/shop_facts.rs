//! The `shop_facts` table.

use std::collections::HashSet;

use diesel::prelude::*;
use domain::catalog::ProjectId;
use domain::purchase::{ShopFact, ShopLedger};
use domain::{Digest, Fault};

use super::equals_without_index;
use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::{payment_facts, shop_facts};

#[derive(Insertable)]
#[diesel(table_name = shop_facts, treat_none_as_default_value = false)]
struct FactRow<'a> {
    project_id: Id,
    digest: Id,
    first_id: &'a str,
    second_id: Option<&'a str>,
    fact: &'a str,
}

impl ShopLedger for Db {
    fn add(&mut self, project: ProjectId, fact: &ShopFact) -> Result<bool, Fault> {
        let json = serde_json::to_string(fact).map_err(Fault::internal)?;
        let (first_id, second_id) = fact.ids();
        let row = FactRow {
            project_id: Id::of(project),
            digest: Digest::of(&[&json]).into(),
            first_id,
            second_id,
            fact: &json,
        };

        let insert = diesel::insert_into(shop_facts::table)
            .values(row)
            .on_conflict_do_nothing();
        let added = query!(self, |conn| insert.execute(conn))?;
        Ok(added > 0)
    }

    fn about(&mut self, project: ProjectId, ids: &[String]) -> Result<Vec<ShopFact>, Fault> {
        let has_id = shop_facts::first_id
            .eq_any(ids)
            .or(shop_facts::second_id.eq_any(ids));
        let is_of_project = equals_without_index(shop_facts::project_id, Id::of(project));
        let facts = shop_facts::table
            .filter(has_id.and(is_of_project))
            .select(shop_facts::fact);

        let rows: Vec<String> = query!(self, |conn| facts.load(conn))?;
        rows.iter()
            .map(|json| serde_json::from_str(json).map_err(Fault::internal))
            .collect()
    }

    fn mentioned(&mut self, project: ProjectId, ids: &[String]) -> Result<Vec<String>, Fault> {
        let project = Id::of(project);
        let has_id = shop_facts::first_id
            .eq_any(ids)
            .or(shop_facts::second_id.eq_any(ids));
        let facts = shop_facts::table
            .filter(has_id.and(equals_without_index(shop_facts::project_id, project)))
            .select((shop_facts::first_id, shop_facts::second_id));

        let has_id = payment_facts::first_id
            .eq_any(ids)
            .or(payment_facts::second_id.eq_any(ids));
        let stripe_facts = payment_facts::table
            .filter(has_id.and(equals_without_index(payment_facts::project_id, project)))
            .select((payment_facts::first_id, payment_facts::second_id.nullable()));

        let mut pairs: Vec<(String, Option<String>)> = query!(self, |conn| facts.load(conn))?;
        pairs.extend(query!(self, |conn| stripe_facts
            .load::<(String, Option<String>)>(conn))?);

        let mut found = HashSet::new();
        for (first, second) in pairs {
            found.insert(first);
            found.extend(second);
        }
        Ok(ids
            .iter()
            .filter(|id| found.contains(*id))
            .cloned()
            .collect())
    }
}
