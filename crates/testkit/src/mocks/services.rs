//! The ports beside the storage.

use domain::access::{PasswordHasher, ResetMail, ResetMailer, Totp};
use domain::activation::{ActivationRule, Attempt, Refusal};
use domain::catalog::Item;
use domain::event::Event;
use domain::license::{KeyGenerator, LicenseKey, Terms};
use domain::outbox::{DeliveryId, Listener, ListenerError, Mail, Mailer, Sent, WebhookSender};
use domain::signing::{Algorithm, Claims, PublicKey, Signer, SigningKey};
use domain::time::{Clock, Time};
use domain::transfer::{
    FileFlaw, FileNotes, KeyFile, KeyFileFormat, KeyRecord, ReadOptions, Row, Source,
};
use domain::{Context, Entropy, Fault, Secret};
use mockall::mock;
use uuid::Uuid;

mock! {
    pub ActivationRule {}
    impl ActivationRule for ActivationRule {
        fn check<'a>(&self, attempt: &Attempt<'a>) -> Result<(), Refusal>;
    }
}

mock! {
    pub Clock {}
    impl Clock for Clock {
        fn now(&self) -> Time;
    }
}

mock! {
    pub Entropy {}
    impl Entropy for Entropy {
        fn fill(&self, bytes: &mut [u8]) -> Result<(), Fault>;
        fn id(&self) -> Uuid;
    }
}

mock! {
    pub KeyFile {}
    impl KeyFile for KeyFile {
        fn rewind(&mut self) -> Result<(), FileFlaw>;
        fn next_row(&mut self, defaults: &Terms, now: Time) -> Result<Option<(u64, Row)>, FileFlaw>;
        fn heading(&self, field: &str) -> String;
        fn notes(&self) -> FileNotes;
    }
}

mock! {
    pub KeyFileFormat {}
    impl KeyFileFormat for KeyFileFormat {
        fn open(
            &self,
            source: Box<dyn Source>,
            options: &ReadOptions,
        ) -> Result<Box<dyn KeyFile>, FileFlaw>;
        fn write(&self, records: &[KeyRecord], is_first: bool) -> Result<Vec<u8>, Fault>;
    }
}

mock! {
    pub KeyGenerator {}
    impl KeyGenerator for KeyGenerator {
        fn generate(&self, item: &Item, entropy: &dyn Entropy) -> Result<LicenseKey, Fault>;
    }
}

mock! {
    pub Listener {}
    impl Listener for Listener {
        fn name(&self) -> &str;
        fn wants(&self, event: &Event) -> bool;
        fn handle(&self, cx: &Context, event: &Event) -> Result<(), ListenerError>;
    }
}

mock! {
    pub Mailer {}
    impl Mailer for Mailer {
        fn send(&self, mail: &Mail) -> Sent;
    }
}

mock! {
    pub PasswordHasher {}
    impl PasswordHasher for PasswordHasher {
        fn hash(&self, password: &Secret) -> Result<Secret, Fault>;
        fn verify(&self, password: &Secret, hash: &Secret) -> Result<bool, Fault>;
    }
}

mock! {
    pub ResetMailer {}
    impl ResetMailer for ResetMailer {
        fn send_reset(&self, mail: &ResetMail) -> Sent;
    }
}

mock! {
    pub Signer {}
    impl Signer for Signer {
        fn generate(&self, algorithm: Algorithm) -> Result<SigningKey, Fault>;
        fn public_key(&self, key: &SigningKey) -> Result<Option<PublicKey>, Fault>;
        fn sign(&self, key: &SigningKey, claims: &Claims) -> Result<String, Fault>;
    }
}

mock! {
    pub Totp {}
    impl Totp for Totp {
        fn seed(&self, random: [u8; 20]) -> Secret;
        fn link(&self, seed: &Secret, account: &str) -> Result<Secret, Fault>;
        fn step_of(&self, seed: &Secret, code: &str, now: Time) -> Option<u64>;
    }
}

mock! {
    pub WebhookSender {}
    impl WebhookSender for WebhookSender {
        fn check_url(&self, url: &str) -> Result<(), String>;
        fn new_secret(&self) -> Result<Secret, Fault>;
        fn send(
            &self,
            url: &str,
            secret: &Secret,
            id: DeliveryId,
            event: &Event,
            now: Time,
        ) -> Sent;
    }
}
