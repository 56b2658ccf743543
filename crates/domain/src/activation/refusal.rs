//! The reasons for saying no to an app.

/// A decision against a request. Apps branch on its [code](Self::code).
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("This license key is not known")]
    InvalidKey,
    #[error("This license key has been revoked")]
    KeyRevoked,
    #[error("Verification is not enabled for this product")]
    VerificationNotEnabled,
    #[error("This license has no free seat")]
    ActivationLimitReached,
    #[error("This machine holds no seat on this license")]
    ActivationNotFound,
    /// From an [`ActivationRule`](super::ActivationRule).
    #[error("{message}")]
    Custom { code: &'static str, message: &'static str },
}

impl Refusal {
    /// The stable name of the refusal.
    pub fn code(&self) -> &'static str {
        match self {
            Self::InvalidKey => "invalid_key",
            Self::KeyRevoked => "key_revoked",
            Self::VerificationNotEnabled => "verification_not_enabled",
            Self::ActivationLimitReached => "activation_limit_reached",
            Self::ActivationNotFound => "activation_not_found",
            Self::Custom { code, .. } => code,
        }
    }
}
