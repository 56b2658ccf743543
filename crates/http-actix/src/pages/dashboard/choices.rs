//! Projects and items, as lists to choose from and as names.

use domain::PageRequest;
use domain::catalog::{self, Item, Project};

use super::visit::Visit;
use crate::error::ApiError;

impl Visit {
    /// The newest thousand projects, for names and choices.
    pub(super) async fn projects(&self) -> Result<Vec<Project>, ApiError> {
        Ok(
            catalog::list_projects(&self.cx, self.actor(), PageRequest::large(None))
                .await??
                .entries,
        )
    }

    /// The newest thousand items, for names and choices.
    pub(super) async fn items(&self) -> Result<Vec<Item>, ApiError> {
        Ok(
            catalog::list_items(&self.cx, self.actor(), None, PageRequest::large(None))
                .await??
                .entries,
        )
    }
}

/// Choices of project, after the choice of none if that has a text.
pub(super) fn project_choices(projects: &[Project], none: Option<&str>) -> Vec<(String, String)> {
    let projects = projects
        .iter()
        .map(|project| (project.id.to_string(), project.settings.name.clone()));
    none.map(|text| (String::new(), text.to_owned()))
        .into_iter()
        .chain(projects)
        .collect()
}

pub(super) fn project_name(projects: &[Project], id: Option<catalog::ProjectId>) -> &str {
    id.map_or("All projects", |id| {
        projects
            .iter()
            .find(|it| it.id == id)
            .map_or("", |it| &it.settings.name)
    })
}
