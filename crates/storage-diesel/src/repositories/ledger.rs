//! The `payment_facts` table.

use diesel::prelude::*;
use domain::Fault;
use domain::catalog::ProjectId;
use domain::purchase::{Fact, Ledger};

use super::{convert_all, equals_without_index};
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::payment_facts;

#[derive(Queryable, Insertable)]
#[diesel(table_name = payment_facts, treat_none_as_default_value = false)]
struct FactRow {
    first_id: String,
    second_id: String,
    kind: String,
    project_id: Id,
    paid_through: Option<At>,
}

impl FactRow {
    fn new(project: ProjectId, fact: &Fact) -> Result<Self, Fault> {
        let (kind, paid_through) = match fact {
            Fact::Refunded { .. } => ("refunded", None),
            Fact::DisputeOpened { .. } => ("dispute_opened", None),
            Fact::DisputeWon { .. } => ("dispute_won", None),
            Fact::DisputeLost { .. } => ("dispute_lost", None),
            Fact::PeriodPaid { through, .. } => ("period_paid", Some(At(*through))),
            Fact::InvoicePayment { .. } => ("invoice_payment", None),
            Fact::Unmatched { .. } => ("unmatched", None),
            _ => return Err(Fault::Unsupported("kind of payment fact")),
        };
        let [first_id, second_id] = fact.ids().map(str::to_owned);

        Ok(Self {
            first_id,
            second_id,
            kind: kind.to_owned(),
            project_id: Id::of(project),
            paid_through,
        })
    }
}

impl TryFrom<FactRow> for Fact {
    type Error = Fault;

    fn try_from(row: FactRow) -> Result<Self, Fault> {
        let first = row.first_id;
        let second = row.second_id;

        let fact = match (row.kind.as_str(), row.paid_through) {
            ("refunded", _) => Self::Refunded { payment: first },
            ("dispute_opened", _) => Self::DisputeOpened {
                payment: first,
                dispute: second,
            },
            ("dispute_won", _) => Self::DisputeWon {
                payment: first,
                dispute: second,
            },
            ("dispute_lost", _) => Self::DisputeLost {
                payment: first,
                dispute: second,
            },
            ("period_paid", Some(At(through))) => Self::PeriodPaid {
                subscription: first,
                invoice: second,
                through,
            },
            ("invoice_payment", _) => Self::InvoicePayment {
                invoice: first,
                payment: second,
            },
            ("unmatched", _) => Self::Unmatched { checkout: first },
            (kind, _) => {
                let cause = format!("a stored payment fact `{kind}` is damaged");
                return Err(Fault::internal(cause));
            }
        };
        Ok(fact)
    }
}

impl Ledger for Db {
    fn add(&mut self, project: ProjectId, fact: &Fact) -> Result<bool, Fault> {
        let row = FactRow::new(project, fact)?;
        let insert = diesel::insert_into(payment_facts::table)
            .values(row)
            .on_conflict_do_nothing();

        let added = query!(self, |conn| insert.execute(conn))?;
        Ok(added > 0)
    }

    fn about(&mut self, project: ProjectId, id: &str) -> Result<Vec<Fact>, Fault> {
        let has_id = payment_facts::first_id
            .eq(id)
            .or(payment_facts::second_id.eq(id));
        let is_of_project = equals_without_index(payment_facts::project_id, Id::of(project));
        let facts = payment_facts::table.filter(has_id.and(is_of_project));

        let rows = query!(self, |conn| facts.load::<FactRow>(conn))?;
        convert_all(rows)
    }
}
