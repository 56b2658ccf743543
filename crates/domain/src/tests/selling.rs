use super::*;
use crate::Rejection;
use crate::access::{Actor, Grant, Role, User};
use crate::catalog::{self, Item};
use crate::license::{self, IssueRequest, KeyTaken};

fn with_item() -> Mocks {
    let item = Item::new(license().item_id, license().project_id, noon());

    let mut mocks = Mocks::default();
    mocks.items.expect_find().return_const(Ok(Some(item)));
    mocks
}

fn issue(cx: &Context, actor: Actor) -> Result<Result<String, Rejection>, Fault> {
    let request = IssueRequest::new(license().item_id);
    let issued = license::issue(cx, actor, request, |_| Ok(())).wait()?;
    Ok(issued.map(|keys| keys[0].license.key.expose().to_owned()))
}

#[test]
fn a_key_takes_five_bits_from_each_random_byte() {
    let mut mocks = with_item();
    mocks
        .licenses
        .expect_insert()
        .once()
        .return_const(Ok(Ok(())));
    mocks.events.expect_append().once().return_const(Ok(()));
    let (cx, _) = mocks.into_context();

    let outcome = issue(&cx, Actor::operator("cli"));

    assert_eq!(outcome, Ok(Ok("GHJK-MNPQ-RSTV-WXYZ".into())));
}

#[test]
fn a_taken_key_is_a_conflict_and_an_outage_is_not() {
    for (inserted, expected) in [
        (Ok(Err(KeyTaken)), Ok(Err(KeyTaken.into()))),
        (Err(outage()), Err(outage())),
    ] {
        let mut mocks = with_item();
        mocks.licenses.expect_insert().return_const(inserted);
        let (cx, mocks) = mocks.into_context();

        let outcome = issue(&cx, Actor::operator("cli"));

        assert_eq!(outcome, expected);
        assert_eq!(mocks.lock().unwrap().verdicts, [Verdict::Undo]);
    }
}

#[test]
fn another_projects_item_is_not_found_even_for_a_role_that_would_be_forbidden() {
    let grant = Grant {
        role: Role::Viewer,
        project_id: Some(Uuid::nil().into()),
    };
    let outsider = User::new(Uuid::nil().into(), "a@example.com".into(), grant, noon()).actor();
    let (cx, _) = with_item().into_context();

    let outcome = issue(&cx, outsider);

    assert_eq!(outcome, Ok(Err(Rejection::NotFound("item"))));
}

#[test]
fn no_project_is_stored_without_its_signing_key() {
    let mut mocks = Mocks::default();
    mocks
        .signer
        .expect_generate()
        .return_const(Err(Fault::internal("no entropy")));
    mocks.projects.expect_insert().never();
    let (cx, _) = mocks.into_context();

    let made =
        catalog::create_project(&cx, Actor::operator("cli"), Default::default(), |project| {
            project.name = "Studio".into();
            Ok(())
        });

    assert_eq!(made.wait(), Err(Fault::internal("no entropy")));
}
