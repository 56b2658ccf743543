//! Keystile with resellers, who hold a balance and spend it on keys.

mod listener;
mod routes;
mod table;
mod use_cases;

use app::Keystile;
use diesel_migrations::{EmbeddedMigrations, embed_migrations};
use storage_diesel::Migrations;

const SQLITE: EmbeddedMigrations = embed_migrations!("migrations/sqlite");
const POSTGRES: EmbeddedMigrations = embed_migrations!("migrations/postgres");

/// Keystile with all that this crate adds.
pub fn keystile() -> Keystile {
    Keystile::new()
        .with_migrations(Migrations::new("resellers", SQLITE, POSTGRES))
        .with_event_type(use_cases::CREDITED)
        .with_event_type(use_cases::SPENT)
        .with_listener(listener::LowBalance)
        .with_routes(routes::routes())
}
