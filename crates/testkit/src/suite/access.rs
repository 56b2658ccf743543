//! Tokens, users and logins.

use domain::access::{ApiToken, Grant, Role, UserId};
use domain::catalog::ProjectId;
use domain::{Digest, PageRequest};

use super::subject::{Case, Subject, hours, new_id, noon, secret};

pub(super) const TOKENS: &[Case] = &[
    a_token_is_found_by_its_id_and_its_digest,
    a_project_lists_only_the_tokens_that_are_confined_to_it,
    a_deleted_token_opens_nothing,
    a_tokens_last_use_only_moves_forward,
];

pub(super) const USERS: &[Case] = &[
    a_user_comes_back_with_their_present_hash_and_grant,
    a_confined_user_is_listed_by_project_and_not_counted_as_unconfined,
    a_deleted_user_is_gone,
];

pub(super) const LOGINS: &[Case] = &[
    a_login_names_its_user_until_it_expires,
    one_login_can_be_ended,
    all_logins_of_one_user_can_be_ended,
    pruning_removes_only_expired_logins,
];

fn add_token(subject: &Subject, text: &'static str, project: Option<ProjectId>) -> ApiToken {
    let mut token = ApiToken::new(
        new_id(),
        "shop".into(),
        Grant::new(Role::Support, project),
        noon(),
    );
    token.expires_at = Some(hours(9));
    token.created_by = Some(new_id());

    subject.write_with(&token, move |db, token| {
        db.tokens()?.insert(token, Digest::of(&[text]))
    });
    token
}

fn a_token_is_found_by_its_id_and_its_digest(subject: &Subject) {
    let token = add_token(subject, "text", Some(subject.item.project_id));
    let id = token.id;
    let by_text = |text| subject.read(move |db| db.tokens()?.find_by_digest(Digest::of(&[text])));

    assert_eq!(
        subject.read(move |db| db.tokens()?.find(id)),
        Some(token.clone())
    );
    assert_eq!(by_text("text"), Some(token));
    assert_eq!(by_text("other"), None);
}

fn a_project_lists_only_the_tokens_that_are_confined_to_it(subject: &Subject) {
    let project = Some(subject.item.project_id);
    let [unconfined, confined] = [
        add_token(subject, "a", None),
        add_token(subject, "b", project),
    ];
    let list = |project| subject.read(move |db| db.tokens()?.list(project, PageRequest::default()));

    assert_eq!(list(None), [confined.clone(), unconfined]);
    assert_eq!(list(project), [confined]);
}

fn a_deleted_token_opens_nothing(subject: &Subject) {
    let id = add_token(subject, "text", None).id;

    subject.write(move |db| db.tokens()?.delete(id));

    assert_eq!(
        subject.read(|db| db.tokens()?.find_by_digest(Digest::of(&["text"]))),
        None
    );
}

fn a_tokens_last_use_only_moves_forward(subject: &Subject) {
    let id = add_token(subject, "text", None).id;

    for at in [hours(1), hours(3), hours(2)] {
        subject.write(move |db| db.tokens()?.mark_used(id, at));
    }

    assert_eq!(
        subject
            .read(move |db| db.tokens()?.find(id))
            .unwrap()
            .last_used_at,
        Some(hours(3))
    );
}

fn a_user_comes_back_with_their_present_hash_and_grant(subject: &Subject) {
    let mut user = subject.add_user("ada@example.com");
    let id = user.id;
    let grant = Grant::new(Role::Viewer, Some(subject.item.project_id));

    subject.write(move |db| {
        db.users()?.set_hash(id, &secret("new hash"))?;
        db.users()?.set_grant(id, grant)
    });

    user.grant = grant;
    assert_eq!(
        subject.read(|db| db.users()?.find_by_email("ada@example.com")),
        Some((user, secret("new hash")))
    );
}

fn a_confined_user_is_listed_by_project_and_not_counted_as_unconfined(subject: &Subject) {
    subject.add_user("owner@example.com");
    let confined = subject.add_user("ada@example.com").id;
    let project = Some(subject.item.project_id);
    subject.write(move |db| {
        db.users()?
            .set_grant(confined, Grant::new(Role::Admin, project))
    });
    let list = |project| -> Vec<_> {
        let users = subject.read(move |db| db.users()?.list(project, PageRequest::default()));
        users.into_iter().map(|user| user.email).collect()
    };

    assert_eq!(list(None), ["ada@example.com", "owner@example.com"]);
    assert_eq!(list(project), ["ada@example.com"]);
    assert_eq!(
        subject.read(|db| db.users()?.count_unconfined(Role::Admin)),
        1
    );
    assert_eq!(
        subject.read(|db| db.users()?.count_unconfined(Role::Viewer)),
        0
    );
}

fn a_deleted_user_is_gone(subject: &Subject) {
    let id = subject.add_user("ada@example.com").id;

    subject.write(move |db| db.users()?.delete(id));

    assert_eq!(
        subject.read(|db| db.users()?.find_by_email("ada@example.com")),
        None
    );
}

/// Ada has the logins `short` and `long`, and Bob has `bobs`. Returns Ada's id.
fn add_logins(subject: &Subject) -> UserId {
    let [ada, bob] = ["ada@example.com", "bob@example.com"].map(|email| subject.add_user(email).id);
    for (text, user, hour) in [("short", ada, 1), ("long", ada, 2), ("bobs", bob, 2)] {
        subject.write(move |db| db.logins()?.insert(Digest::of(&[text]), user, hours(hour)));
    }
    ada
}

fn live_logins(subject: &Subject, hour: i64) -> Vec<&'static str> {
    let is_live = |&text: &&'static str| {
        subject
            .read(move |db| db.logins()?.user(Digest::of(&[text]), hours(hour)))
            .is_some()
    };
    ["short", "long", "bobs"]
        .into_iter()
        .filter(is_live)
        .collect()
}

fn a_login_names_its_user_until_it_expires(subject: &Subject) {
    let ada = add_logins(subject);

    assert_eq!(
        subject
            .read(|db| db.logins()?.user(Digest::of(&["short"]), noon()))
            .unwrap()
            .id,
        ada
    );
    assert_eq!(live_logins(subject, 1), ["long", "bobs"]);
}

fn one_login_can_be_ended(subject: &Subject) {
    add_logins(subject);

    subject.write(|db| db.logins()?.delete(Digest::of(&["long"])));

    assert_eq!(live_logins(subject, 0), ["short", "bobs"]);
}

fn all_logins_of_one_user_can_be_ended(subject: &Subject) {
    let ada = add_logins(subject);

    subject.write(move |db| db.logins()?.delete_all(ada));

    assert_eq!(live_logins(subject, 0), ["bobs"]);
}

fn pruning_removes_only_expired_logins(subject: &Subject) {
    add_logins(subject);

    subject.write(|db| db.logins()?.prune(hours(1)));

    assert_eq!(live_logins(subject, 0), ["long", "bobs"]);
}
