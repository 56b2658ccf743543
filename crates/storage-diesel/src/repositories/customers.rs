//! The `customers` table.

use diesel::prelude::*;
use domain::Fault;
use domain::catalog::ProjectId;
use domain::purchase::{Customer, CustomerRepository};
use domain::time::Time;

use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::customers;

#[derive(Clone, Queryable, Insertable, AsChangeset)]
#[diesel(table_name = customers, treat_none_as_null = true, treat_none_as_default_value = false)]
struct CustomerRow {
    project_id: Id,
    id: String,
    email: String,
    name: Option<String>,
    as_of_microseconds: i64,
}

impl TryFrom<CustomerRow> for Customer {
    type Error = Fault;

    fn try_from(row: CustomerRow) -> Result<Self, Fault> {
        let as_of = Time::from_timestamp_micros(row.as_of_microseconds)
            .ok_or_else(|| Fault::internal("a stored customer's time is out of range"))?;

        let mut customer = Self::new(row.id, row.email, as_of);
        customer.name = row.name;
        Ok(customer)
    }
}

impl CustomerRepository for Db {
    fn delete(&mut self, project: ProjectId, id: &str) -> Result<(), Fault> {
        let delete = diesel::delete(customers::table.find((Id::of(project), id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn find(&mut self, project: ProjectId, id: &str) -> Result<Option<Customer>, Fault> {
        let customer = customers::table.find((Id::of(project), id));
        let row = query!(self, |conn| customer
            .get_result::<CustomerRow>(conn)
            .optional())?;
        row.map(Customer::try_from).transpose()
    }

    fn save(&mut self, project: ProjectId, customer: &Customer) -> Result<(), Fault> {
        let row = CustomerRow {
            project_id: Id::of(project),
            id: customer.id.clone(),
            email: customer.email.clone(),
            name: customer.name.clone(),
            as_of_microseconds: customer.as_of.timestamp_micros(),
        };

        let upsert = diesel::insert_into(customers::table)
            .values(row.clone())
            .on_conflict((customers::project_id, customers::id))
            .do_update()
            .set(row);
        query!(self, |conn| upsert.execute(conn)).map(drop)
    }
}
