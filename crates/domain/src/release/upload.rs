//! Adding a file to a release. It is listed as loose until the write that adds it, so whatever stops
//! an upload, no half file is seen and none is forgotten.

use std::io::{self, ErrorKind, Read};

use chrono::TimeDelta;
use uuid::Uuid;

use super::loose_files::remove_loose_file;
use super::manage::{record_change_of_files, release_to_change, remove_file};
use super::measure::Measure;
use super::platform::platform_in;
use super::{FileDetails, FileId, FileName, Release, ReleaseFile, ReleaseId};
use crate::access::Actor;
use crate::time::Time;
use crate::{Context, Error, Fault, Invalid, Rejection, UnitOfWork};

/// The most bytes in a file.
pub const LARGEST_FILE: u64 = 8 << 30;

const MOST_FILES: usize = 200;

/// How long after its last sign of life an upload's bytes are deleted.
const LEASE: TimeDelta = TimeDelta::minutes(15);

/// How often an upload gives such a sign. It also allows for nodes whose clocks differ.
const RENEWAL: TimeDelta = TimeDelta::minutes(1);

/// Why a file was not added.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UploadError {
    /// The request was turned down.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// It has more than [`LARGEST_FILE`] bytes.
    #[error("the file is too large: the limit is 8 GiB")]
    TooLarge,
    /// Its source failed, with this cause.
    #[error("the upload broke off: {0}")]
    BrokenOff(String),
    /// The store is full.
    #[error("there is no room for this file on the server's disk")]
    NoRoom,
}

/// Adds a file, in place of any of that name that was never published. It blocks. A request that can
/// be refused at once reads nothing of `content`.
pub fn upload(
    cx: &Context,
    actor: Actor,
    release: ReleaseId,
    name: FileName,
    details: FileDetails,
    content: &mut dyn Read,
) -> Result<Result<ReleaseFile, UploadError>, Fault> {
    // All random, since links are signed with it.
    let mut random = [0; 16];
    cx.entropy().fill(&mut random)?;
    let id = Uuid::from_bytes(random).into();

    let asked_name = name.clone();
    let begun = cx.write_as(actor.clone(), move |unit, actor| {
        begin(unit, actor, release, &asked_name, details, id)
    });
    let details = match begun.wait()? {
        Ok(checked) => checked,
        Err(rejection) => return Ok(Err(rejection.into())),
    };

    let file = match store(cx, id, name, content) {
        Ok(Ok(file)) => file,
        failure => {
            let _ = remove_loose_file(cx, id);
            return failure;
        }
    };

    // After a fault it may have been added, so only the list can tell whether to delete it.
    let added = cx
        .write_as(actor, move |unit, actor| {
            add(unit, actor, release, file, details)
        })
        .wait()?;
    if added.is_err() {
        let _ = remove_loose_file(cx, id);
    }
    Ok(added.map_err(UploadError::from))
}

fn begin(
    unit: &mut UnitOfWork,
    actor: &Actor,
    release: ReleaseId,
    name: &FileName,
    details: FileDetails,
    id: FileId,
) -> Result<FileDetails, Error> {
    let (release, _) = release_to_change(unit, actor, release)?;
    let details = details.checked()?;
    ensure_has_room(&release, name)?;
    if !unit.cx.stores_files() {
        let reason = "this server has no place for files; set KEYSTILE_FILES_DIR to a folder that all its nodes share";
        return Err(Rejection::conflict(reason).into());
    }

    let remove_at = unit.now + LEASE;
    unit.loose_files()?.save(id, remove_at)?;
    Ok(details)
}

fn ensure_has_room(release: &Release, name: &FileName) -> Result<(), Rejection> {
    if release.file(name.as_str()).is_some() {
        return release.ensure_may_change("a file of this name");
    }
    if release.files.len() >= MOST_FILES {
        return Err(Rejection::conflict(format!(
            "a release has at most {MOST_FILES} files"
        )));
    }
    Ok(())
}

