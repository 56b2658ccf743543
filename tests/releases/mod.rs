//! Releases: publishing them, who gets them, and each updater's feed.

mod access;
mod failures;
mod feeds;
mod pages;
mod publishing;
mod serving;
mod updaters;

use crate::support::*;

impl<Server> Shop<Server> {
    /// Gives the release's id.
    pub(crate) fn add_release(&self, members: Value) -> String {
        let path = format!("/items/{}/releases", self.item);
        text(&self.admin.post(&path, members).expect(201)["id"])
    }

    /// `name` may be followed by a query.
    pub(crate) fn upload(&self, release: &str, name: &str, content: impl AsRef<[u8]>) -> Reply {
        let (name, query) = name.split_once('?').unwrap_or((name, ""));
        let path = format!(
            "/releases/{release}/files/{}?{query}",
            percent_encoded(name)
        );
        self.admin.send("PUT", &path, content)
    }

    /// Each file holds its release's version.
    pub(crate) fn publish(&self, members: Value, names: &[&str]) -> String {
        let release = self.add_release(merged(json!({"published": true}), members.clone()));
        for name in names {
            self.upload(&release, name, text(&members["version"]))
                .expect(201);
        }
        release
    }

    /// The item's routes for a holder of keys, with no key.
    fn item_routes(&self) -> Api {
        Api::new(format!("{}/items/{}", self.public.base, self.item))
    }

    fn holder(&self, key: &Key) -> Api {
        self.item_routes().with_token(&key.text)
    }
}

/// The versions in a key's list of releases.
fn versions(holder: &Api, query: &str) -> Vec<String> {
    let list = holder.get(&format!("/releases{query}")).expect(200);
    list["data"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| text(&it["version"]))
        .collect()
}

fn stored_files(db: &Database) -> Vec<String> {
    let folder = db.file("keystile-files");
    if folder.exists() {
        names_in(&folder)
    } else {
        Vec::new()
    }
}

/// A server with a folder for files, which PostgreSQL does not have by default.
fn open(db: &Database) -> (TimedShop, std::sync::Arc<TestClock>) {
    let flags = format!("--files-dir {}", db.file("keystile-files").display());
    Shop::timed_with(db, &flags)
}
