//! Removing the earlier forms of secrets from SQLite's files.

use diesel::prelude::*;

use crate::OpenError;
use crate::connection::{Db, query};
use crate::schema::secret_key;

impl Db {
    /// Old values linger in free pages and in the log. A crash leaves this due.
    pub(super) fn scrub_if_due(&mut self) -> Result<(), OpenError> {
        if !self.is_sqlite() {
            return Ok(());
        }

        let row = self.key_row_of_any_schema()?;
        if row.is_none_or(|row| row.is_scrubbed) {
            return Ok(());
        }

        self.rewrite_files()
            .map_err(|error| OpenError::NotScrubbed(error.to_string()))?;

        let scrubbed = diesel::update(secret_key::table).set(secret_key::is_scrubbed.eq(true));
        query!(self, |conn| scrubbed.execute(conn))?;
        Ok(())
    }

    fn rewrite_files(&mut self) -> Result<(), OpenError> {
        // The copy that VACUUM works on is as large as the database.
        self.execute("PRAGMA temp_store = FILE; VACUUM")?;

        if !self.empty_log()? {
            let cause = "another process is reading it";
            return Err(OpenError::Unreachable(cause.into()));
        }
        Ok(())
    }
}
