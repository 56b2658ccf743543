//! What a sender reports.

use crate::time::Time;

/// How one attempt went. `status` is the receiver's HTTP status, if there was one.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sent {
    /// The receiver has it.
    Delivered {
        /// The receiver's HTTP status, if it answered.
        status: Option<u16>,
    },
    /// Worth another attempt.
    Failed {
        /// The receiver's HTTP status, if it answered.
        status: Option<u16>,
        /// What went wrong, for the seller to read.
        cause: String,
    },
    /// No attempt will ever succeed. A webhook whose receiver says so is turned off.
    Hopeless {
        /// The receiver's HTTP status, if it answered.
        status: Option<u16>,
        /// What went wrong, for the seller to read.
        cause: String,
    },
    /// Worth another attempt, which the receiver has asked not to get before a time.
    Postponed {
        /// The receiver's HTTP status.
        status: Option<u16>,
        /// What went wrong, for the seller to read.
        cause: String,
        /// That time. It counts for at most a day.
        until: Time,
    },
}

impl Sent {
    /// A delivery that is given up without asking its receiver.
    pub(crate) fn given_up(cause: &str) -> Self {
        Self::Hopeless {
            status: None,
            cause: cause.to_owned(),
        }
    }

    /// What went wrong, as it is stored.
    pub(super) fn printable_cause(&self) -> Option<String> {
        match self {
            Self::Delivered { .. } => None,
            Self::Failed { cause, .. }
            | Self::Hopeless { cause, .. }
            | Self::Postponed { cause, .. } => Some(
                cause
                    .chars()
                    .filter(|c| !c.is_control())
                    .take(500)
                    .collect(),
            ),
        }
    }

    pub(super) fn status(&self) -> Option<u16> {
        match self {
            Self::Delivered { status }
            | Self::Failed { status, .. }
            | Self::Hopeless { status, .. }
            | Self::Postponed { status, .. } => *status,
        }
    }
}
