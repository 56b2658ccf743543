//! Keeping a team's triggers from firing again on rows that already show their work.

use diesel::QueryResult;

use crate::connection::Db;

/// The statements that turn the triggers on again.
pub(super) struct PausedTriggers(Vec<String>);

impl PausedTriggers {
    /// Turns every trigger off, within the caller's transaction.
    pub(super) fn pause(db: &mut Db) -> QueryResult<Self> {
        let (off, on) = if db.is_sqlite() {
            let for_each = |statement| {
                format!("SELECT {statement} AS name FROM sqlite_schema WHERE type = 'trigger'")
            };
            (
                for_each(r#"format('DROP TRIGGER "%w"', name)"#),
                for_each("sql"),
            )
        } else {
            (
                for_each_postgres_trigger("DISABLE"),
                for_each_postgres_trigger("ENABLE"),
            )
        };

        let paused = Self(db.names(&on)?);
        for statement in db.names(&off)? {
            db.execute(&statement)?;
        }
        Ok(paused)
    }

    pub(super) fn resume(self, db: &mut Db) -> QueryResult<()> {
        if !db.is_sqlite() {
            // A table cannot be altered while checks on it are waiting.
            db.execute("SET CONSTRAINTS ALL IMMEDIATE")?;
        }

        for statement in self.0 {
            db.execute(&statement)?;
        }
        Ok(())
    }
}

fn for_each_postgres_trigger(action: &str) -> String {
    format!(
        "SELECT format('ALTER TABLE %s {action} TRIGGER %I', tgrelid::regclass, tgname) AS name
         FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid
         WHERE NOT tgisinternal AND tgenabled = 'O'
            AND relnamespace = to_regnamespace(quote_ident(current_schema()))"
    )
}
