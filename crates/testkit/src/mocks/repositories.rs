//! The ports that a storage offers.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use domain::access::{
    ApiToken, Challenge, Grant, Hashed, LoginRepository, RecoveryCode, ResetLink, Role,
    SecondFactorRepository, SetupLink, SetupLinkRepository, TokenId, TokenRepository, User,
    UserCredentials, UserId, UserRepository,
};
use domain::activation::{
    Activation, ActivationId, ActivationRepository, ActivationView, MachineId, Sighting,
    TrialIndex, UsageLog,
};
use domain::catalog::{Item, ItemId, ItemRepository, Project, ProjectId, ProjectRepository};
use domain::event::{Event, EventFilter, EventId, EventRepository};
use domain::housekeeping::HistoryPruning;
use domain::license::{
    IssueLog, IssueRecord, KeyTaken, License, LicenseFilter, LicenseId, LicenseRepository,
    LicenseSearch,
};
use domain::outbox::{
    Channel, Delivery, DeliveryId, DeliveryRepository, Webhook, WebhookId, WebhookRepository,
};
use domain::overview::{Totals, TotalsRepository};
use domain::signing::{Signing, SigningKey, SigningKeyRepository};
use domain::storage::Locks;
use domain::throttle::Tallies;
use domain::time::Time;
use domain::transfer::{BulkLicenses, KeyOwner};
use domain::{Digest, Fault, PageRequest, Secret};
use mockall::mock;
use uuid::Uuid;

mock! {
    pub Locks {}
    impl Locks for Locks {
        fn lock(&mut self, name: Digest) -> Result<(), Fault>;
        fn lock_shared(&mut self, name: Digest) -> Result<(), Fault>;
    }
}

