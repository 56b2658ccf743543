//! Projects and items, as lists to choose from and as names.

use domain::PageRequest;
use domain::catalog::{self, Item, Project, ProjectId};

use super::visit::Visit;
use crate::error::ApiError;

impl Visit {
    /// The newest thousand projects, for names and choices.
    pub(super) async fn projects(&self) -> Result<Vec<Project>, ApiError> {
        let page = PageRequest::large(None);
        let projects = catalog::list_projects(&self.cx, self.actor(), page).await??;
        Ok(projects.entries)
    }

    /// The newest thousand items, for names and choices.
    pub(super) async fn items(&self) -> Result<Vec<Item>, ApiError> {
        let page = PageRequest::large(None);
        let items = catalog::list_items(&self.cx, self.actor(), None, page).await??;
        Ok(items.entries)
    }

    /// The same, of one project.
    pub(super) async fn items_of(&self, project: ProjectId) -> Result<Vec<Item>, ApiError> {
        let page = PageRequest::large(None);
        let items = catalog::list_items(&self.cx, self.actor(), Some(project), page).await??;
        Ok(items.entries)
    }
}

/// Choices of project, after the choice of none if that has a text.
pub(super) fn project_choices(projects: &[Project], none: Option<&str>) -> Vec<(String, String)> {
    let mut choices = Vec::with_capacity(projects.len() + 1);
    if let Some(text) = none {
        choices.push((String::new(), text.to_owned()));
    }
    for project in projects {
        choices.push((project.id.to_string(), project.settings.name.clone()));
    }
    choices
}

/// Choices of item, after one that asks for a choice.
pub(super) fn item_choices(items: &[Item]) -> Vec<(String, String)> {
    let mut choices = vec![(String::new(), "Choose an item".to_owned())];
    for item in items {
        choices.push((item.id.to_string(), item.settings.name.clone()));
    }
    choices
}

pub(super) fn project_name(projects: &[Project], id: Option<ProjectId>) -> &str {
    let Some(id) = id else {
        return "All projects";
    };

    match projects.iter().find(|project| project.id == id) {
        Some(project) => &project.settings.name,
        None => "",
    }
}
