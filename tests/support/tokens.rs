//! Reading signed tokens as an app would.

use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{DecodingKey, Validation};

use super::Value;

/// The claims of a token that the key with its `kid` in `jwks` must have signed.
pub(crate) fn claims_by_jwks(token: &Value, jwks: &Value) -> Value {
    let kid = jsonwebtoken::decode_header(token.as_str().unwrap())
        .unwrap()
        .kid
        .unwrap();
    let keys: JwkSet = serde_json::from_value(jwks.clone()).unwrap();
    claims(
        token,
        &DecodingKey::from_jwk(keys.find(&kid).expect("the kid is published")).unwrap(),
    )
}

/// Leaves expiry to the test, whose server may live in another time.
pub(crate) fn claims(token: &Value, key: &DecodingKey) -> Value {
    let token = token.as_str().expect("there is a token");
    let mut validation = Validation::new(jsonwebtoken::decode_header(token).unwrap().alg);
    validation.validate_exp = false;
    jsonwebtoken::decode(token, key, &validation)
        .unwrap()
        .claims
}
