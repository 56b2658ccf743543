//! The names of events.

use crate::check::named_enum;

named_enum! {
    /// What happened: a noun and a verb in the past tense.
    EventType in "type" {
        KeyIssued = "key.issued",
        KeyImported = "key.imported",
        KeyUpdated = "key.updated",
        KeyRevoked = "key.revoked",
        KeySuspended = "key.suspended",
        KeyResumed = "key.resumed",
        KeyRenewed = "key.renewed",
        KeyRotated = "key.rotated",
        ActivationCreated = "activation.created",
        ActivationUpdated = "activation.updated",
        ActivationRemoved = "activation.removed",
        PurchaseCompleted = "purchase.completed",
        PurchaseRefunded = "purchase.refunded",
        PurchaseUnmatched = "purchase.unmatched",
        ProjectCreated = "project.created",
        ProjectUpdated = "project.updated",
        SigningKeyCreated = "signing_key.created",
        SigningKeyUpdated = "signing_key.updated",
        SigningKeyDeleted = "signing_key.deleted",
        ItemCreated = "item.created",
        ItemUpdated = "item.updated",
        UserCreated = "user.created",
        UserUpdated = "user.updated",
        UserDeleted = "user.deleted",
        TokenCreated = "token.created",
        TokenDeleted = "token.deleted",
        WebhookCreated = "webhook.created",
        WebhookUpdated = "webhook.updated",
        WebhookDeleted = "webhook.deleted",
    } else {
        /// None of Keystile's own. [`Event::type_name`](super::Event::type_name) has its name.
        Other = "other",
    }
}
