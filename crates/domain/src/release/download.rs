//! Giving a key a file.

use std::ops::Range;

use super::available::check_may_download;
use super::manage::all_releases;
use super::{Available, Channel, FileReader, ReleaseFile, Version};
use crate::activation::{APP, Decision, Refusal, find_license_by_key};
use crate::catalog::ItemId;
use crate::error::if_supported;
use crate::license::{License, PresentedKey, start_license};
use crate::{Context, Error, Fault, Pending, UnitOfWork};

/// Which file is wanted.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FileRequest {
    /// Its name.
    pub name: String,
    /// Its release, on any channel. If absent, the newest on `channel` that has such a file.
    pub version: Option<Version>,
    /// Where to look if there is no version.
    pub channel: Channel,
    /// False if only its size is wanted. That starts no key that waits for its first use.
    pub is_download: bool,
}

impl FileRequest {
    /// Asks to download the newest stable file of this name.
    pub fn new(name: String) -> Self {
        Self {
            name,
            version: None,
            channel: Channel::default(),
            is_download: true,
        }
    }
}

/// The file, if there is one and the key may have it. [Open](open_file) it next.
pub fn find_file(
    cx: &Context,
    key: PresentedKey,
    item: ItemId,
    request: FileRequest,
) -> Decision<Option<ReleaseFile>> {
    let is_download = request.is_download;
    let found = cx.look_up(move |unit| {
        let license = find_license_by_key(unit, key)?;
        let file = file_for(unit, &license, item, &request)?;
        Ok((license, file))
    });

    start_license_on_download(cx, found, is_download)
}

pub(super) fn file_for(
    unit: &mut UnitOfWork,
    license: &License,
    item: ItemId,
    request: &FileRequest,
) -> Result<Option<ReleaseFile>, Error<Refusal>> {
    check_may_download(unit, license, item)?;

    let available = match (&request.version, if_supported(unit.releases())?) {
        (Some(version), Some(releases)) => {
            let release = releases.find_by_version(item, version)?;
            Available::new(license, Vec::from_iter(release), unit.now)
        }
        _ => Available::new(license, all_releases(unit, item)?, unit.now)
            .on_channel(&request.channel),
    };

    let found = available.newest(|release| release.file(&request.name))?;
    Ok(found.map(|(_, file)| file.clone()))
}

/// Gives what was found, once a license that waited for its first use has started.
pub(super) fn start_license_on_download(
    cx: &Context,
    found: Decision<(License, Option<ReleaseFile>)>,
    is_download: bool,
) -> Decision<Option<ReleaseFile>> {
    let cx = cx.clone();

    Pending::from_steps(async move {
        let (license, file) = found.await??;
        if !(is_download && file.is_some() && license.terms().awaits_first_use()) {
            return Ok(file);
        }

        let started: Decision<()> = cx.write(move |unit| {
            let now = unit.now;
            let mut license = unit
                .licenses()?
                .lock(license.id, now)?
                .ok_or(Refusal::InvalidKey)?;
            Ok(start_license(unit, APP, &mut license)?)
        });
        started.await??;
        Ok(file)
    })
}

/// Opens a part of a file that a key was given. It blocks.
pub fn open_file(
    cx: &Context,
    file: &ReleaseFile,
    bytes: Range<u64>,
) -> Result<Box<dyn FileReader>, Fault> {
    cx.file_store()?.read(file.id, bytes).map_err(|error| {
        Fault::internal(format!(
            "the stored file {} ({}) cannot be read: {error}",
            file.id, file.name
        ))
    })
}
