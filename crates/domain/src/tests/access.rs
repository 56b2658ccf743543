use super::*;
use crate::access::{self, Actor, ApiToken, Grant, Role};

#[test]
fn an_expiry_that_the_storage_drops_is_refused() {
    let grant = Grant::new(Role::Admin, None);
    let mut mocks = Mocks::default();
    mocks.tokens.expect_insert().return_const(Ok(()));
    let without_expiry = ApiToken::new(Uuid::nil().into(), "shop".into(), grant, noon());
    mocks
        .tokens
        .expect_find()
        .return_const(Ok(Some(without_expiry)));
    let (cx, mocks) = mocks.into_context();
    let tomorrow = Some(noon() + chrono::TimeDelta::days(1));

    let made =
        access::create_token_until(&cx, Actor::operator("cli"), "shop".into(), grant, tomorrow);

    let rejection = made.wait().unwrap().unwrap_err();
    assert!(rejection.to_string().contains("cannot be kept"));
    assert_eq!(mocks.lock().unwrap().verdicts, [Verdict::Undo]);
}
