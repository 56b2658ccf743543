//! How a project's seller appears to buyers.

use super::{Color, LogoId, Project, ProjectId};
use crate::event::changed_fields;
use crate::{Context, Fault, Invalid, PageRequest, Pending, UnitOfWork, check};

const LONGEST_MAIL_TEXT: usize = 4000;

/// What buyers' pages and mail carry.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Brand {
    /// Whom buyers buy from.
    pub seller_name: Option<String>,
    /// Where buyers write, and where their replies go.
    pub support_email: Option<String>,
    /// The seller's own site.
    pub website_url: Option<String>,
    /// The colour of buttons and links.
    pub accent_color: Option<Color>,
    /// The seller's own words in each mail, as plain text.
    pub mail_text: Option<String>,
}

impl Brand {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        if let Some(name) = &self.seller_name {
            check::filled("seller_name", name, check::NAME_LENGTH)?;
            if name.contains(char::is_control) {
                return Err(Invalid::new("seller_name", "must be one line"));
            }
        }
        if let Some(email) = &self.support_email {
            check::email("support_email", email)?;
        }
        if let Some(url) = &self.website_url {
            check_website(url)?;
        }

        check::optional_text("mail_text", &self.mail_text, LONGEST_MAIL_TEXT)
    }

    pub(super) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_fields!(before, self; seller_name, support_email, website_url, accent_color, mail_text)
    }
}

fn check_website(url: &str) -> Result<(), Invalid> {
    check::text("website_url", url, 2048)?;

    let rest = url.strip_prefix("https://").or(url.strip_prefix("http://"));
    let has_host =
        rest.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphanumeric() || c == '['));
    if !has_host || url.contains(|c: char| c.is_whitespace() || c.is_control()) {
        return Err(Invalid::new(
            "website_url",
            "must be a URL such as https://example.com",
        ));
    }
    Ok(())
}

/// A project, as its buyers see it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Seller {
    /// The project.
    pub project_id: ProjectId,
    /// Its name, colour and contact.
    pub brand: Brand,
    /// Its logo.
    pub logo_id: Option<LogoId>,
}

impl From<Project> for Seller {
    fn from(project: Project) -> Self {
        Self {
            project_id: project.id,
            brand: project.settings.brand,
            logo_id: project.logo_id,
        }
    }
}

pub(crate) fn seller_of(
    unit: &mut UnitOfWork,
    project: ProjectId,
) -> Result<Option<Seller>, Fault> {
    Ok(unit.projects()?.find(project)?.map(Seller::from))
}

/// The seller of a project, or else of the server's only one. Anyone may ask.
pub fn seller(cx: &Context, project: Option<ProjectId>) -> Pending<Option<Seller>> {
    cx.look_up(move |unit| {
        if let Some(id) = project {
            return Ok(seller_of(unit, id)?);
        }

        let two = PageRequest::new(Some(1), None).map_err(Fault::internal)?;
        let mut projects = unit.projects()?.list(None, two)?;
        if projects.len() > 1 {
            return Ok(None);
        }
        Ok(projects.pop().map(Seller::from))
    })
    .infallible()
}
