//! The Rust client against servers that are down, or that lie.

use jsonwebtoken::{EncodingKey, Header};
use keystile_client::{Refusal, State};

use super::Setting;
use crate::support::*;

fn stand_in(status: u16, body: &str) -> Receiver {
    let body = body.to_owned();
    Receiver::answering(move |_, _| (status, body.clone()))
}

#[test]
fn an_outage_is_not_an_invalid_key() {
    let it = Setting::new();
    it.app("a").activate(&it.shop.key().text).unwrap();
    let refusal = r#"{"valid": false, "error": "invalid_key"}"#;

    for (status, body) in [
        (0, ""),
        (429, r#"{"error": "slow down"}"#),
        (503, refusal),
        (404, refusal),
        (302, ""),
        (200, "<html>Sign in to the Wi-Fi"),
    ] {
        let app = it.app_of(&it.shop.item, &stand_in(status, body).url, "a");
        assert_eq!(
            app.heartbeat().unwrap().to_string(),
            "Offline, good until 8 Jan 2040, 00:00 UTC.",
            "{status}"
        );

        if status != 0 {
            assert!(app.deactivate().is_err());
            assert!(app.check().license().is_some());
        }
    }
}

#[test]
fn an_unknown_refusal_drops_the_token() {
    let it = Setting::new();
    it.app("a").activate(&it.shop.key().text).unwrap();
    let newer = it.app_of(
        &it.shop.item,
        &stand_in(200, r#"{"valid": false, "error": "region_locked"}"#).url,
        "a",
    );

    assert_eq!(
        newer.heartbeat().unwrap(),
        State::Refused(Refusal::Other("region_locked".into()))
    );
    assert_eq!(newer.check(), State::VerifyAgain);
}

#[test]
fn a_yes_without_a_fresh_token_licenses_nothing() {
    let it = Setting::new();
    let key = it.shop.key();
    let recorded = it.shop.public.post(
        "/license/verify",
        json!({"key": key.text, "machine_fingerprint": "a", "nonce": "old"}),
    );

    for body in [
        r#"{"valid": true, "key": "K"}"#,
        &recorded.text,
        &it.shop.verify(&key, "a").text,
    ] {
        let server = stand_in(200, body);
        let app = it.app_of(&it.shop.item, &server.url, "a");
        assert!(
            [
                app.activate(&key.text).unwrap(),
                app.activate(&key.text).unwrap(),
                app.start_trial().unwrap()
            ]
            .iter()
            .all(|state| matches!(state, State::Unreachable(_)))
        );
        assert_eq!(app.check(), State::NotActivated);

        let sent: Vec<Value> = server
            .requests()
            .iter()
            .map(|request| request.body.parse().unwrap())
            .collect();
        assert_ne!(sent[0]["nonce"], sent[1]["nonce"]);
        assert_eq!(sent[0]["kid"], app.kid());
        assert_eq!(sent[0]["item_id"], it.shop.item);
    }
}

#[test]
fn a_token_that_is_not_ours_as_signed_licenses_nothing() {
    let it = Setting::new();
    let key = it.shop.key();
    let app = it.app("a");
    app.activate(&key.text).unwrap();

    let token = |key: &Key, machine| text(&it.shop.verify(key, machine).json["token"]);
    let ours = token(&key, "a");
    let others = token(&key, "b");
    let (ours, theirs): (Vec<_>, Vec<_>) = (ours.split('.').collect(), others.split('.').collect());

    let pem = it
        .shop
        .public
        .get(&format!("/items/{}/public-key.pem", it.shop.item))
        .text;
    let claims = it.shop.claims(&it.shop.verify(&key, "a"));

    for forged in [
        format!("{}.{}.{}", theirs[0], ours[1], theirs[2]),
        format!("eyJhbGciOiJub25lIn0.{}.", ours[1]),
        jsonwebtoken::encode(
            &Header::default(),
            &claims,
            &EncodingKey::from_secret(pem.as_bytes()).unwrap(),
        )
        .unwrap(),
        others.clone(),
        token(
            &it.shop
                .issue(json!({"item_id": it.shop.add_item(json!({}))})),
            "a",
        ),
    ] {
        std::fs::write(it.cached("a", "token"), &forged).unwrap();
        assert_eq!(app.check(), State::VerifyAgain, "{forged}");
        assert!(app.load_token(&forged).is_err(), "{forged}");
    }
}
