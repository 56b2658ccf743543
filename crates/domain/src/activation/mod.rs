//! Machines on seats: the rules that admit them, and the use cases that apps call.

mod activate;
mod admission;
mod air_gap;
mod buyer;
mod checks;
mod floating;
mod free;
mod history;
mod machine;
mod machines;
mod new_terms;
mod refusal;
mod seat;
mod seating;
mod site;
mod token;
mod transfers;
mod trial;
mod usage;
mod verify;

pub use activate::{ActivationRequest, Standing, status, validate};
pub(crate) use admission::find_license_by_key;
pub use air_gap::{OfflineRequest, offline_token};
pub use buyer::{Holding, free_own_seat, holding, own_offline_token};
pub use checks::{ActivationRule, Attempt};
pub(crate) use floating::{remove_lapsed, remove_lapsed_seats};
pub use free::{deactivate, deactivate_verified, list, remove};
pub use machine::{Label, MachineId};
pub use machines::{Machine, machines};
pub(crate) use new_terms::fit_seats;
pub use refusal::Refusal;
#[cfg(test)]
pub(crate) use seat::MockActivationRepository;
pub use seat::{Activation, ActivationId, ActivationRepository, ActivationView, Sighting};
pub use transfers::FormerSeats;
pub(crate) use transfers::TRANSFER_WINDOW;
pub use trial::{TrialIndex, TrialRequest, start_trial};
pub use usage::{Usage, UsageLog, UsageRequest, record_usage};
pub use verify::{SignedToken, TokenOptions, verify};

/// The result of an app's request: granted, or refused with a code.
pub type Decision<T> = crate::Pending<Result<T, Refusal>>;

/// The actor that events name for changes made with a license key.
pub(crate) const APP: &str = "app";

/// The actor that events name for changes made on the buyer's page.
const BUYER: &str = "buyer";
