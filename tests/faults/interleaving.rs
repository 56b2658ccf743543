//! A change that lands in the middle of another request.

use std::sync::Arc;

use domain::access::{self, Actor, PasswordHasher, SignInRefusal};
use domain::activation::{self, ActivationRequest, MachineId};
use domain::license::PresentedKey;
use domain::signing::{Algorithm, Claims, PublicKey, Signer, SigningKey};
use domain::{Context, Entropy, Fault, Secret};
use storage_diesel::{DieselStorage, OpenMode};

use crate::support::stripe::{checkout, refund};
use crate::support::*;

on_both_databases!(
    a_refund_that_races_its_checkout_revokes_the_key,
    a_reset_link_that_is_being_used_does_not_work_again,
    a_password_that_is_reset_while_it_is_checked_signs_nobody_in,
    a_signing_key_that_is_replaced_before_the_seat_is_stored_gives_no_token,
);

const ADA: &str = "ada@example.com";

/// Runs `second` while `first` is committing its change to `table`.
fn race_a_commit<T: Send>(
    db: &Database,
    table: &str,
    first: impl Fn() -> T + Sync,
    second: impl Fn() -> T + Sync,
) -> Vec<T> {
    // SQLite's one writer leaves no such moment.
    if db.is_sqlite() {
        return vec![first(), second()];
    }

    db.execute(&format!(
        "CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql
             AS 'BEGIN PERFORM pg_sleep(1); RETURN NEW; END';
         CREATE CONSTRAINT TRIGGER linger AFTER INSERT OR UPDATE ON {table}
             INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION linger()"
    ));
    let lingering =
        "pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";

    std::thread::scope(|scope| {
        let first = scope.spawn(&first);
        eventually("the first is committing", || {
            first.is_finished() || db.count(lingering) > 0
        });
        let second = second();
        vec![first.join().unwrap(), second]
    })
}

fn a_refund_that_races_its_checkout_revokes_the_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let sale = checkout("a", &shop.item, json!({}));

    race_a_commit(
        db,
        "purchases",
        || shop.send_stripe_event(&sale),
        || shop.send_stripe_event(&refund("a", true)),
    );

    assert_eq!(shop.keys_of("a")[0]["status"], "revoked");
}

fn a_reset_link_that_is_being_used_does_not_work_again(db: &Database) {
    let mailbox = Mailbox::start(0);
    let shop = Shop::in_process(db, app::Keystile::new(), &mailbox.flags());
    shop.user(ADA, "admin", None);
    shop.root.submit("/admin/forgot", &[("email", ADA)]);
    let letter = mailbox.wait_for(1)[0].text();
    let link = Secret::from(letter.split_once("?token=").unwrap().1.trim().to_owned());
    let (cx, password) = (shop.server.context(), "a new password".to_owned().into());
    let reset = || {
        access::reset_password_by_link(cx, link.clone(), &password, "a")
            .unwrap()
            .is_ok()
    };

    assert_eq!(race_a_commit(db, "users", reset, reset), [true, false]);
}

/// Finds a password right, but only after Ada's has been reset.
struct ResetsMeanwhile(Context);

impl PasswordHasher for ResetsMeanwhile {
    fn hash(&self, _: &Secret) -> Result<Secret, Fault> {
        unreachable!("the account exists")
    }

    fn verify(&self, _: &Secret, _: &Secret) -> Result<bool, Fault> {
        let password = "a new password".to_owned().into();
        access::reset_password(&self.0, Actor::operator("tests"), ADA.into(), &password)?.unwrap();
        Ok(true)
    }
}

fn a_password_that_is_reset_while_it_is_checked_signs_nobody_in(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user(ADA, "admin", None);
    let cx = shop.server.context();
    let cx = cx
        .clone()
        .with_password_hasher(Arc::new(ResetsMeanwhile(cx.clone())));

    let login = access::sign_in(&cx, ADA, &PASSWORD.to_owned().into(), "a");

    assert_eq!(login, Ok(Err(SignInRefusal::Wrong)));
}

/// Posts to `path` as it signs. Its token is the signing key's name.
struct PostsMeanwhile {
    admin: Api,
    path: String,
}

impl Signer for PostsMeanwhile {
    fn generate(&self, _: Algorithm) -> Result<SigningKey, Fault> {
        unreachable!("it only signs")
    }

    fn public_key(&self, _: &SigningKey) -> Result<Option<PublicKey>, Fault> {
        unreachable!("it only signs")
    }

    fn sign(&self, key: &SigningKey, _: &Claims) -> Result<String, Fault> {
        self.admin.post(&self.path, json!({})).expect(200);
        Ok(key.kid.clone())
    }
}

struct Zeroes;

impl Entropy for Zeroes {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), Fault> {
        bytes.fill(0);
        Ok(())
    }

    fn id(&self) -> uuid::Uuid {
        uuid::Uuid::now_v7()
    }
}

fn a_signing_key_that_is_replaced_before_the_seat_is_stored_gives_no_token(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let keys = format!("/projects/{}/signing-keys", shop.project);
    let new_kid = text(&shop.admin.post(&keys, json!({})).expect(201)["kid"]);
    let signer = PostsMeanwhile {
        admin: shop.admin.clone(),
        path: format!("{keys}/{new_kid}/activate"),
    };
    let storage = DieselStorage::open(&db.url().parse().unwrap(), OpenMode::Migrate, 4).unwrap();
    let cx = Context::new(Arc::new(storage), clock, Arc::new(Zeroes), Arc::new(signer));

    let key = PresentedKey::new(&shop.key().text).unwrap();
    let request = ActivationRequest::new(key, MachineId::new("machine_id", "a".into()).unwrap());
    let signed = activation::verify(&cx, request, Default::default())
        .wait()
        .unwrap()
        .unwrap();

    assert_eq!(signed.token, new_kid);
}
