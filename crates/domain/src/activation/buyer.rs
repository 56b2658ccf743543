//! What a buyer may see and do with nothing but their key.

use super::admission::{find_license_by_key, lock_license_by_key};
use super::air_gap::{admit_offline, predict_offline};
use super::free::free_seat;
use super::site::label_for_holder;
use super::token::SignedInAdvance;
use super::{
    ActivationId, ActivationView, Attempt, BUYER, Decision, OfflineRequest, Refusal, SignedToken,
};
use crate::catalog::ProjectId;
use crate::license::{PresentedKey, Status, Terms};
use crate::masking::masked_machine_id;
use crate::time::Time;
use crate::{Context, Page, PageRequest, Pending};

/// A license as its buyer sees it.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[doc(alias("BuyerView"))]
pub struct Holding {
    /// What was bought.
    pub item_name: String,
    /// Whom it was bought from.
    pub project_id: ProjectId,
    /// The license's state.
    pub status: Status,
    /// What the license allows.
    pub terms: Terms,
    /// The count of all seats, not only this page's.
    pub seats_in_use: u32,
    /// With machine ids masked: whoever knows one can share its seat.
    pub seats: Page<ActivationView>,
    /// When all this was read.
    pub at: Time,
}

/// Shows a license, in any state but revoked.
pub fn holding(cx: &Context, key: PresentedKey, page: PageRequest) -> Decision<Holding> {
    cx.look_up(move |unit| {
        let now = unit.now;
        let license = find_license_by_key(unit, key)?;
        Attempt::new(&license, now).not_revoked()?;

        let item = unit.items()?.find(license.item_id)?;
        let item = item.ok_or(Refusal::UnknownItem)?;

        let seats = unit.activations()?.list(license.id, page, now)?;
        let mut seats = page.cut(seats, |seat| seat.activation.id);
        for ActivationView { activation, .. } in &mut seats.entries {
            activation.label = label_for_holder(license.terms(), activation);
            activation.machine_id = masked_machine_id(&activation.machine_id);
        }

        Ok(Holding {
            item_name: item.settings.name,
            project_id: license.project_id,
            status: license.status(now),
            seats_in_use: license.activation_count,
            seats,
            terms: license.settings.terms,
            at: now,
        })
    })
}

/// Frees a seat by its id, as its machine could.
pub fn free_own_seat(cx: &Context, key: PresentedKey, id: ActivationId) -> Decision<()> {
    cx.write(move |unit| {
        let license = lock_license_by_key(unit, key)?;
        let held = unit.activations()?.find_by_id(license.id, id)?;

        let attempt = Attempt {
            seat: held.as_ref(),
            ..Attempt::new(&license, unit.now)
        };
        let seat = attempt.check_all_to_free()?;

        Ok(free_seat(unit, BUYER, &license, seat)?)
    })
}

/// As [`offline_token`](super::offline_token), for the holder of the key.
pub fn own_offline_token(
    cx: &Context,
    key: PresentedKey,
    request: OfflineRequest,
) -> Decision<SignedToken> {
    let asked = request.clone();
    let likely: Decision<_> = cx.look_up(move |unit| {
        let license = find_license_by_key(unit, key)?;
        Ok(predict_offline(unit, license, &asked)?)
    });

    let cx = cx.clone();
    Pending::from_steps(async move {
        let in_advance = SignedInAdvance::new(&cx, likely.await??).await?;

        let granted = cx.write(move |unit| {
            let license = lock_license_by_key(unit, key)?;
            admit_offline(unit, BUYER, license, &request)
        });

        Ok(in_advance.confirm(&cx, granted.await??).await?)
    })
}
