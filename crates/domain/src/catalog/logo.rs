//! A seller's logo.

use super::project::project_to_change;
use super::{Project, ProjectId};
use crate::access::Actor;
use crate::error::{if_supported, refuse_if_unsupported};
use crate::event::{EventType, record_event};
use crate::id::id_type;
use crate::{Context, Fault, Invalid, Outcome, Pending};

id_type! {
    /// Names one [`Logo`]. A new picture gets a new id, so each can be cached for ever.
    LogoId
}

/// A small PNG, JPEG or WebP. An SVG could carry a script, and few mail programs show one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Logo {
    media_type: &'static str,
    picture: Vec<u8>,
}

impl Logo {
    /// The most bytes that one may have.
    pub const LARGEST: usize = 256 << 10;

    /// Tells the picture's kind by its first bytes.
    pub fn new(picture: Vec<u8>) -> Result<Self, Invalid> {
        if picture.len() > Self::LARGEST {
            return Err(Invalid::new("logo", "must be at most 256 KiB"));
        }

        let media_type = if picture.starts_with(b"\x89PNG\r\n\x1a\n") {
            "image/png"
        } else if picture.starts_with(b"\xff\xd8\xff") {
            "image/jpeg"
        } else if picture.starts_with(b"RIFF") && picture.get(8..12) == Some(b"WEBP") {
            "image/webp"
        } else {
            return Err(Invalid::new("logo", "must be a PNG, JPEG or WebP picture"));
        };
        Ok(Self {
            media_type,
            picture,
        })
    }

    /// Such as `image/png`.
    pub fn media_type(&self) -> &'static str {
        self.media_type
    }

    /// The file.
    pub fn picture(&self) -> &[u8] {
        &self.picture
    }
}

/// Stores logos.
pub trait LogoRepository {
    /// Adds a logo.
    fn insert(&mut self, id: LogoId, logo: &Logo) -> Result<(), Fault>;
    /// The logo with this id.
    fn find(&mut self, id: LogoId) -> Result<Option<Logo>, Fault>;
    /// Removes a logo.
    fn delete(&mut self, id: LogoId) -> Result<(), Fault>;
}

/// Gives a project a new logo, or none.
pub fn set_logo(cx: &Context, actor: Actor, id: ProjectId, logo: Option<Logo>) -> Outcome<Project> {
    cx.write_as(actor, move |unit, actor| {
        let mut project = project_to_change(unit, actor, id)?;
        if logo.is_none() && project.logo_id.is_none() {
            return Ok(project);
        }

        if let Some(old) = project.logo_id.take() {
            unit.logos()?.delete(old)?;
        }
        if let Some(logo) = logo {
            let new = unit.new_id();
            refuse_if_unsupported(unit.logos())?.insert(new, &logo)?;
            project.logo_id = Some(new);
        }
        unit.projects()?.update(&project)?;

        let event = project
            .event(EventType::ProjectUpdated)
            .with("changed", vec!["logo"]);
        record_event(unit, actor.name(), event)?;
        Ok(project)
    })
}

/// Finds a logo, for anyone.
pub fn logo(cx: &Context, id: LogoId) -> Pending<Option<Logo>> {
    cx.look_up(move |unit| match if_supported(unit.logos())? {
        Some(logos) => Ok(logos.find(id)?),
        None => Ok(None),
    })
    .infallible()
}
