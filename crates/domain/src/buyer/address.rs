//! Correcting a buyer's address.

use super::Buyer;
use crate::access::Actor;
use crate::error::refuse_if_unsupported;
use crate::license::{self, LicenseId, LicenseView, find_license};
use crate::outbox::{Occasion, mail_licenses};
use crate::purchase::{all_unmatched, lock_payments};
use crate::{Context, Error, Outcome, UnitOfWork};

/// A key's new address, and what goes with it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AddressChange {
    /// The new address.
    pub email: String,
    /// Whether the project's other keys and sales with the old address get it too.
    pub is_for_all: bool,
    /// Whether the keys that get it are mailed there.
    pub send_mail: bool,
}

impl AddressChange {
    /// A change to one key, with no mail.
    pub fn new(email: String) -> Self {
        Self {
            email,
            is_for_all: false,
            send_mail: false,
        }
    }
}

/// Does all of a change, or none of it.
pub fn change_address(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    change: AddressChange,
) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| {
        let project = find_license(unit, actor, id)?.project_id;
        lock_payments(unit, project)?;

        let old = find_license(unit, actor, id)?.settings.email;
        let view = set_address(unit, actor, id, &change.email)?;
        let mut changed = vec![view.license.clone()];

        if change.is_for_all
            && let Some(old) = old
        {
            refuse_if_unsupported(unit.buyer_records())?;
            let buyer = Buyer::new(project, &old);

            for other in buyer
                .licenses(unit, u32::MAX)?
                .iter()
                .filter(|it| it.id != id)
            {
                changed.push(set_address(unit, actor, other.id, &change.email)?.license);
            }
            readdress_sales(unit, &buyer, &change.email)?;
        }

        if change.send_mail {
            changed.retain(|license| license.id == id || license.revoked_at.is_none());
            mail_licenses(unit, Occasion::Resend, &changed)?;
        }
        Ok(view)
    })
}

fn set_address(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    email: &str,
) -> Result<LicenseView, Error> {
    license::update_in(unit, actor, id, |settings| {
        settings.email = Some(email.to_owned());
        Ok(())
    })
}

fn readdress_sales(unit: &mut UnitOfWork, buyer: &Buyer, email: &str) -> Result<(), Error> {
    for mut purchase in buyer.purchases(unit)? {
        purchase.order.email = Some(email.to_owned());
        unit.purchases()?.update(&purchase)?;
    }

    for mut sale in all_unmatched(unit, buyer.project)? {
        if buyer.has(&sale.order.email) {
            sale.order.email = Some(email.to_owned());
            unit.unmatched_sales()?.save(&sale)?;
        }
    }
    Ok(())
}
