//! Set-ups of PostgreSQL on which Keystile would start, and then be wrong.

use crate::OpenError;
use crate::connection::Db;

/// The other schemas with Keystile's tables that this role made or can see. If the connection
/// itself has named its schemas, they are meant, and there are none.
const OTHER_SCHEMAS: &str = "
    SELECT quote_ident(nspname) AS name
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname IN ('signing_keys', '__diesel_schema_migrations')
        AND nspname IS DISTINCT FROM current_schema()
        AND (pg_has_role(relowner, 'USAGE') OR nspname = ANY (current_schemas(false)))
        AND (SELECT source NOT IN ('client', 'session') FROM pg_settings WHERE name = 'search_path')
    GROUP BY nspname HAVING count(*) = 2";

impl Db {
    /// A new schema can take the first place on the search path, as one with the role's name does.
    /// Tables made there would hide the real ones, and every key would be unknown.
    pub(crate) fn ensure_no_hidden_tables(&mut self) -> Result<(), OpenError> {
        let Some(other) = self.names(OTHER_SCHEMAS)?.pop() else {
            return Ok(());
        };

        let any_project = "SELECT 'project' AS name FROM projects LIMIT 1";
        if self.has_table("projects")? && !self.names(any_project)?.is_empty() {
            return Ok(());
        }

        Err(OpenError::InOtherSchema(other))
    }

    /// The database's encoding, if there is text that it cannot store.
    pub(crate) fn narrow_encoding(&mut self) -> Result<Option<String>, OpenError> {
        let mut names = self.names("SELECT current_setting('server_encoding') AS name")?;

        // SQL_ASCII stores any bytes as they come.
        Ok(names
            .pop()
            .filter(|name| name != "UTF8" && name != "SQL_ASCII"))
    }
}
