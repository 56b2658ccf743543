//! Checking a key, and taking a seat on it.

use super::admission::{FirstLook, SeatRequest, find_license_by_key};
use super::{ActivationId, Attempt, Decision, Label, MachineId};
use crate::catalog::ItemId;
use crate::license::{License, PresentedKey};
use crate::storage::Subject;
use crate::time::Time;
use crate::{Context, Pending};

/// A machine asks for a seat.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ActivationRequest {
    /// The key as it was typed.
    pub key: PresentedKey,
    /// The machine that asks.
    pub machine: MachineId,
    /// Replaces the seat's label. If absent, the old one stays.
    pub label: Option<Label>,
    /// The item that the app is. Another item's key is refused.
    pub item_id: Option<ItemId>,
    /// Further items whose keys it accepts, as an app with several editions does.
    pub item_ids: Vec<ItemId>,
    /// When the app was built, for licenses with an update window.
    pub build_date: Option<Time>,
    /// A seat to free in the same step. If the request is refused, it stays.
    pub replace: Option<ActivationId>,
    /// Refuses a machine that holds no seat, unless seats float or it needs none.
    pub renew_only: bool,
}

impl ActivationRequest {
    /// A request with nothing optional set.
    pub fn new(key: PresentedKey, machine: MachineId) -> Self {
        Self {
            key,
            machine,
            label: None,
            item_id: None,
            item_ids: Vec::new(),
            build_date: None,
            replace: None,
            renew_only: false,
        }
    }

    /// An app that names no item takes any item's key.
    pub(super) fn accepts(&self, item: ItemId) -> bool {
        let names_none = self.item_id.is_none() && self.item_ids.is_empty();
        names_none || self.item_id == Some(item) || self.item_ids.contains(&item)
    }
}

/// A license that passed every check at one moment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("ValidLicense"))]
pub struct Standing {
    /// The license, counting any seat that was just taken.
    pub license: License,
    /// When it was checked.
    pub at: Time,
}

/// Checks a key and changes nothing. A key with no free seat is still good.
pub fn status(cx: &Context, key: PresentedKey) -> Decision<Standing> {
    cx.look_up_about(Subject::of_key(key), move |unit| {
        let now = unit.now;
        let license = find_license_by_key(unit, key)?;

        Attempt::new(&license, now).check_all(unit.cx)?;
        Ok(Standing { license, at: now })
    })
}

/// Takes a seat for the machine, or confirms the one that it holds.
pub fn validate(cx: &Context, request: ActivationRequest) -> Decision<Standing> {
    let seat_request = SeatRequest::for_seat(request);
    let first_look = seat_request.first_look(cx);

    let cx = cx.clone();
    Pending::from_steps(async move {
        let admission = match first_look.await?? {
            FirstLook::Seated(admission) => admission,
            FirstLook::NeedsWrite(_) => seat_request.write(&cx).await??,
        };
        Ok(admission.standing)
    })
}
