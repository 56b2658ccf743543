//! Fitting a license's seats to terms that have changed.

use super::floating::reset_leases;
use crate::license::{License, Terms};
use crate::{Fault, UnitOfWork};

pub(crate) fn fit_seats(
    unit: &mut UnitOfWork,
    before: &Terms,
    license: &License,
) -> Result<(), Fault> {
    let terms = license.terms();
    if before.lease_seconds.is_some() != terms.lease_seconds.is_some() {
        reset_leases(unit, license)?;
    }

    // Without the limit, machines that come back are not noted. And sites are noted under other names.
    let list_is_wrong = terms.max_transfers.is_none() || terms.sites != before.sites;
    if before.max_transfers.is_some() && list_is_wrong {
        unit.former_seats()?.clear(license.id)?;
    }
    Ok(())
}
