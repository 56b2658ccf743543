//! Writing keys to a file, a piece at a time.

use std::collections::{BTreeMap, BTreeSet};

use super::KeyRecord;
use crate::access::{Actor, Permission};
use crate::catalog::{ItemId, find_item};
use crate::license::{LicenseFilter, LicenseId, scoped};
use crate::purchase::ensure_billing_is_stored;
use crate::{Context, Error, Fault, Outcome, PageRequest, Pending, UnitOfWork};

const KEYS_PER_PIECE: u32 = 1000;

/// An export that is under way. Keys that change meanwhile appear as they are when reached.
#[derive(Clone)]
pub struct Export {
    cx: Context,
    actor: Actor,
    keys: Keys,
    after: Option<LicenseId>,
    /// How many keys have been written.
    pub written: u64,
}

#[derive(Clone)]
enum Keys {
    /// Oldest first.
    OfItem(ItemId),
    /// Newest first.
    Passing(Box<LicenseFilter>),
}

/// Starts an export of an item's keys, for an admin.
pub fn export(cx: &Context, actor: Actor, item: ItemId) -> Outcome<Export> {
    start(cx, actor, Keys::OfItem(item))
}

/// Starts an export of the keys that pass a filter, for an admin. Whoever may issue a batch may also
/// export one.
pub fn export_matching(cx: &Context, actor: Actor, filter: LicenseFilter) -> Outcome<Export> {
    start(cx, actor, Keys::Passing(Box::new(filter)))
}

fn start(cx: &Context, actor: Actor, keys: Keys) -> Outcome<Export> {
    cx.look_up_as(actor, move |unit, actor| {
        keys.ensure_allowed(unit, actor)?;

        Ok(Export {
            cx: unit.cx.clone(),
            actor: actor.clone(),
            keys: keys.clone(),
            after: None,
            written: 0,
        })
    })
}

impl Keys {
    fn ensure_allowed(&self, unit: &mut UnitOfWork, actor: &Actor) -> Result<(), Error> {
        let mut needed = Permission::Administer;
        match self {
            Self::OfItem(item) => drop(find_item(unit, actor, *item)?),
            Self::Passing(filter) => {
                ensure_billing_is_stored(unit)?;
                if scoped(unit, actor, filter)?.batch.is_some() {
                    needed = Permission::ManageKeys;
                }
            }
        }
        Ok(actor.require(needed)?)
    }

    fn read(
        &self,
        unit: &mut UnitOfWork,
        actor: &Actor,
        after: Option<LicenseId>,
    ) -> Result<Vec<(LicenseId, KeyRecord)>, Error> {
        let now = unit.now;

        match self {
            Self::OfItem(item) => {
                let licenses = unit.bulk_licenses()?.read(*item, after, KEYS_PER_PIECE)?;
                let records = licenses
                    .into_iter()
                    .map(|(license, seats)| (license.id, KeyRecord::of(license, seats, now)));
                Ok(records.collect())
            }
            Self::Passing(filter) => read_matching(unit, actor, filter, after),
        }
    }
}

fn read_matching(
    unit: &mut UnitOfWork,
    actor: &Actor,
    filter: &LicenseFilter,
    after: Option<LicenseId>,
) -> Result<Vec<(LicenseId, KeyRecord)>, Error> {
    let now = unit.now;
    let filter = scoped(unit, actor, filter)?;
    let page = PageRequest::new(Some(KEYS_PER_PIECE), after.map(Into::into))?;
    let licenses = unit.license_search()?.list(&filter, page, now)?;
    let licenses = page.cut(licenses, |license| license.id).entries;

    let ids: Vec<_> = licenses.iter().map(|license| license.id).collect();
    let mut seats: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for seat in unit.bulk_licenses()?.seats_of(&ids)? {
        seats
            .entry(seat.activation.license_id)
            .or_default()
            .push(seat);
    }

    let mut item_names = BTreeMap::new();
    for id in BTreeSet::from_iter(licenses.iter().map(|license| license.item_id)) {
        item_names.insert(id, find_item(unit, actor, id)?.settings.name);
    }

    let mut records = Vec::new();
    for license in licenses {
        let id = license.id;
        let record = KeyRecord {
            item_name: item_names.get(&license.item_id).cloned(),
            ..KeyRecord::of(license, seats.remove(&id).unwrap_or_default(), now)
        };
        records.push((id, record));
    }
    Ok(records)
}

impl Export {
    /// The next piece of the file, and the rest of the export if there is any. It fails if the
    /// actor has lost the right to it meanwhile.
    pub fn next_piece(self) -> Pending<(Vec<u8>, Option<Self>)> {
        let cx = self.cx.clone();
        let piece = cx.read_as(self.actor.clone(), move |unit, actor| {
            self.keys.ensure_allowed(unit, actor)?;
            let (ids, records): (Vec<_>, Vec<_>) =
                self.keys.read(unit, actor, self.after)?.into_iter().unzip();

            let is_full = ids.len() == KEYS_PER_PIECE as usize;
            let rest = is_full.then(|| Self {
                after: ids.last().copied(),
                written: self.written + u64::from(KEYS_PER_PIECE),
                ..self.clone()
            });

            let is_first = self.after.is_none();
            let bytes = unit.cx.key_files()?.write(&records, is_first)?;
            Ok((bytes, rest))
        });

        Pending::new(async move {
            piece
                .await?
                .map_err(|cause| Fault::internal(format!("an export was cut off: {cause}")))
        })
    }
}
