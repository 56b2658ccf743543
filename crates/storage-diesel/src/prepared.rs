//! Hot statements that diesel would parse anew each time, as it does every `UPDATE`.

use diesel::backend::Backend;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::serialize::ToSql;
use diesel::sql_types::{BigInt, Binary, HasSqlType};
use diesel::{QueryResult, RunQueryDsl};

use crate::column::Id;

/// SQL, and a value for each `?` in it.
pub(crate) struct Prepared<'a>(pub(crate) &'static str, pub(crate) &'a [Value]);

#[derive(Clone, Copy)]
pub(crate) enum Value {
    Id(Id),
    Number(i64),
}

impl QueryId for Prepared<'_> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<DB> QueryFragment<DB> for Prepared<'_>
where
    DB: Backend + HasSqlType<Binary> + HasSqlType<BigInt>,
    Id: ToSql<Binary, DB>,
    i64: ToSql<BigInt, DB>,
{
    fn walk_ast<'b>(&'b self, mut pass: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        for (index, part) in self.0.split('?').enumerate() {
            pass.push_sql(part);
            match self.1.get(index) {
                Some(Value::Id(id)) => pass.push_bind_param::<Binary, _>(id)?,
                Some(Value::Number(number)) => pass.push_bind_param::<BigInt, _>(number)?,
                None => {}
            }
        }
        Ok(())
    }
}

impl<Conn> RunQueryDsl<Conn> for Prepared<'_> {}
