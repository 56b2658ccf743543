//! Copying the rows of a table whose columns are known only when the program runs.

use std::fmt::Write;

use diesel::connection::DefaultLoadingMode;
use diesel::deserialize::{self, FromSql};
use diesel::pg::{Pg, PgRowByRowLoadingMode};
use diesel::prelude::*;
use diesel::row::{Field, NamedRow, Row};
use diesel::sql_types::{Array, BigInt, Binary, Double, Nullable, Text};
use diesel::sqlite::{Sqlite, SqliteType};

use super::plan::{Column, Table, literal};
use crate::OpenError;
use crate::connection::{Backend, Db};

const MOST_ROWS_AT_ONCE: usize = 1000;

/// SQLite takes at most 32,766 values in a statement.
const MOST_VALUES_AT_ONCE: usize = 30_000;

/// PostgreSQL's number for its type `bytea`.
const BYTEA: u32 = 17;

enum Value {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
    Bytes(Vec<u8>),
}

struct AnyRow(Vec<Value>);

pub(super) fn copy_rows(source: &mut Db, target: &mut Db, table: &Table) -> QueryResult<()> {
    if table.source_columns.is_empty() {
        return Ok(());
    }

    let from = &table.source_name;
    match &mut source.backend {
        Backend::Sqlite(conn) => {
            let columns = list(&table.source_columns, |column| column.name.clone());
            let select = diesel::sql_query(format!("SELECT {columns} FROM {from}"));
            let rows = select.load_iter::<AnyRow, DefaultLoadingMode>(conn)?;
            insert_all(target, table, rows)?;
        }
        Backend::Postgres(conn) => {
            let columns = list(&table.source_columns, as_text_or_bytes);
            let select = diesel::sql_query(format!("SELECT {columns} FROM ONLY {from}"));
            let rows = select.load_iter::<AnyRow, PgRowByRowLoadingMode>(conn)?;
            insert_all(target, table, rows)?;
        }
    }

    if target.is_sqlite() {
        return Ok(());
    }

    advance_sequences(target, table)
}

/// SQLite keeps a decimal from PostgreSQL as a float, unless its column is one of text.
pub(super) fn ensure_no_number_is_rounded(source: &mut Db, table: &Table) -> Result<(), OpenError> {
    for (column, target) in table.source_columns.iter().zip(&table.target_columns) {
        let target_type = target.sql_type.to_uppercase();
        let is_text = ["TEXT", "CHAR", "CLOB"]
            .iter()
            .any(|word| target_type.contains(word));
        if column.sql_type != "numeric" || is_text {
            continue;
        }

        let (from, name) = (&table.source_name, &column.name);
        let rounded = format!(
            "SELECT 'row' AS name FROM {from} WHERE {name}::float8::numeric <> {name} LIMIT 1"
        );
        if !source.names(&rounded)?.is_empty() {
            return Err(OpenError::WouldRound(format!("{from}.{name}")));
        }
    }
    Ok(())
}

fn list(columns: &[Column], expression: impl Fn(&Column) -> String) -> String {
    columns
        .iter()
        .map(expression)
        .collect::<Vec<_>>()
        .join(", ")
}

/// SQLite turns such text into a number by itself, where the column's type asks for one.
fn as_text_or_bytes(Column { name, sql_type }: &Column) -> String {
    match sql_type.as_str() {
        "bytea" => name.clone(),
        "boolean" => format!("{name}::int::text"),
        _ => format!("{name}::text"),
    }
}

fn insert_all(
    target: &mut Db,
    table: &Table,
    mut rows: impl Iterator<Item = QueryResult<AnyRow>>,
) -> QueryResult<()> {
    let at_once = MOST_ROWS_AT_ONCE.min(MOST_VALUES_AT_ONCE / table.target_columns.len());
    let columns = list(&table.target_columns, |column| column.name.clone());
    let insert = format!("INSERT INTO {} ({columns})", table.target_name);

    loop {
        let batch = rows
            .by_ref()
            .take(at_once)
            .collect::<QueryResult<Vec<_>>>()?;
        let is_last = batch.len() < at_once;

        match &mut target.backend {
            _ if batch.is_empty() => {}
            Backend::Sqlite(conn) => insert_into_sqlite(conn, &insert, table, batch)?,
            Backend::Postgres(conn) => insert_into_postgres(conn, &insert, table, batch)?,
        }
        if is_last {
            return Ok(());
        }
    }
}