mock! {
    pub ProjectRepository {}
    impl ProjectRepository for ProjectRepository {
        fn insert(&mut self, project: &Project) -> Result<(), Fault>;
        fn find(&mut self, id: ProjectId) -> Result<Option<Project>, Fault>;
        fn lock(&mut self, id: ProjectId) -> Result<Option<Project>, Fault>;
        fn update(&mut self, project: &Project) -> Result<(), Fault>;
        fn list(
            &mut self,
            only: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<Project>, Fault>;
    }
}

mock! {
    pub ItemRepository {}
    impl ItemRepository for ItemRepository {
        fn with_shop_ids(&mut self, project: ProjectId) -> Result<Vec<Item>, Fault>;
        fn insert(&mut self, item: &Item) -> Result<(), Fault>;
        fn find(&mut self, id: ItemId) -> Result<Option<Item>, Fault>;
        fn lock(&mut self, id: ItemId) -> Result<Option<Item>, Fault>;
        fn find_by_payment_link(
            &mut self,
            project: ProjectId,
            link: &str,
        ) -> Result<Option<Item>, Fault>;
        fn update(&mut self, item: &Item) -> Result<(), Fault>;
        fn list(
            &mut self,
            project: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<Item>, Fault>;
    }
}

mock! {
    pub SigningKeyRepository {}
    impl SigningKeyRepository for SigningKeyRepository {
        fn insert(
            &mut self,
            project: ProjectId,
            key: &SigningKey,
            created_at: Time,
        ) -> Result<(), Fault>;
        fn list(&mut self, project: ProjectId) -> Result<Vec<(SigningKey, Time)>, Fault>;
        fn delete(&mut self, project: ProjectId, kid: &str) -> Result<(), Fault>;
        fn signing(&mut self, project: ProjectId, kid: Option<String>) -> Result<Signing, Fault>;
    }
}

mock! {
    pub LicenseRepository {}
    impl LicenseRepository for LicenseRepository {
        fn insert(&mut self, licenses: &[License]) -> Result<Result<(), KeyTaken>, Fault>;
        fn find(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault>;
        fn find_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault>;
        fn lock(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault>;
        fn lock_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault>;
        fn update(&mut self, license: &License) -> Result<(), Fault>;
        fn replace_key(
            &mut self,
            license: &License,
            old: Digest,
        ) -> Result<Result<(), KeyTaken>, Fault>;
    }
}

mock! {
    pub LicenseSearch {}
    impl LicenseSearch for LicenseSearch {
        fn with_sale_id(
            &mut self,
            project: ProjectId,
            id: &str,
            now: Time,
        ) -> Result<Vec<License>, Fault>;
        fn list(
            &mut self,
            filter: &LicenseFilter,
            page: PageRequest,
            now: Time,
        ) -> Result<Vec<License>, Fault>;
        fn with_order(
            &mut self,
            item: ItemId,
            order_id: &str,
            now: Time,
        ) -> Result<Vec<License>, Fault>;
        fn with_email(&mut self, email: &str, limit: u32, now: Time) -> Result<Vec<License>, Fault>;
        fn page_with_email(
            &mut self,
            email: &str,
            page: PageRequest,
            now: Time,
        ) -> Result<Vec<License>, Fault>;
    }
}

mock! {
    pub IssueLog {}
    impl IssueLog for IssueLog {
        fn find(&mut self, name: Digest) -> Result<Option<IssueRecord>, Fault>;
        fn insert(&mut self, name: Digest, record: &IssueRecord) -> Result<(), Fault>;
    }
}

mock! {
    pub BulkLicenses {}
    impl BulkLicenses for BulkLicenses {
        fn owners(&mut self, keys: &[Digest]) -> Result<Vec<(Digest, KeyOwner)>, Fault>;
        fn insert(
            &mut self,
            licenses: &[(License, Vec<ActivationView>)],
        ) -> Result<Result<(), KeyTaken>, Fault>;
        fn read(
            &mut self,
            item: ItemId,
            after: Option<LicenseId>,
            limit: u32,
        ) -> Result<Vec<(License, Vec<ActivationView>)>, Fault>;
    }
}

mock! {
    pub ActivationRepository {}
    impl ActivationRepository for ActivationRepository {
        fn find_with_license(
            &mut self,
            key: Digest,
            machine: &MachineId,
            now: Time,
        ) -> Result<Option<(License, Option<Activation>)>, Fault>;
        fn find(
            &mut self,
            license: LicenseId,
            machine: &MachineId,
        ) -> Result<Option<Activation>, Fault>;
        fn find_by_id(
            &mut self,
            license: LicenseId,
            id: ActivationId,
        ) -> Result<Option<Activation>, Fault>;
        fn list(
            &mut self,
            license: LicenseId,
            page: PageRequest,
            now: Time,
        ) -> Result<Vec<ActivationView>, Fault>;
        fn insert(&mut self, activation: &Activation) -> Result<(), Fault>;
        fn update(&mut self, activation: &Activation) -> Result<(), Fault>;
        fn mark_seen(&mut self, sightings: &[Sighting]) -> Result<(), Fault>;
        fn delete(&mut self, activation: &Activation) -> Result<(), Fault>;
        fn delete_lapsed(
            &mut self,
            license: LicenseId,
            now: Time,
        ) -> Result<Vec<Activation>, Fault>;
        fn licenses_with_lapsed(&mut self, now: Time, limit: u32) -> Result<Vec<LicenseId>, Fault>;
    }
}

mock! {
    pub TrialIndex {}
    impl TrialIndex for TrialIndex {
        fn find(&mut self, item: ItemId, machine: &MachineId) -> Result<Option<LicenseId>, Fault>;
    }
}

mock! {
    pub UsageLog {}
    impl UsageLog for UsageLog {
        fn contains(&mut self, license: LicenseId, request: Digest) -> Result<bool, Fault>;
        fn insert(&mut self, license: LicenseId, request: Digest, at: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub HistoryPruning {}
    impl HistoryPruning for HistoryPruning {
        fn prune_events(&mut self, time: Time, limit: u32) -> Result<usize, Fault>;
        fn prune_usage_requests(&mut self, time: Time, limit: u32) -> Result<usize, Fault>;
    }
}

mock! {
    pub Tallies {}
    impl Tallies for Tallies {
        fn live(&mut self, subject: Digest, now: Time) -> Result<Vec<Time>, Fault>;
        fn add(&mut self, subject: Digest, id: Uuid, expires_at: Time) -> Result<(), Fault>;
        fn clear(&mut self, subject: Digest) -> Result<(), Fault>;
        fn prune(&mut self, now: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub EventRepository {}
    impl EventRepository for EventRepository {
        fn append(&mut self, events: &[Event]) -> Result<(), Fault>;
        fn find(&mut self, id: EventId) -> Result<Option<Event>, Fault>;
        fn list(&mut self, filter: EventFilter, page: PageRequest) -> Result<Vec<Event>, Fault>;
    }
}

mock! {
    pub TokenRepository {}
    impl TokenRepository for TokenRepository {
        fn insert(&mut self, token: &ApiToken, digest: Digest) -> Result<(), Fault>;
        fn find(&mut self, id: TokenId) -> Result<Option<ApiToken>, Fault>;
        fn find_by_digest(&mut self, digest: Digest) -> Result<Option<ApiToken>, Fault>;
        fn list(
            &mut self,
            project: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<ApiToken>, Fault>;
        fn delete(&mut self, id: TokenId) -> Result<(), Fault>;
        fn mark_used(&mut self, id: TokenId, at: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub UserRepository {}
    impl UserRepository for UserRepository {
        fn insert(&mut self, user: &User, hash: &Secret) -> Result<(), Fault>;
        fn find_by_email(&mut self, email: &str) -> Result<Option<(User, Secret)>, Fault>;
        fn list(
            &mut self,
            project: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<User>, Fault>;
        fn count_unconfined(&mut self, role: Role) -> Result<u64, Fault>;
        fn set_hash(&mut self, id: UserId, hash: &Secret) -> Result<(), Fault>;
        fn delete(&mut self, id: UserId) -> Result<(), Fault>;
        fn set_grant(&mut self, id: UserId, grant: Grant) -> Result<(), Fault>;
    }
}

mock! {
    pub LoginRepository {}
    impl LoginRepository for LoginRepository {
        fn insert(&mut self, digest: Digest, user: UserId, expires_at: Time) -> Result<(), Fault>;
        fn user(&mut self, digest: Digest, now: Time) -> Result<Option<User>, Fault>;
        fn delete(&mut self, digest: Digest) -> Result<(), Fault>;
        fn delete_all(&mut self, user: UserId) -> Result<(), Fault>;
        fn prune(&mut self, now: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub SetupLinkRepository {}
    impl SetupLinkRepository for SetupLinkRepository {
        fn insert(&mut self, link: Hashed<SetupLink>, expires_at: Time) -> Result<(), Fault>;
        fn is_open(&mut self, link: Hashed<SetupLink>, now: Time) -> Result<bool, Fault>;
        fn delete_all(&mut self) -> Result<(), Fault>;
        fn prune(&mut self, now: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub SecondFactorRepository {}
    impl SecondFactorRepository for SecondFactorRepository {
        fn insert(&mut self, user: UserId, seed: &Secret, used_step: u64) -> Result<(), Fault>;
        fn contains(&mut self, user: UserId) -> Result<bool, Fault>;
        fn find(&mut self, user: UserId) -> Result<Option<(Secret, u64)>, Fault>;
        fn set_used_step(&mut self, user: UserId, step: u64) -> Result<(), Fault>;
        fn set_recovery_codes(
            &mut self,
            user: UserId,
            codes: &[Hashed<RecoveryCode>],
        ) -> Result<(), Fault>;
        fn take_recovery_code(
            &mut self,
            user: UserId,
            code: Hashed<RecoveryCode>,
        ) -> Result<bool, Fault>;
        fn count_recovery_codes(&mut self, user: UserId) -> Result<u64, Fault>;
        fn delete(&mut self, user: UserId) -> Result<(), Fault>;
    }
}

mock! {
    pub Challenges {}
    impl UserCredentials<Challenge> for Challenges {
        fn insert(
            &mut self,
            digest: Hashed<Challenge>,
            user: UserId,
            expires_at: Time,
        ) -> Result<(), Fault>;
        fn user(&mut self, digest: Hashed<Challenge>, now: Time) -> Result<Option<User>, Fault>;
        fn delete_all(&mut self, user: UserId) -> Result<(), Fault>;
        fn prune(&mut self, now: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub ResetLinks {}
    impl UserCredentials<ResetLink> for ResetLinks {
        fn insert(
            &mut self,
            digest: Hashed<ResetLink>,
            user: UserId,
            expires_at: Time,
        ) -> Result<(), Fault>;
        fn user(&mut self, digest: Hashed<ResetLink>, now: Time) -> Result<Option<User>, Fault>;
        fn delete_all(&mut self, user: UserId) -> Result<(), Fault>;
        fn prune(&mut self, now: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub TotalsRepository {}
    impl TotalsRepository for TotalsRepository {
        fn add(&mut self, project: ProjectId, day: NaiveDate, totals: Totals) -> Result<(), Fault>;
        fn by_day(
            &mut self,
            project: Option<ProjectId>,
        ) -> Result<BTreeMap<NaiveDate, Totals>, Fault>;
        fn lapsed_seats(&mut self, project: Option<ProjectId>, now: Time) -> Result<u64, Fault>;
    }
}

mock! {
    pub WebhookRepository {}
    impl WebhookRepository for WebhookRepository {
        fn insert(&mut self, webhook: &Webhook, secret: &Secret) -> Result<(), Fault>;
        fn find(&mut self, id: WebhookId) -> Result<Option<(Webhook, Secret)>, Fault>;
        fn of_project(&mut self, project: ProjectId) -> Result<Vec<Webhook>, Fault>;
        fn list(
            &mut self,
            project: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<Webhook>, Fault>;
        fn update(&mut self, webhook: &Webhook) -> Result<(), Fault>;
        fn delete(&mut self, id: WebhookId) -> Result<(), Fault>;
    }
}

mock! {
    pub DeliveryRepository {}
    impl DeliveryRepository for DeliveryRepository {
        fn insert(&mut self, deliveries: &[Delivery]) -> Result<(), Fault>;
        fn update(&mut self, delivery: &Delivery) -> Result<(), Fault>;
        fn find(&mut self, id: DeliveryId) -> Result<Option<Delivery>, Fault>;
        fn list(&mut self, channel: Channel, page: PageRequest) -> Result<Vec<Delivery>, Fault>;
        fn due_channels(&mut self, now: Time) -> Result<Vec<Channel>, Fault>;
        fn next_due(&mut self, channel: Channel, now: Time) -> Result<Option<Delivery>, Fault>;
        fn prune(&mut self, time: Time, limit: u32) -> Result<usize, Fault>;
    }
}
