//! The values that rules, mailers and signers are given.

use chrono::TimeDelta;
use domain::activation::{Activation, ActivationRequest, Attempt, MachineId};
use domain::license::{License, LicenseKey};
use domain::outbox::{Mail, MailedKey, Occasion};
use domain::signing::Claims;
use domain::time::Time;
use uuid::Uuid;

use crate::clock;

/// An active license with no buyer and no limits, whose key is `7Q2M-9XKD-4TBW-H6RA`.
pub fn sample_license() -> License {
    let key = LicenseKey::new("7Q2M-9XKD-4TBW-H6RA").unwrap();
    let [id, project, item] = [1, 2, 3].map(Uuid::from_u128);
    License::new(id.into(), key, project.into(), item.into(), clock::start())
}

fn machine(id: &str) -> MachineId {
    MachineId::new("machine_id", id.to_owned()).unwrap()
}

/// Builds what an [`ActivationRule`](domain::activation::ActivationRule) checks.
///
/// It starts as a status check of [`sample_license`] at 2040-01-01T00:00:00Z.
#[derive(Debug, Clone)]
#[must_use]
pub struct AttemptBuilder {
    license: License,
    now: Time,
    request: Option<ActivationRequest>,
    seat: Option<Activation>,
}

impl Default for AttemptBuilder {
    fn default() -> Self {
        Self {
            license: sample_license(),
            now: clock::start(),
            request: None,
            seat: None,
        }
    }
}

impl AttemptBuilder {
    /// Changes the license.
    pub fn license(mut self, edit: impl FnOnce(&mut License)) -> Self {
        edit(&mut self.license);
        self
    }

    /// Sets the time, in RFC 3339.
    pub fn at(mut self, time: &str) -> Self {
        self.now = time.parse().unwrap();
        self
    }

    /// Has a machine that holds no seat ask for one.
    pub fn new_machine(mut self, id: &str) -> Self {
        self.request = Some(ActivationRequest::new(
            (&self.license.key).into(),
            machine(id),
        ));
        self.seat = None;
        self
    }

    /// Has a machine ask for the seat that it holds.
    pub fn seated_machine(self, id: &str) -> Self {
        let seat = Activation::new(
            Uuid::now_v7().into(),
            self.license.id,
            id.to_owned(),
            self.license.created_at,
        );
        Self {
            seat: Some(seat),
            ..self.new_machine(id)
        }
    }

    /// Changes the request of the machine that was named before.
    pub fn request(mut self, edit: impl FnOnce(&mut ActivationRequest)) -> Self {
        edit(self.request.as_mut().unwrap());
        self
    }

    /// The attempt.
    pub fn build(&self) -> Attempt<'_> {
        let mut attempt = Attempt::new(&self.license, self.now);
        attempt.request = self.request.as_ref();
        attempt.seat = self.seat.as_ref();
        attempt
    }
}

/// Builds what a [`Mailer`](domain::outbox::Mailer) sends.
///
/// It starts as a purchase by `ada@example.com`.
#[derive(Debug, Clone)]
#[must_use]
pub struct MailBuilder(Mail);

impl Default for MailBuilder {
    fn default() -> Self {
        Self(Mail::new(
            Occasion::Purchase,
            "ada@example.com".into(),
            Vec::new(),
        ))
    }
}

impl MailBuilder {
    /// Sets why it is sent.
    pub fn occasion(mut self, occasion: Occasion) -> Self {
        self.0.occasion = occasion;
        self
    }

    /// Sets the buyer's address.
    pub fn to(mut self, address: &str) -> Self {
        self.0.to = address.to_owned();
        self
    }

    /// Sets the buyer's name.
    pub fn name(mut self, name: &str) -> Self {
        self.0.name = Some(name.to_owned());
        self
    }

    /// Adds a key of the item with this name.
    pub fn key(mut self, item: &str, key: &str) -> Self {
        self.0.keys.push(MailedKey::new(
            item.to_owned(),
            LicenseKey::new(key).unwrap(),
        ));
        self
    }

    /// The mail. If no key was added, it has that of [`sample_license`].
    pub fn build(mut self) -> Mail {
        if self.0.keys.is_empty() {
            self.0
                .keys
                .push(MailedKey::new("Synth".into(), sample_license().key));
        }
        self.0
    }
}

/// Builds what a [`Signer`](domain::signing::Signer) signs.
///
/// It starts as a week for [`sample_license`] on the machine `desk`, from 2040-01-01T00:00:00Z.
#[derive(Debug, Clone)]
#[must_use]
pub struct ClaimsBuilder(Claims);

impl Default for ClaimsBuilder {
    fn default() -> Self {
        let now = clock::start();
        Self(Claims::new(
            sample_license(),
            machine("desk"),
            now,
            now + TimeDelta::days(7),
        ))
    }
}

impl ClaimsBuilder {
    /// Changes the license.
    pub fn license(mut self, edit: impl FnOnce(&mut License)) -> Self {
        edit(&mut self.0.license);
        self
    }

    /// Sets the machine.
    pub fn machine(mut self, id: &str) -> Self {
        self.0.machine = machine(id);
        self
    }

    /// Sets the nonce.
    pub fn nonce(mut self, nonce: &str) -> Self {
        self.0.nonce = Some(nonce.to_owned());
        self
    }

    /// Sets when the token is issued and when it expires, in RFC 3339.
    pub fn between(mut self, issued_at: &str, expires_at: &str) -> Self {
        self.0.issued_at = issued_at.parse().unwrap();
        self.0.expires_at = expires_at.parse().unwrap();
        self
    }

    /// The claims.
    pub fn build(self) -> Claims {
        self.0
    }
}
