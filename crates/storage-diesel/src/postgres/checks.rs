//! Set-ups of PostgreSQL on which Keystile would start, and then be wrong.

use crate::OpenError;
use crate::connection::Db;

/// The other schemas with Keystile's tables that this role made, or has on its path and may read.
/// If the connection itself has named its schemas, they are meant, and there are none.
const OTHER_SCHEMAS: &str = "
    SELECT quote_ident(nspname) AS name
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname IN ('projects', 'signing_keys', '__diesel_schema_migrations')
        AND nspname IS DISTINCT FROM current_schema()
        AND (pg_get_userbyid(relowner) = current_user OR nspname = ANY (current_schemas(false)))
        AND has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(pg_class.oid, 'SELECT')
        AND (SELECT source NOT IN ('client', 'session') FROM pg_settings WHERE name = 'search_path')
    GROUP BY nspname HAVING count(*) = 3";

impl Db {
    /// A new schema can take the first place on the search path, as one with the role's name does.
    /// Tables made there would hide the real ones, and every key would be unknown.
    pub(crate) fn ensure_no_hidden_tables(&mut self) -> Result<(), OpenError> {
        let others = self.names(OTHER_SCHEMAS)?;
        if others.is_empty() || (self.has_table("projects")? && self.has_rows("projects")?) {
            return Ok(());
        }

        for other in others {
            if self.has_rows(&format!("{other}.projects"))? {
                return Err(OpenError::InOtherSchema(other));
            }
        }
        Ok(())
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
