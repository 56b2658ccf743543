//! Column types that both databases store alike.

use chrono::DateTime;
use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::expression::AsExpression;
use diesel::pg::Pg;
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{BigInt, Binary, Text};
use diesel::sqlite::Sqlite;
use domain::access::Hashed;
use domain::time::Time;
use domain::{Digest, Fault, Invalid};
use uuid::Uuid;

/// An id or a digest: 16 bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, AsExpression, FromSqlRow)]
#[diesel(sql_type = Binary)]
pub(crate) struct Id([u8; 16]);

impl Id {
    pub(crate) fn of(id: impl Into<Uuid>) -> Self {
        Self(id.into().into_bytes())
    }

    pub(crate) fn typed<T: From<Uuid>>(self) -> T {
        Uuid::from_bytes(self.0).into()
    }

    pub(crate) fn digest(self) -> Digest {
        self.0.into()
    }
}

impl From<Digest> for Id {
    fn from(digest: Digest) -> Self {
        Self(digest.into())
    }
}

impl<Kind> From<Hashed<Kind>> for Id {
    fn from(hashed: Hashed<Kind>) -> Self {
        Self(hashed.into())
    }
}

impl<DB: Backend> ToSql<Binary, DB> for Id
where
    [u8]: ToSql<Binary, DB>,
{
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        self.0.as_slice().to_sql(out)
    }
}

impl<DB: Backend> FromSql<Binary, DB> for Id
where
    Vec<u8>: FromSql<Binary, DB>,
{
    fn from_sql(value: DB::RawValue<'_>) -> deserialize::Result<Self> {
        Ok(Self(Vec::from_sql(value)?.as_slice().try_into()?))
    }
}

macro_rules! bigint_column {
    ($(#[$doc:meta])* $name:ident($inner:ty), $write:expr, $read:expr) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, AsExpression, FromSqlRow)]
        #[diesel(sql_type = BigInt)]
        pub(crate) struct $name(pub(crate) $inner);

        impl $name {
            pub(crate) fn get(self) -> $inner {
                self.0
            }
        }

        impl ToSql<BigInt, Sqlite> for $name {
            fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Sqlite>) -> serialize::Result {
                out.set_value::<i64>($write(self.0)?);
                Ok(IsNull::No)
            }
        }

        impl ToSql<BigInt, Pg> for $name {
            fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Pg>) -> serialize::Result {
                <i64 as ToSql<BigInt, Pg>>::to_sql(&$write(self.0)?, &mut out.reborrow())
            }
        }

        impl<DB: Backend> FromSql<BigInt, DB> for $name
        where
            i64: FromSql<BigInt, DB>,
        {
            fn from_sql(value: DB::RawValue<'_>) -> deserialize::Result<Self> {
                Ok(Self($read(i64::from_sql(value)?)?))
            }
        }
    };
}

bigint_column! {
    /// A time, as Unix seconds.
    At(Time),
    |time: Time| Ok::<_, &str>(time.timestamp()),
    |seconds| DateTime::from_timestamp(seconds, 0).ok_or("a time out of range")
}

bigint_column! {
    /// A count or a limit.
    Count(u32), |count| Ok::<_, &str>(i64::from(count)), u32::try_from
}

bigint_column! {
    /// A number of uses.
    Amount(u64), i64::try_from, u64::try_from
}

/// A list of names, as a JSON array.
#[derive(Debug, Clone, AsExpression, FromSqlRow)]
#[diesel(sql_type = Text)]
pub(crate) struct Names(pub(crate) Vec<String>);

impl ToSql<Text, Sqlite> for Names {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Sqlite>) -> serialize::Result {
        out.set_value(serde_json::to_string(&self.0)?);
        Ok(IsNull::No)
    }
}

impl ToSql<Text, Pg> for Names {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Pg>) -> serialize::Result {
        serde_json::to_writer(out, &self.0)?;
        Ok(IsNull::No)
    }
}

impl<DB: Backend> FromSql<Text, DB> for Names
where
    String: FromSql<Text, DB>,
{
    fn from_sql(value: DB::RawValue<'_>) -> deserialize::Result<Self> {
        Ok(Self(serde_json::from_str(&String::from_sql(value)?)?))
    }
}

/// Several ids in one column, end to end.
pub(crate) fn join_ids<T: Copy + Into<Uuid>>(ids: &[T]) -> Vec<u8> {
    ids.iter().flat_map(|id| Id::of(*id).0).collect()
}

pub(crate) fn split_ids<T: From<Uuid>>(bytes: &[u8]) -> Vec<T> {
    let (ids, _) = bytes.as_chunks();
    ids.iter().map(|id| Id(*id).typed()).collect()
}

/// Reads the stored name of an enum's variant.
pub(crate) fn named<T: std::str::FromStr<Err = Invalid>>(name: &str) -> Result<T, Fault> {
    name.parse()
        .map_err(|invalid| Fault::internal(format!("stored {invalid}, not `{name}`")))
}
