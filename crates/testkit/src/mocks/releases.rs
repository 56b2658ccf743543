//! The repositories behind releases.

use domain::catalog::ItemId;
use domain::release::{
    FileId, FileName, LooseFiles, Release, ReleaseFile, ReleaseId, ReleaseRepository, Version,
};
use domain::time::Time;
use domain::{Fault, PageRequest};
use mockall::mock;

mock! {
    pub ReleaseRepository {}
    impl ReleaseRepository for ReleaseRepository {
        fn insert(&mut self, release: &Release) -> Result<(), Fault>;
        fn find(&mut self, id: ReleaseId) -> Result<Option<Release>, Fault>;
        fn find_by_version(&mut self, item: ItemId, version: &Version) -> Result<Option<Release>, Fault>;
        fn list(&mut self, item: ItemId, page: PageRequest) -> Result<Vec<Release>, Fault>;
        fn update(&mut self, release: &Release) -> Result<(), Fault>;
        fn delete(&mut self, id: ReleaseId) -> Result<(), Fault>;
        fn insert_file(&mut self, release: ReleaseId, file: &ReleaseFile) -> Result<(), Fault>;
        fn delete_file(&mut self, release: ReleaseId, name: &FileName) -> Result<(), Fault>;
    }
}

mock! {
    pub LooseFiles {}
    impl LooseFiles for LooseFiles {
        fn save(&mut self, id: FileId, remove_at: Time) -> Result<(), Fault>;
        fn find(&mut self, id: FileId) -> Result<Option<Time>, Fault>;
        fn due(&mut self, now: Time, limit: u32) -> Result<Vec<FileId>, Fault>;
        fn delete(&mut self, id: FileId) -> Result<(), Fault>;
    }
}
