//! What the tables hold under one address.

use diesel::dsl::{exists, sql};
use diesel::prelude::*;
use diesel::sql_types::{Bool, Nullable, Text};
use domain::Fault;
use domain::buyer::BuyerRecords;
use domain::catalog::ProjectId;
use domain::event::Event;
use domain::license::{License, LicenseId, fold_email};
use domain::purchase::{CustomerRepository, Purchase};
use domain::time::Time;

use super::deliveries::MAIL;
use super::equals_without_index;
use super::license_row::LicenseRow;
use super::purchases::PurchaseRow;
use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::{
    activations, customers, deliveries, events, key_mails, licenses, purchases, receipts,
};

/// With more keys than this, one search for their project stands for a search for each.
const MOST_SEARCHED_IDS: usize = 20;

diesel::define_sql_function! {
    fn replace(text: Nullable<Text>, from: Text, to: Text) -> Nullable<Text>;
}

diesel::define_sql_function! {
    fn lower(text: Nullable<Text>) -> Nullable<Text>;
}

/// Holds for each row whose column folds to `email`, and for a few more.
///
/// Both databases fold only A to Z alike. So an address with other letters has no index, and is
/// looked for among all that have such letters.
macro_rules! may_be_address {
    ($is_sqlite:expr, $column:literal, $email:expr) => {{
        let condition = match ($email.is_ascii(), $is_sqlite) {
            (true, true) => concat!("lower(", $column, ") = "),
            (true, false) => concat!("lower(", $column, r#" COLLATE "C") = "#),
            (false, _) => concat!(
                "octet_length(",
                $column,
                ") > length(",
                $column,
                ") AND '' <> "
            ),
        };
        sql::<Bool>(condition).bind::<Text, _>($email)
    }};
}

impl BuyerRecords for Db {
    fn licenses(
        &mut self,
        project: ProjectId,
        email: &str,
        limit: u32,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let theirs = licenses::table
            .filter(licenses::email_folded.eq(email))
            .filter(equals_without_index(licenses::project_id, Id::of(project)))
            .order(licenses::id.desc())
            .limit(limit.into());

        let rows = query!(self, |conn| theirs
            .select(LicenseRow::as_select())
            .load(conn))?;
        self.licenses_at(rows, now)
    }

    fn purchases(&mut self, project: ProjectId, email: &str) -> Result<Vec<Purchase>, Fault> {
        let theirs = purchases::table
            .filter(may_be_address!(self.is_sqlite(), "email", email))
            .filter(equals_without_index(purchases::project_id, Id::of(project)));

        let rows: Vec<PurchaseRow> = query!(self, |conn| theirs.load(conn))?;
        let mut purchases: Vec<_> = rows.into_iter().map(Purchase::from).collect();
        purchases.retain(|it| {
            it.order
                .email
                .as_deref()
                .is_some_and(|own| fold_email(own) == email)
        });
        Ok(purchases)
    }

    fn rewrite_event(&mut self, event: &Event) -> Result<(), Fault> {
        let data = serde_json::to_string(&event.data).map_err(Fault::internal)?;
        let update =
            diesel::update(events::table.find(Id::of(event.id))).set(events::data.eq(data));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn erase_traces(
        &mut self,
        project: ProjectId,
        email: &str,
        licenses: &[LicenseId],
    ) -> Result<(), Fault> {
        let ids: Vec<_> = licenses.iter().copied().map(Id::of).collect();

        for id in &ids {
            let seats = activations::table.filter(activations::license_id.eq(id));
            let update = diesel::update(seats).set(activations::label.eq(None::<String>));
            query!(self, |conn| update.execute(conn))?;
        }

        self.erase_customers(Id::of(project), email)?;
        self.erase_mails(Id::of(project), email, &ids)?;

        // A reply holds a key's details beside its id, under whichever address it had then.
        let mut words = vec![format!("\"{email}\"")];
        if licenses.len() > MOST_SEARCHED_IDS || !email.is_ascii() {
            words.push(project.to_string());
        }
        words.extend(
            licenses
                .iter()
                .take(MOST_SEARCHED_IDS)
                .map(LicenseId::to_string),
        );

        let reply = lower(receipts::reply);
        let holds = |word: String| replace(reply, word, "").ne(reply);
        for word in words {
            let telling = receipts::table.filter(holds(project.to_string()).and(holds(word)));
            let update = diesel::update(telling).set(receipts::reply.eq(None::<String>));
            query!(self, |conn| update.execute(conn))?;
        }
        Ok(())
    }
}

impl Db {
    fn erase_customers(&mut self, project: Id, email: &str) -> Result<(), Fault> {
        let theirs = customers::table
            .filter(may_be_address!(self.is_sqlite(), "email", email))
            .filter(equals_without_index(customers::project_id, project))
            .select((customers::id, customers::email));

        for (id, own) in query!(self, |conn| theirs.load::<(String, String)>(conn))? {
            if fold_email(&own) == email {
                CustomerRepository::delete(self, project.typed(), &id)?;
            }
        }
        Ok(())
    }

    fn erase_mails(&mut self, project: Id, email: &str, licenses: &[Id]) -> Result<(), Fault> {
        let to_them = key_mails::table
            .filter(may_be_address!(self.is_sqlite(), "recipient", email))
            .filter(key_mails::project_id.eq(project))
            .select((
                key_mails::delivery_id,
                key_mails::license_id,
                key_mails::recipient,
            ));
        let mut mails: Vec<(Id, Id, String)> = query!(self, |conn| to_them.load(conn))?;
        mails.retain(|(_, _, recipient)| fold_email(recipient) == email);

        for id in licenses {
            let of_key = key_mails::table
                .filter(key_mails::license_id.eq(id))
                .select((
                    key_mails::delivery_id,
                    key_mails::license_id,
                    key_mails::recipient,
                ));
            mails.extend(query!(self, |conn| of_key.load::<(Id, Id, String)>(conn))?);
        }

        let no_error = deliveries::last_error.eq(None::<String>);
        for (delivery, license, _) in mails {
            let delete = diesel::delete(key_mails::table.find((delivery, license)));
            query!(self, |conn| delete.execute(conn))?;

            let update = diesel::update(deliveries::table.find(delivery)).set(no_error.clone());
            query!(self, |conn| update.execute(conn))?;
        }

        // The rest is of no one project, and stays while another has a key with this address.
        let elsewhere = licenses::table.filter(
            licenses::email_folded
                .eq(email)
                .and(licenses::project_id.ne(project)),
        );
        if query!(self, |conn| diesel::select(exists(elsewhere))
            .get_result(conn))?
        {
            return Ok(());
        }

        let all_mail = deliveries::table.filter(deliveries::channel.eq(Id::of(MAIL)));
        let error = lower(deliveries::last_error);
        let update =
            diesel::update(all_mail.filter(replace(error, email, "").ne(error))).set(no_error);
        query!(self, |conn| update.execute(conn))?;

        let delete = diesel::delete(all_mail.filter(deliveries::recipient.eq(email)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
