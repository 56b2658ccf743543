//! Whether the app is licensed, and if not, why.

use std::fmt;

use crate::{Error, License, Outage, Refusal};

/// The app's standing. Its text is fit to show a buyer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// A verified token licenses the app.
    Licensed(License),
    /// The server could not be asked, and the cached token is still good.
    Offline(License, Outage),
    /// Ask for a key.
    NotActivated,
    /// The cached token has expired or is damaged. Refresh it.
    VerifyAgain,
    /// The server could not be asked, and there is no good token.
    Unreachable(Outage),
    /// The key was refused.
    Refused(Refusal),
    /// This computer's clock is off by more than a day.
    ClockProblem,
    /// This computer does not trust the server's certificate, and there is no good token.
    UntrustedCertificate(Outage),
}

impl State {
    /// The license, if the app may run.
    pub fn license(&self) -> Option<&License> {
        match self {
            Self::Licensed(license) | Self::Offline(license, _) => Some(license),
            _ => None,
        }
    }

    /// A stable name, which is the same in every language's client. A refusal has its own code.
    pub fn code(&self) -> &str {
        match self {
            Self::Licensed(_) => "licensed",
            Self::Offline(..) => "offline",
            Self::NotActivated => "not_activated",
            Self::VerifyAgain => "verify_again",
            Self::Unreachable(outage) | Self::UntrustedCertificate(outage) => outage.code(),
            Self::Refused(refusal) => refusal.code(),
            Self::ClockProblem => "clock_problem",
        }
    }

    /// What kept the server from being asked, if anything did.
    pub fn outage(&self) -> Option<&Outage> {
        match self {
            Self::Offline(_, outage)
            | Self::Unreachable(outage)
            | Self::UntrustedCertificate(outage) => Some(outage),
            _ => None,
        }
    }

    /// A refusal and an outage are states to show a buyer. Any other error stays one.
    pub(crate) fn of_error(error: Error) -> Result<Self, Error> {
        match error {
            Error::Refused(refusal) => Ok(Self::Refused(refusal)),
            Error::Outage(outage) if outage.is_untrusted_certificate => {
                Ok(Self::UntrustedCertificate(outage))
            }
            Error::Outage(outage) => Ok(Self::Unreachable(outage)),
            other => Err(other),
        }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Licensed(_) => f.write_str("Licensed."),
            Self::Offline(license, _) => write!(
                f,
                "Offline, good until {}.",
                license.good_until.format("%-d %b %Y, %H:%M UTC")
            ),
            Self::NotActivated => f.write_str("Enter your license key."),
            Self::VerifyAgain => {
                f.write_str("Connect to the internet so that your license can be checked again.")
            }
            Self::Unreachable(outage) | Self::UntrustedCertificate(outage) => outage.fmt(f),
            Self::Refused(refusal) => refusal.fmt(f),
            Self::ClockProblem => {
                f.write_str("This computer's date is wrong. Set it, and connect to the internet.")
            }
        }
    }
}
