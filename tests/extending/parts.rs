//! A team's own signer, mailer and form of keys.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, RwLock, mpsc};
use std::time::Duration;

use app::Keystile;
use domain::Fault;
use domain::license::LicenseKey;
use domain::outbox::Sent;
use domain::signing::{Algorithm, Claims, PublicKey, Signer, SigningKey};
use signing_jwt::JwtSigner;
use testkit::mocks::{MockKeyGenerator, MockMailer, MockResetMailer};

use crate::support::*;

on_both_databases!(
    a_signer_that_hangs_holds_up_nothing_else,
    a_signer_that_panics_fails_only_its_request,
    every_new_key_comes_from_the_generator,
    a_buyers_mail_goes_to_the_teams_mailer,
);

/// Signs as Keystile does, but each call waits while the test holds `pause`.
#[derive(Clone, Default)]
struct SlowSigner {
    pause: Arc<RwLock<()>>,
    calls: Arc<AtomicUsize>,
}

impl SlowSigner {
    fn wait(&self) {
        self.calls.fetch_add(1, Ordering::SeqCst);
        drop(self.pause.read());
    }
}

impl Signer for SlowSigner {
    fn generate(&self, algorithm: Algorithm) -> Result<SigningKey, Fault> {
        self.wait();
        JwtSigner.generate(algorithm)
    }

    fn public_key(&self, key: &SigningKey) -> Result<Option<PublicKey>, Fault> {
        self.wait();
        JwtSigner.public_key(key)
    }

    fn sign(&self, key: &SigningKey, claims: &Claims) -> Result<String, Fault> {
        assert_ne!(
            claims.machine.as_str(),
            "cursed",
            "a bug in a signer, on purpose"
        );
        self.wait();
        JwtSigner.sign(key, claims)
    }
}

fn a_signer_that_hangs_holds_up_nothing_else(db: &Database) {
    let signer = SlowSigner::default();
    let shop = Shop::in_process(db, Keystile::new().with_signer(signer.clone()), "");
    let key = shop.issue(json!({"max_activations": null, "offline_days": 1}));
    let calls_signer: [&(dyn Fn() -> Reply + Sync); 5] = [
        &|| shop.verify(&key, "a"),
        &|| shop.offline_token(&key, "b"),
        &|| shop.admin.post("/projects", json!({"name": "New"})),
        &|| {
            shop.admin.post(
                &format!("/projects/{}/signing-keys", shop.project),
                json!({}),
            )
        },
        &|| shop.public.get(&format!("/items/{}/jwks.json", shop.item)),
    ];

    std::thread::scope(|scope| {
        let paused = signer.pause.write().unwrap();
        signer.calls.store(0, Ordering::SeqCst);
        let waiting: Vec<_> = calls_signer
            .repeat(4)
            .into_iter()
            .map(|call| scope.spawn(call))
            .collect();
        eventually("all wait for the signer", || {
            signer.calls.load(Ordering::SeqCst) == 20
        });

        assert_eq!(shop.validate(&key, "new").decision(), "ok");
        assert_eq!(shop.seats(&key).len(), 1);

        drop(paused);
        for request in waiting {
            assert!(request.join().unwrap().status < 300);
        }
    });
}

fn a_signer_that_panics_fails_only_its_request(db: &Database) {
    let shop = Shop::in_process(db, Keystile::new().with_signer(SlowSigner::default()), "");
    let key = shop.key();

    for _ in 0..40 {
        assert_eq!(shop.verify(&key, "cursed").status, 500);
    }

    assert_eq!(shop.claims(&shop.verify(&key, "a"))["machine"], "a");
}

#[test]
fn strangers_cannot_make_the_server_call_the_signer_again_and_again() {
    let db = Database::sqlite();
    let signer = SlowSigner::default();
    let shop = Shop::in_process(&db, Keystile::new().with_signer(signer.clone()), "");
    signer.calls.store(0, Ordering::SeqCst);

    for _ in 0..5 {
        shop.public
            .get(&format!("/items/{}/jwks.json", shop.item))
            .expect(200);
    }

    assert_eq!(signer.calls.load(Ordering::SeqCst), 1);
}

fn every_new_key_comes_from_the_generator(db: &Database) {
    let mut generator = MockKeyGenerator::new();
    generator.expect_generate().returning(|item, entropy| {
        let random = LicenseKey::generate(entropy)?;
        Ok(LicenseKey::new(&format!("{}-{}", item.settings.name, random.expose())).unwrap())
    });
    let shop = Shop::in_process(db, Keystile::new().with_key_generator(generator), "");
    let trial_path = format!("/items/{}/trial", shop.add_item(json!({"trial_days": 1})));

    let keys = [
        shop.key().text,
        text(&shop.act(&shop.key(), "rotate")["key"]),
        text(&shop.sell("1", json!({})).json["keys"][0]["key"]),
        text(
            &shop
                .public
                .post(&trial_path, json!({"machine_id": "a"}))
                .json["key"],
        ),
    ];

    for key in keys {
        assert!(key.starts_with("Synth-"), "{key}");
        assert_eq!(shop.public.use_key("status", &key, "").decision(), "ok");
    }
}

fn a_buyers_mail_goes_to_the_teams_mailer(db: &Database) {
    let (sender, mails) = mpsc::channel();
    let mut mailer = MockMailer::new();
    mailer.expect_send().returning(move |mail| {
        sender.send(mail.clone()).unwrap();
        Sent::Delivered { status: None }
    });
    let shop = Shop::in_process(db, Keystile::new().with_mailer(mailer), "");

    let sale = shop.sell("1", json!({})).expect(201);

    let mail = mails.recv_timeout(Duration::from_secs(30)).unwrap();
    assert_eq!(mail.to, "ada@example.com");
    assert_eq!(mail.keys[0].key.expose(), sale["keys"][0]["key"]);
}

#[test]
fn a_reset_link_goes_to_the_teams_mailer() {
    let db = Database::sqlite();
    let (sender, mails) = mpsc::channel();
    let mut mailer = MockResetMailer::new();
    mailer.expect_send_reset().returning(move |mail| {
        sender.send(mail.clone()).unwrap();
        Sent::Delivered { status: None }
    });
    let keystile = Keystile::new()
        .with_mailer(MockMailer::new())
        .with_reset_mailer(mailer);
    let shop = Shop::in_process(&db, keystile, "--public-url https://keys.example");
    shop.user("ada@example.com", "admin", None);

    shop.root
        .submit("/admin/forgot", &[("email", "ada@example.com")]);

    let mail = mails.recv_timeout(Duration::from_secs(30)).unwrap();
    assert!(
        mail.url
            .expose()
            .starts_with("https://keys.example/admin/reset?token=")
    );
}
