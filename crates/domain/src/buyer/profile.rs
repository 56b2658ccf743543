//! All that a seller needs beside a key, to answer its buyer.

use super::Buyer;
use crate::access::Actor;
use crate::error::if_supported;
use crate::license::{LicenseId, LicenseView, find_license};
use crate::masking::masked_for;
use crate::purchase::{
    Instalment, Purchase, SubscriptionState, instalments_of, purchase_of, subscription_of,
};
use crate::{Context, Outcome};

const MOST_SHOWN: usize = 10;

/// What is known around one key, masked as the seller's role requires.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Profile {
    /// The sale that it came from.
    pub sale: Option<Purchase>,
    /// Its shop's newest word on its subscription.
    pub subscription: Option<SubscriptionState>,
    /// The newest periods that its subscription has paid for.
    pub instalments: Vec<Instalment>,
    /// The newest other keys with its address, in its project.
    pub other_keys: Vec<LicenseView>,
    /// The same for sales.
    pub other_sales: Vec<Purchase>,
}

/// Gathers a key's profile.
pub fn profile(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<Profile> {
    cx.read_as(actor, move |unit, actor| {
        let license = find_license(unit, actor, id)?;
        let mut profile = Profile::default();
        if if_supported(unit.buyer_records())?.is_none() {
            return Ok(profile);
        }

        let sale = purchase_of(unit, &license)?;
        profile.subscription = subscription_of(unit, &license)?;
        profile.instalments = instalments_of(unit, &license)?;
        profile.instalments.truncate(MOST_SHOWN);

        if let Some(email) = &license.settings.email {
            let buyer = Buyer::new(license.project_id, email);

            let keys = buyer
                .licenses(unit, MOST_SHOWN as u32 + 1)?
                .into_iter()
                .filter(|it| it.id != id);
            let keys = keys
                .take(MOST_SHOWN)
                .map(|it| it.view(actor, unit.now))
                .collect();
            profile.other_keys = masked_for(unit, actor, keys)?;

            let sales = buyer
                .purchases(unit)?
                .into_iter()
                .filter(|it| Some(it) != sale.as_ref());
            let sales = sales.take(MOST_SHOWN).map(|it| it.view(actor)).collect();
            profile.other_sales = masked_for(unit, actor, sales)?;
        }

        profile.sale = masked_for(unit, actor, sale.map(|it| it.view(actor)))?;
        Ok(profile)
    })
}