fn insert_into_sqlite(
    conn: &mut SqliteConnection,
    insert: &str,
    table: &Table,
    rows: Vec<AnyRow>,
) -> QueryResult<()> {
    let one_row = format!("({})", list(&table.target_columns, |_| "?".to_owned()));
    let all_rows = vec![one_row; rows.len()].join(", ");

    let mut query = diesel::sql_query(format!("{insert} VALUES {all_rows}")).into_boxed();
    for value in rows.into_iter().flat_map(|row| row.0) {
        query = match value {
            Value::Null => query.bind::<Nullable<Text>, _>(None::<String>),
            Value::Integer(number) => query.bind::<BigInt, _>(number),
            Value::Real(number) => query.bind::<Double, _>(number),
            Value::Text(text) => query.bind::<Text, _>(text),
            Value::Bytes(bytes) => query.bind::<Binary, _>(bytes),
        };
    }
    query.execute(conn).map(drop)
}

/// Sends each column as one array of text, which PostgreSQL reads as the column's type.
fn insert_into_postgres(
    conn: &mut PgConnection,
    insert: &str,
    table: &Table,
    rows: Vec<AnyRow>,
) -> QueryResult<()> {
    let mut arrays = vec![Vec::new(); table.target_columns.len()];
    for row in rows {
        for (array, value) in arrays.iter_mut().zip(row.0) {
            array.push(value.into_postgres_text());
        }
    }

    let mut columns = Vec::new();
    for (number, column) in (1..).zip(&table.target_columns) {
        columns.push(format!("unnest(${number})::{}", column.sql_type));
    }

    let sql = format!(
        "{insert} OVERRIDING SYSTEM VALUE SELECT {}",
        columns.join(", ")
    );
    let mut query = diesel::sql_query(sql).into_boxed();
    for array in arrays {
        query = query.bind::<Array<Nullable<Text>>, _>(array);
    }
    query.execute(conn).map(drop)
}

/// Without this, a serial column would hand out the numbers that were just copied.
fn advance_sequences(target: &mut Db, table: &Table) -> QueryResult<()> {
    let name = &table.target_name;
    let sequence = format!("pg_get_serial_sequence({}, attname)", literal(name));
    let statements = target.names(&format!(
        "SELECT format('SELECT setval(%L, max(%I)) FROM %s HAVING max(%2$I) > 0', {sequence}, attname, attrelid::regclass) AS name
         FROM pg_attribute WHERE attrelid = {}::regclass
            AND CASE WHEN attnum > 0 AND NOT attisdropped THEN {sequence} IS NOT NULL END",
        literal(name)
    ))?;

    for statement in statements {
        target.execute(&statement)?;
    }
    Ok(())
}

impl Value {
    fn into_postgres_text(self) -> Option<String> {
        match self {
            Self::Null => None,
            Self::Integer(number) => Some(number.to_string()),
            Self::Real(number) => Some(number.to_string()),
            Self::Text(text) => Some(text),
            Self::Bytes(bytes) => {
                let mut text = String::from("\\x");
                for byte in bytes {
                    let _ = write!(text, "{byte:02x}");
                }
                Some(text)
            }
        }
    }
}

impl QueryableByName<Sqlite> for AnyRow {
    fn build<'a>(row: &impl NamedRow<'a, Sqlite>) -> deserialize::Result<Self> {
        let mut values = Vec::new();
        for index in 0..row.field_count() {
            let field = Row::get(row, index).ok_or("a column is missing")?;
            let Some(mut value) = field.value() else {
                values.push(Value::Null);
                continue;
            };

            values.push(match value.value_type() {
                Some(SqliteType::Long) => Value::Integer(value.read_long()),
                Some(SqliteType::Double) => Value::Real(value.read_double()),
                Some(SqliteType::Binary) => Value::Bytes(value.read_blob().to_vec()),
                _ => Value::Text(FromSql::<Text, Sqlite>::from_sql(value)?),
            });
        }
        Ok(Self(values))
    }
}

impl QueryableByName<Pg> for AnyRow {
    fn build<'a>(row: &impl NamedRow<'a, Pg>) -> deserialize::Result<Self> {
        let mut values = Vec::new();
        for index in 0..row.field_count() {
            let field = Row::get(row, index).ok_or("a column is missing")?;

            values.push(match field.value() {
                None => Value::Null,
                Some(value) if value.get_oid().get() == BYTEA => {
                    Value::Bytes(value.as_bytes().to_vec())
                }
                Some(value) => Value::Text(FromSql::<Text, Pg>::from_sql(value)?),
            });
        }
        Ok(Self(values))
    }
}