fn store(
    cx: &Context,
    id: FileId,
    name: FileName,
    content: &mut dyn Read,
) -> Result<Result<ReleaseFile, UploadError>, Fault> {
    let mut incoming = Incoming {
        cx,
        id,
        content,
        measure: Measure::default(),
        renewed_at: cx.now(),
        failure: None,
    };
    let written = cx.file_store()?.write(id, &mut incoming);

    match (incoming.failure, written) {
        (Some(Error::Refused(error)), _) => Ok(Err(error)),
        (Some(Error::Failed(fault)), _) => Err(fault),
        (None, Err(error))
            if matches!(
                error.kind(),
                ErrorKind::StorageFull | ErrorKind::QuotaExceeded
            ) =>
        {
            Ok(Err(UploadError::NoRoom))
        }
        (None, Err(error)) => Err(Fault::internal(format!("a file cannot be stored: {error}"))),
        (None, Ok(())) if incoming.measure.size == 0 => Ok(Err(Rejection::from(Invalid::new(
            "file",
            "must not be empty",
        ))
        .into())),
        (None, Ok(())) => Ok(Ok(incoming.measure.into_file(id, name))),
    }
}

fn add(
    unit: &mut UnitOfWork,
    actor: &Actor,
    release: ReleaseId,
    mut file: ReleaseFile,
    told: FileDetails,
) -> Result<ReleaseFile, Error> {
    let (release, item) = release_to_change(unit, actor, release)?;
    ensure_has_room(&release, &file.name)?;
    ensure_still_leased(unit, file.id)?;

    let (os, arch) = platform_in(&file.name, &release.settings.version);
    file.details = FileDetails {
        os: told.os.or(os),
        arch: told.arch.or(arch),
        signature: told.signature.or(file.details.signature),
    };

    if let Some(earlier) = release.file(file.name.as_str()) {
        remove_file(unit, &release, earlier)?;
    }
    unit.loose_files()?.delete(file.id)?;
    unit.releases()?.insert_file(release.id, &file)?;

    record_change_of_files(unit, actor, &release, &item)?;
    Ok(file)
}

fn ensure_still_leased(unit: &mut UnitOfWork, id: FileId) -> Result<(), Fault> {
    let soon = unit.now + RENEWAL;

    match unit.loose_files()?.find(id)? {
        Some(remove_at) if remove_at > soon => Ok(()),
        _ => Err(Fault::unavailable(
            "an upload stood still for so long that it was given up",
        )),
    }
}

/// The bytes on their way to the store, which is told only that they have failed.
struct Incoming<'a> {
    cx: &'a Context,
    id: FileId,
    content: &'a mut dyn Read,
    measure: Measure,
    renewed_at: Time,
    failure: Option<Error<UploadError>>,
}

impl Incoming<'_> {
    fn receive(&mut self, buffer: &mut [u8]) -> Result<usize, Error<UploadError>> {
        let read = self.content.read(buffer);
        let length =
            read.map_err(|error| Error::Refused(UploadError::BrokenOff(error.to_string())))?;

        self.measure.add(&buffer[..length]);
        if self.measure.size > LARGEST_FILE {
            return Err(Error::Refused(UploadError::TooLarge));
        }

        if self.cx.now() >= self.renewed_at + RENEWAL {
            self.renew_lease()?;
        }
        Ok(length)
    }

    fn renew_lease(&mut self) -> Result<(), Fault> {
        self.renewed_at = self.cx.now();

        let id = self.id;
        let renewed = self.cx.write(move |unit| {
            ensure_still_leased(unit, id)?;
            let remove_at = unit.now + LEASE;
            Ok(unit.loose_files()?.save(id, remove_at)?)
        });
        renewed.infallible().wait()
    }
}

impl Read for Incoming<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.receive(buffer).map_err(|failure| {
            self.failure = Some(failure);
            io::Error::other("the upload has failed")
        })
    }
}
