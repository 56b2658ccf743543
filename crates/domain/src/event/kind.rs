//! The names of events.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use crate::{Invalid, check};

/// What happened: a noun and a verb in the past tense.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[non_exhaustive]
pub enum EventType {
    /// `key.issued`.
    #[strum(serialize = "key.issued")]
    KeyIssued,
    /// `key.imported`.
    #[strum(serialize = "key.imported")]
    KeyImported,
    /// `key.updated`.
    #[strum(serialize = "key.updated")]
    KeyUpdated,
    /// `key.revoked`.
    #[strum(serialize = "key.revoked")]
    KeyRevoked,
    /// `key.suspended`.
    #[strum(serialize = "key.suspended")]
    KeySuspended,
    /// `key.resumed`.
    #[strum(serialize = "key.resumed")]
    KeyResumed,
    /// `key.renewed`.
    #[strum(serialize = "key.renewed")]
    KeyRenewed,
    /// `key.rotated`.
    #[strum(serialize = "key.rotated")]
    KeyRotated,
    /// `activation.created`.
    #[strum(serialize = "activation.created")]
    ActivationCreated,
    /// `activation.updated`.
    #[strum(serialize = "activation.updated")]
    ActivationUpdated,
    /// `activation.removed`.
    #[strum(serialize = "activation.removed")]
    ActivationRemoved,
    /// `purchase.completed`.
    #[strum(serialize = "purchase.completed")]
    PurchaseCompleted,
    /// `purchase.refunded`.
    #[strum(serialize = "purchase.refunded")]
    PurchaseRefunded,
    /// `purchase.unmatched`.
    #[strum(serialize = "purchase.unmatched")]
    PurchaseUnmatched,
    /// `project.created`.
    #[strum(serialize = "project.created")]
    ProjectCreated,
    /// `project.updated`.
    #[strum(serialize = "project.updated")]
    ProjectUpdated,
    /// `signing_key.created`.
    #[strum(serialize = "signing_key.created")]
    SigningKeyCreated,
    /// `signing_key.updated`.
    #[strum(serialize = "signing_key.updated")]
    SigningKeyUpdated,
    /// `signing_key.deleted`.
    #[strum(serialize = "signing_key.deleted")]
    SigningKeyDeleted,
    /// `item.created`.
    #[strum(serialize = "item.created")]
    ItemCreated,
    /// `item.updated`.
    #[strum(serialize = "item.updated")]
    ItemUpdated,
    /// `user.created`.
    #[strum(serialize = "user.created")]
    UserCreated,
    /// `user.updated`.
    #[strum(serialize = "user.updated")]
    UserUpdated,
    /// `user.deleted`.
    #[strum(serialize = "user.deleted")]
    UserDeleted,
    /// `token.created`.
    #[strum(serialize = "token.created")]
    TokenCreated,
    /// `token.deleted`.
    #[strum(serialize = "token.deleted")]
    TokenDeleted,
    /// `webhook.created`.
    #[strum(serialize = "webhook.created")]
    WebhookCreated,
    /// `webhook.updated`.
    #[strum(serialize = "webhook.updated")]
    WebhookUpdated,
    /// `webhook.deleted`.
    #[strum(serialize = "webhook.deleted")]
    WebhookDeleted,
    /// `key.moved`.
    #[strum(serialize = "key.moved")]
    KeyMoved,
    /// `purchase.dismissed`.
    #[strum(serialize = "purchase.dismissed")]
    PurchaseDismissed,
    /// `mail.failed`.
    #[strum(serialize = "mail.failed")]
    MailFailed,
    /// `key.expiring`.
    #[strum(serialize = "key.expiring")]
    KeyExpiring,
    /// `key.expired`.
    #[strum(serialize = "key.expired")]
    KeyExpired,
    /// `buyer.erased`.
    #[strum(serialize = "buyer.erased")]
    BuyerErased,
    /// `item.deleted`.
    #[strum(serialize = "item.deleted")]
    ItemDeleted,
    /// `project.deleted`.
    #[strum(serialize = "project.deleted")]
    ProjectDeleted,
    /// `release.created`.
    #[strum(serialize = "release.created")]
    ReleaseCreated,
    /// `release.updated`.
    #[strum(serialize = "release.updated")]
    ReleaseUpdated,
    /// `release.published`.
    #[strum(serialize = "release.published")]
    ReleasePublished,
    /// `release.deleted`.
    #[strum(serialize = "release.deleted")]
    ReleaseDeleted,
    /// None of Keystile's own. [`Event::type_name`](super::Event::type_name) has its name.
    #[strum(serialize = "other")]
    Other,
}

impl EventType {
    /// Every variant but the last, [`Other`](Self::Other).
    pub const ALL: &[Self] = Self::VARIANTS.split_at(Self::VARIANTS.len() - 1).0;

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for EventType {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("type", text, Self::ALL, Self::as_str)
    }
}
