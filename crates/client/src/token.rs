//! Verifying a token, and what it says.

use chrono::serde::ts_seconds;
use chrono::{DateTime, Utc};
use jsonwebtoken::jwk::{Jwk, ThumbprintHash};
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use serde::Deserialize;

use crate::Error;

/// What a verified token says. A term that the license does not have is absent.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct License {
    /// When the token was made.
    #[serde(rename = "iat", with = "ts_seconds")]
    pub verified_at: DateTime<Utc>,
    /// Until when the app works without the server.
    #[serde(rename = "exp", with = "ts_seconds")]
    pub good_until: DateTime<Utc>,
    /// When a subscription or a trial ends. The app works beyond it during any grace.
    pub expires_at: Option<DateTime<Utc>>,
    /// The features that the license unlocks.
    #[serde(default)]
    pub entitlements: Vec<String>,
    /// Builds made after this are not covered.
    pub updates_until: Option<DateTime<Utc>>,
    /// Present on a floating seat, which needs [heartbeats](crate::Client::heartbeat).
    pub lease_seconds: Option<u32>,
    /// Whether this is a trial.
    #[serde(default)]
    pub trial: bool,
    /// Whether it was sold in a shop's test mode.
    #[serde(default)]
    pub test: bool,
    machine: String,
    item: String,
    pub(crate) nonce: Option<String>,
}

impl License {
    /// The item that it is for, which tells an app with several editions which one was bought.
    pub fn item_id(&self) -> &str {
        &self.item
    }

    /// Whether the license unlocks `feature`.
    pub fn has(&self, feature: &str) -> bool {
        self.entitlements.iter().any(|name| name == feature)
    }

    /// How long to wait between heartbeats, so that two may be lost before a floating seat is.
    pub fn heartbeat_interval(&self) -> Option<std::time::Duration> {
        self.lease_seconds
            .map(|seconds| std::time::Duration::from_secs(seconds.into()) / 3)
    }
}

#[derive(Clone)]
pub(crate) struct PublicKey {
    key: DecodingKey,
    validation: Validation,
    pub(crate) kid: String,
}

impl PublicKey {
    pub(crate) fn from_pem(pem: &str) -> Result<Self, Error> {
        let pem: String = pem.lines().flat_map(|line| [line.trim(), "\n"]).collect();
        let (key, algorithm) = if let Ok(key) = DecodingKey::from_ed_pem(pem.as_bytes()) {
            (key, Algorithm::EdDSA)
        } else if let Ok(key) = DecodingKey::from_ec_pem(pem.as_bytes()) {
            (key, Algorithm::ES256)
        } else {
            return Err(Error::PublicKey);
        };
        if !pem.contains("PUBLIC KEY") {
            return Err(Error::PublicKey);
        }

        let kid = Jwk::from_decoding_key(&key, Some(algorithm))
            .and_then(|jwk| jwk.thumbprint(ThumbprintHash::SHA256))
            .map_err(|_| Error::PublicKey)?;

        // The key fixes the algorithm, whatever a token's header says. Expiry is the clock's business.
        let mut validation = Validation::new(algorithm);
        validation.validate_exp = false;

        Ok(Self {
            key,
            validation,
            kid,
        })
    }

    pub(crate) fn verify(&self, token: &str, items: &[String], machine: &str) -> Option<License> {
        let decoded = jsonwebtoken::decode::<License>(token, &self.key, &self.validation).ok()?;
        let license = decoded.claims;

        let is_ours = items.contains(&license.item) && license.machine == machine;
        is_ours.then_some(license)
    }
}
