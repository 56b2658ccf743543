//! Statements for a PostgreSQL cluster as a whole.

use std::error::Error;
use std::sync::Mutex;

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection};

/// Each with its cluster's URL. A new connection costs PostgreSQL about as much as a new database.
static IDLE_CONNECTIONS: Mutex<Vec<(String, PgConnection)>> = Mutex::new(Vec::new());

pub(crate) fn execute_on_cluster(url: &str, sql: &str) -> Result<(), Box<dyn Error>> {
    let mut connection = match take_live_connection(url) {
        Some(connection) => connection,
        None => PgConnection::establish(url)?,
    };
    connection.batch_execute(sql)?;

    let idle = (url.to_owned(), connection);
    IDLE_CONNECTIONS.lock().unwrap().push(idle);
    Ok(())
}

fn take_live_connection(url: &str) -> Option<PgConnection> {
    let mut idle = IDLE_CONNECTIONS.lock().unwrap();
    let position = idle.iter().position(|(other_url, _)| other_url == url)?;
    let (_, mut connection) = idle.swap_remove(position);
    drop(idle);

    // A test may have restarted its cluster since.
    connection.batch_execute("SELECT 1").ok()?;
    Some(connection)
}
