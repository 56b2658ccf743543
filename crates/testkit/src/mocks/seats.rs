//! The repository behind the limit on transfers.

use domain::activation::FormerSeats;
use domain::license::LicenseId;
use domain::time::Time;
use domain::{Digest, Fault};
use mockall::mock;

mock! {
    pub FormerSeats {}
    impl FormerSeats for FormerSeats {
        fn count(&mut self, license: LicenseId, after: Time) -> Result<u32, Fault>;
        fn contains(&mut self, license: LicenseId, machine: Digest, after: Time) -> Result<bool, Fault>;
        fn save(&mut self, license: LicenseId, machine: Digest, left_at: Time) -> Result<(), Fault>;
        fn delete(&mut self, license: LicenseId, machine: Digest) -> Result<(), Fault>;
        fn clear(&mut self, license: LicenseId) -> Result<(), Fault>;
        fn prune(&mut self, time: Time) -> Result<(), Fault>;
    }
}
