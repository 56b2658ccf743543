//! Hot statements that diesel would parse anew each time, as it does every `UPDATE`.

use diesel::backend::Backend;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::serialize::ToSql;
use diesel::sql_types::{BigInt, Binary, HasSqlType, Nullable, Text};
use diesel::{QueryResult, RunQueryDsl};

use crate::column::{Amount, At, Id};

/// SQL, and a value for each `?` in it.
pub(crate) struct Prepared<'a>(pub(crate) &'static str, pub(crate) &'a [Value<'a>]);

#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Id(Id),
    Number(i64),
    Amount(Amount),
    Time(Option<At>),
    Text(Option<&'a str>),
}

impl QueryId for Prepared<'_> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<DB> QueryFragment<DB> for Prepared<'_>
where
    DB: Backend + HasSqlType<Binary> + HasSqlType<BigInt> + HasSqlType<Text>,
    Id: ToSql<Binary, DB>,
    i64: ToSql<BigInt, DB>,
    Amount: ToSql<BigInt, DB>,
    At: ToSql<BigInt, DB>,
    str: ToSql<Text, DB>,
{
    fn walk_ast<'b>(&'b self, mut pass: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        for (index, part) in self.0.split('?').enumerate() {
            pass.push_sql(part);
            match self.1.get(index) {
                Some(Value::Id(id)) => pass.push_bind_param::<Binary, _>(id)?,
                Some(Value::Number(number)) => pass.push_bind_param::<BigInt, _>(number)?,
                Some(Value::Amount(amount)) => pass.push_bind_param::<BigInt, _>(amount)?,
                Some(Value::Time(time)) => pass.push_bind_param::<Nullable<BigInt>, _>(time)?,
                Some(Value::Text(text)) => pass.push_bind_param::<Nullable<Text>, _>(text)?,
                None => {}
            }
        }
        Ok(())
    }
}

impl<Conn> RunQueryDsl<Conn> for Prepared<'_> {}
