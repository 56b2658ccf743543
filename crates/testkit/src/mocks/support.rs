//! The repositories behind a seller's daily support.

use domain::Fault;
use domain::catalog::{Logo, LogoId, LogoRepository};
use mockall::mock;

mock! {
    pub LogoRepository {}
    impl LogoRepository for LogoRepository {
        fn insert(&mut self, id: LogoId, logo: &Logo) -> Result<(), Fault>;
        fn find(&mut self, id: LogoId) -> Result<Option<Logo>, Fault>;
        fn delete(&mut self, id: LogoId) -> Result<(), Fault>;
    }
}
