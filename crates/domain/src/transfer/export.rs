//! Writing an item's keys to a file, a piece at a time.

use super::KeyRecord;
use crate::access::{Actor, Permission};
use crate::catalog::{ItemId, find_item};
use crate::license::LicenseId;
use crate::{Context, Fault, Outcome, Pending};

const KEYS_PER_PIECE: u32 = 1000;

/// An export that is under way. Keys that change meanwhile appear as they are when reached.
#[derive(Clone)]
pub struct Export {
    cx: Context,
    actor: Actor,
    item: ItemId,
    after: Option<LicenseId>,
    /// How many keys have been written.
    pub written: u64,
}

/// Starts an export, for an admin.
pub fn export(cx: &Context, actor: Actor, item: ItemId) -> Outcome<Export> {
    cx.look_up_as(actor, move |unit, actor| {
        find_item(unit, actor, item)?;
        actor.require(Permission::Administer)?;

        Ok(Export {
            cx: unit.cx.clone(),
            actor: actor.clone(),
            item,
            after: None,
            written: 0,
        })
    })
}

impl Export {
    /// The next piece of the file, and the rest of the export if there is any. It fails if the
    /// actor has lost the right to it meanwhile.
    pub fn next_piece(self) -> Pending<(Vec<u8>, Option<Self>)> {
        let cx = self.cx.clone();
        let piece = cx.read_as(self.actor.clone(), move |unit, actor| {
            find_item(unit, actor, self.item)?;
            actor.require(Permission::Administer)?;

            let licenses = unit
                .bulk_licenses()?
                .read(self.item, self.after, KEYS_PER_PIECE)?;

            let is_full = licenses.len() == KEYS_PER_PIECE as usize;
            let rest = match licenses.last() {
                Some((last, _)) if is_full => Some(Self {
                    after: Some(last.id),
                    written: self.written + u64::from(KEYS_PER_PIECE),
                    ..self.clone()
                }),
                _ => None,
            };

            let records: Vec<_> = licenses
                .into_iter()
                .map(|(license, seats)| KeyRecord::of(license, seats, unit.now))
                .collect();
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
