//! Set-up links, second factors, challenges and reset links.

use domain::access::{
    Challenge, Hashed, RecoveryCode, ResetLink, SetupLink, UserCredentials, UserId,
};
use domain::storage::Repositories;
use domain::{Fault, Secret};

use super::subject::{Case, Subject, hours, secret};

pub(super) const SETUP_LINKS: &[Case] = &[
    add_links,
    a_link_is_open_until_it_expires,
    all_links_can_be_closed,
    pruning_removes_only_expired_links,
];

pub(super) const SECOND_FACTORS: &[Case] = &[
    a_seed_comes_back_with_its_last_used_step,
    a_recovery_code_is_taken_once,
    new_recovery_codes_replace_the_old,
    deleting_a_second_factor_takes_its_codes_and_spares_others,
];

pub(super) const CHALLENGES: &[Case] = &cases_of::<Challenge>();

pub(super) const RESET_LINKS: &[Case] = &cases_of::<ResetLink>();

fn add_links(subject: &Subject) {
    for (text, hour) in [("short", 1), ("long", 2)] {
        subject.write(move |db| {
            db.setup_links()?
                .insert(SetupLink::hash(&secret(text)), hours(hour))
        });
    }
}

fn open_links(subject: &Subject, hour: i64) -> Vec<&'static str> {
    let is_open = |&text: &&'static str| {
        subject.read(move |db| {
            db.setup_links()?
                .is_open(SetupLink::hash(&secret(text)), hours(hour))
        })
    };
    ["short", "long", "unknown"]
        .into_iter()
        .filter(is_open)
        .collect()
}

fn a_link_is_open_until_it_expires(subject: &Subject) {
    add_links(subject);

    assert_eq!(open_links(subject, 0), ["short", "long"]);
    assert_eq!(open_links(subject, 1), ["long"]);
}

fn all_links_can_be_closed(subject: &Subject) {
    add_links(subject);

    subject.write(|db| db.setup_links()?.delete_all());

    assert_eq!(open_links(subject, 0), [""; 0]);
}

fn pruning_removes_only_expired_links(subject: &Subject) {
    add_links(subject);

    subject.write(|db| db.setup_links()?.prune(hours(1)));

    assert_eq!(open_links(subject, 0), ["long"]);
}

/// Adds a user with a seed and the recovery codes `a` and `b`.
fn enrol(subject: &Subject, email: &str) -> UserId {
    let user = subject.add_user(email).id;
    let codes = ["a", "b"].map(|code| RecoveryCode::hash(user, &secret(code)));

    subject.write(move |db| {
        db.second_factors()?.insert(user, &secret("seed"), 7)?;
        db.second_factors()?.set_recovery_codes(user, &codes)
    });
    user
}

fn take_code(subject: &Subject, user: UserId, code: &str) -> bool {
    let code = RecoveryCode::hash(user, &secret(code));
    subject.write(move |db| db.second_factors()?.take_recovery_code(user, code))
}

fn a_seed_comes_back_with_its_last_used_step(subject: &Subject) {
    let user = enrol(subject, "ada@example.com");

    subject.write(move |db| db.second_factors()?.set_used_step(user, 1 << 40));

    assert_eq!(
        subject.read(move |db| db.second_factors()?.find(user)),
        Some((secret("seed"), 1 << 40))
    );
}

fn a_recovery_code_is_taken_once(subject: &Subject) {
    let user = enrol(subject, "ada@example.com");

    assert!(take_code(subject, user, "a"));
    assert!(!take_code(subject, user, "a"));
    assert_eq!(
        subject.read(move |db| db.second_factors()?.count_recovery_codes(user)),
        1
    );
}

fn new_recovery_codes_replace_the_old(subject: &Subject) {
    let user = enrol(subject, "ada@example.com");

    subject.write(move |db| {
        db.second_factors()?
            .set_recovery_codes(user, &[RecoveryCode::hash(user, &secret("c"))])
    });

    assert!(!take_code(subject, user, "a"));
    assert!(take_code(subject, user, "c"));
}

fn deleting_a_second_factor_takes_its_codes_and_spares_others(subject: &Subject) {
    let [ada, bob] = ["ada@example.com", "bob@example.com"].map(|email| enrol(subject, email));

    subject.write(move |db| db.second_factors()?.delete(ada));

    assert!(!subject.read(move |db| db.second_factors()?.contains(ada)));
    assert!(!take_code(subject, ada, "a"));
    assert!(subject.read(move |db| db.second_factors()?.contains(bob)));
}

/// One of the two ports whose credentials name a user.
trait Kind: Sized + 'static {
    fn port(db: &mut dyn Repositories) -> Result<&mut dyn UserCredentials<Self>, Fault>;
    fn hashed(text: &Secret) -> Hashed<Self>;
}

impl Kind for Challenge {
    fn port(db: &mut dyn Repositories) -> Result<&mut dyn UserCredentials<Self>, Fault> {
        db.challenges()
    }

    fn hashed(text: &Secret) -> Hashed<Self> {
        Self::hash(text)
    }
}

impl Kind for ResetLink {
    fn port(db: &mut dyn Repositories) -> Result<&mut dyn UserCredentials<Self>, Fault> {
        db.reset_links()
    }

    fn hashed(text: &Secret) -> Hashed<Self> {
        Self::hash(text)
    }
}

const fn cases_of<K: Kind>() -> [Case; 3] {
    [
        a_credential_names_its_user_until_it_expires::<K>,
        all_credentials_of_one_user_can_be_ended::<K>,
        pruning_removes_only_expired_credentials::<K>,
    ]
}

/// Ada has the credentials `short` and `long`, and Bob has `bobs`. Returns Ada's id.
fn add_credentials<K: Kind>(subject: &Subject) -> UserId {
    let [ada, bob] = ["ada@example.com", "bob@example.com"].map(|email| subject.add_user(email).id);
    for (text, user, hour) in [("short", ada, 1), ("long", ada, 2), ("bobs", bob, 2)] {
        subject.write(move |db| K::port(db)?.insert(K::hashed(&secret(text)), user, hours(hour)));
    }
    ada
}

fn user_of<K: Kind>(subject: &Subject, text: &'static str, hour: i64) -> Option<UserId> {
    let user = subject.read(move |db| K::port(db)?.user(K::hashed(&secret(text)), hours(hour)));
    user.map(|user| user.id)
}

fn a_credential_names_its_user_until_it_expires<K: Kind>(subject: &Subject) {
    let ada = add_credentials::<K>(subject);

    assert_eq!(user_of::<K>(subject, "short", 0), Some(ada));
    assert_eq!(user_of::<K>(subject, "short", 1), None);
}

fn all_credentials_of_one_user_can_be_ended<K: Kind>(subject: &Subject) {
    let ada = add_credentials::<K>(subject);

    subject.write(move |db| K::port(db)?.delete_all(ada));

    assert_eq!(user_of::<K>(subject, "long", 0), None);
    assert!(user_of::<K>(subject, "bobs", 0).is_some());
}

fn pruning_removes_only_expired_credentials<K: Kind>(subject: &Subject) {
    let ada = add_credentials::<K>(subject);

    subject.write(|db| K::port(db)?.prune(hours(1)));

    assert_eq!(user_of::<K>(subject, "short", 0), None);
    assert_eq!(user_of::<K>(subject, "long", 0), Some(ada));
}
