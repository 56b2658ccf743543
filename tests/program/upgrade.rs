//! The first start on an older database.

use crate::support::*;

#[test]
fn the_backups_of_starts_that_were_cut_short_hold_up_no_upgrade() {
    let db = Database::sqlite();
    db.load_release("0.1.0");
    let now = chrono::Utc::now().timestamp();
    for second in now..now + 30 {
        std::fs::write(
            db.file(&format!("keystile.db.schema-0003.{second}.bak")),
            "",
        )
        .unwrap();
    }

    let server = Process::start(&db, &[]);

    assert_eq!(Api::new(&server.url).get("/readyz").status, 200);
}
