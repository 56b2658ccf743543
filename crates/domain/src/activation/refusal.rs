//! The reasons for saying no to an app.

use crate::time::Time;

/// A decision against a request. Apps branch on its [code](Self::code); people read its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// No license has this key.
    #[error("This license key is not known")]
    InvalidKey,
    /// The license has ended for good.
    #[error("This license key has been revoked")]
    KeyRevoked,
    /// The key opens another item than the app is.
    #[error("This license key is for another product")]
    ItemMismatch,
    /// A seller or a dispute has stopped the license for now.
    #[error("This license is suspended")]
    KeySuspended,
    /// Its term and its grace are over.
    #[error("This license has expired")]
    KeyExpired,
    /// The project signs no tokens.
    #[error("Verification is not enabled for this product")]
    VerificationNotEnabled,
    /// The app's `kid` is unknown or withdrawn.
    #[error("The signing key that this app trusts is not known")]
    UnknownSigningKey,
    /// The app was built after the license's update window.
    #[error("This license does not cover this version")]
    UpdatesExpired {
        /// The last build date that is covered.
        updates_until: Time,
    },
    /// Every seat is taken, or the key is another machine's trial.
    #[error("This license has no free seat")]
    ActivationLimitReached,
    /// The machine has no seat to free or renew, or the seat to replace is not there.
    #[error("This machine holds no seat on this license")]
    ActivationNotFound,
    /// The seat's air-gapped token has not expired.
    #[error("This seat has an air-gapped token, so only the seller can free it")]
    ActivationLocked,
    /// The license has no `offline_days`.
    #[error("This license does not allow air-gapped tokens")]
    OfflineNotAvailable,
    /// The amount would pass the quota, so none of it was counted.
    #[error("This license's quota does not allow that much")]
    UsageLimitReached {
        /// How much has been used.
        uses: u64,
        /// The quota.
        max_uses: u64,
    },
    /// The count would pass what JSON holds exactly.
    #[error("This amount would overflow the count of uses")]
    UsageOverflow,
    /// No item has this id.
    #[error("There is no such item")]
    UnknownItem,
    /// The item has no `trial_days`, or has keys off. To a download: it has no `trial_downloads`.
    #[error("This product has no trial")]
    TrialNotAvailable,
    /// The address has had its new trials for the day.
    #[error("This address has started too many trials today")]
    TooManyTrials {
        /// Seconds.
        retry_after: u64,
    },
    /// From an [`ActivationRule`](super::ActivationRule).
    #[error("{message}")]
    Custom {
        /// What apps branch on, in snake case.
        code: &'static str,
        /// What people read.
        message: &'static str,
    },
    /// The license has had as many different machines in 30 days as it allows.
    #[error("This license has moved between machines too often in the last 30 days")]
    TransferLimitReached,
}

impl Refusal {
    /// The stable name of the refusal.
    pub fn code(&self) -> &'static str {
        match self {
            Self::InvalidKey => "invalid_key",
            Self::KeyRevoked => "key_revoked",
            Self::ItemMismatch => "item_mismatch",
            Self::KeySuspended => "key_suspended",
            Self::KeyExpired => "key_expired",
            Self::VerificationNotEnabled => "verification_not_enabled",
            Self::UnknownSigningKey => "unknown_signing_key",
            Self::UpdatesExpired { .. } => "updates_expired",
            Self::ActivationLimitReached => "activation_limit_reached",
            Self::TransferLimitReached => "transfer_limit_reached",
            Self::ActivationNotFound => "activation_not_found",
            Self::ActivationLocked => "activation_locked",
            Self::OfflineNotAvailable => "offline_not_available",
            Self::UsageLimitReached { .. } => "usage_limit_reached",
            Self::UsageOverflow => "usage_overflow",
            Self::UnknownItem => "unknown_item",
            Self::TrialNotAvailable => "trial_not_available",
            Self::TooManyTrials { .. } => "too_many_trials",
            Self::Custom { code, .. } => code,
        }
    }
}
