//! A key's machines, for an app that must offer to replace one.

use super::admission::find_license_by_key;
use super::site::{identity, label_for_holder};
use super::{ActivationId, Attempt, Decision, MachineId};
use crate::license::PresentedKey;
use crate::time::Time;
use crate::{Context, Page, PageRequest};

/// A seat as the holder of its key sees it. It has no machine id: whoever knows one can share its seat.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Machine {
    /// The seat's id, for [`replace`](super::ActivationRequest::replace).
    pub id: ActivationId,
    /// A name by which people recognise the machine.
    pub label: Option<String>,
    /// When it last asked.
    pub last_seen_at: Time,
    /// Whether it has an air-gapped token, so that only a seller can free it.
    pub is_locked: bool,
    /// Whether it is the machine that asks, if that gave its id.
    pub is_caller: Option<bool>,
}

/// Lists the machines of a license in any state but revoked, newest first.
pub fn machines(
    cx: &Context,
    key: PresentedKey,
    caller: Option<MachineId>,
    page: PageRequest,
) -> Decision<Page<Machine>> {
    cx.read(move |unit| {
        let now = unit.now;
        let license = find_license_by_key(unit, key)?;
        Attempt::new(&license, now).not_revoked()?;

        let terms = license.terms();
        let caller = caller.as_ref().map(|id| identity(terms, id.as_str()));
        let seats = unit.activations()?.list(license.id, page, now)?;

        Ok(page.cut(seats, |view| view.activation.id).map(|view| {
            let seat = view.activation;
            Machine {
                id: seat.id,
                last_seen_at: view.last_seen_at,
                is_locked: seat.is_locked(now),
                is_caller: caller
                    .as_ref()
                    .map(|id| *id == identity(terms, &seat.machine_id)),
                label: label_for_holder(terms, &seat),
            }
        }))
    })
}
