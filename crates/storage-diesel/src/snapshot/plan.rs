//! Which tables and columns two databases share, by their own catalogs.

use diesel::QueryResult;

use crate::connection::Db;
use crate::versions::VERSIONS_TABLE;

/// Each database keeps its own record of the migrations that it has run.
const NOT_COPIED: [&str; 2] = [VERSIONS_TABLE, "__extension_migrations"];

pub(super) struct Plan {
    /// Each comes after those that it refers to.
    pub(super) tables: Vec<Table>,
    /// The source's tables, and columns as `TABLE.COLUMN`, that the target lacks.
    pub(super) without_place: Vec<String>,
}

/// A table that both have. All names are quoted.
pub(super) struct Table {
    pub(super) source_name: String,
    pub(super) target_name: String,
    pub(super) source_columns: Vec<Column>,
    /// In the order of `source_columns`.
    pub(super) target_columns: Vec<Column>,
    refers_to: Vec<String>,
}

#[derive(Clone)]
pub(super) struct Column {
    pub(super) name: String,
    pub(super) sql_type: String,
}

/// Names match in any letter case, since PostgreSQL lowers those that a migration does not quote.
pub(super) fn between(source: &mut Db, target: &mut Db) -> QueryResult<Plan> {
    let target_names = target.table_names()?;
    let mut tables = Vec::new();
    let mut without_place = Vec::new();

    for name in source.table_names()? {
        if NOT_COPIED.contains(&name.as_str()) {
            continue;
        }

        let in_target = target_names
            .iter()
            .find(|other| other.eq_ignore_ascii_case(&name));
        match in_target {
            Some(other) => tables.push(pair(source, &name, target, other, &mut without_place)?),
            None => without_place.push(name),
        }
    }

    without_place.sort();
    Ok(Plan {
        tables: referred_to_first(tables),
        without_place,
    })
}

/// Each other PostgreSQL schema that has tables, as `SCHEMA.*`. They may be another program's, so
/// they stop no copy.
pub(super) fn other_schemas(db: &mut Db) -> QueryResult<Vec<String>> {
    if db.is_sqlite() {
        return Ok(Vec::new());
    }

    db.names(
        "SELECT DISTINCT schemaname::text || '.*' AS name FROM pg_tables
         WHERE schemaname NOT IN (current_schema(), 'information_schema') AND schemaname !~ '^pg_'
         ORDER BY 1",
    )
}

fn pair(
    source: &mut Db,
    source_name: &str,
    target: &mut Db,
    target_name: &str,
    without_place: &mut Vec<String>,
) -> QueryResult<Table> {
    let mut table = Table {
        source_name: quoted(source_name),
        target_name: quoted(target_name),
        source_columns: Vec::new(),
        target_columns: Vec::new(),
        refers_to: references(target, target_name)?,
    };

    let target_columns = columns(target, target_name)?;
    for (name, column) in columns(source, source_name)? {
        let in_target = target_columns
            .iter()
            .find(|(other, _)| other.eq_ignore_ascii_case(&name));
        match in_target {
            Some((_, other)) => {
                table.source_columns.push(column);
                table.target_columns.push(other.clone());
            }
            None => without_place.push(format!("{source_name}.{name}")),
        }
    }
    Ok(table)
}

/// Each column with its bare name. Those that the database computes are left out.
fn columns(db: &mut Db, table: &str) -> QueryResult<Vec<(String, Column)>> {
    let (name, sql_type, rest) = if db.is_sqlite() {
        (
            "name",
            "type",
            format!("pragma_table_info({}) ORDER BY cid", literal(table)),
        )
    } else {
        // A type without its length, since a cast to `varchar(9)` would cut a value silently.
        let table = literal(&quoted(table));
        let rest = format!(
            "pg_attribute WHERE attrelid = {table}::regclass AND attnum > 0
            AND NOT attisdropped AND attgenerated = '' ORDER BY attnum"
        );
        ("attname::text", "format_type(atttypid, -1)", rest)
    };

    let names = db.names(&format!("SELECT {name} AS name FROM {rest}"))?;
    let types = db.names(&format!("SELECT {sql_type} AS name FROM {rest}"))?;

    let mut columns = Vec::new();
    for (name, sql_type) in names.into_iter().zip(types) {
        let column = Column {
            name: quoted(&name),
            sql_type,
        };
        columns.push((name, column));
    }
    Ok(columns)
}

/// The other tables that a table's foreign keys name.
fn references(db: &mut Db, table: &str) -> QueryResult<Vec<String>> {
    let sql = if db.is_sqlite() {
        let table = literal(table);
        format!(r#"SELECT "table" AS name FROM pragma_foreign_key_list({table})"#)
    } else {
        let table = literal(&quoted(table));
        format!("SELECT relname::text AS name FROM pg_constraint JOIN pg_class ON pg_class.oid = confrelid
                 WHERE conrelid = {table}::regclass")
    };

    let names = db.names(&sql)?;
    let others = names.iter().filter(|name| *name != table);
    Ok(others.map(|name| quoted(name)).collect())
}

/// Tables in a circle keep their order, which works if their constraints can be deferred.
fn referred_to_first(mut waiting: Vec<Table>) -> Vec<Table> {
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let is_waiting = |name: &String| waiting.iter().any(|table| table.target_name == *name);
        let ready = waiting
            .iter()
            .position(|table| !table.refers_to.iter().any(is_waiting));
        ordered.push(waiting.remove(ready.unwrap_or(0)));
    }
    ordered
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub(super) fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}
