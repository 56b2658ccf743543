//! Projects and items, as lists to choose from and as names.

use domain::catalog::{self, Item, ItemId, Project, ProjectId};
use domain::{Outcome, Page, PageRequest};

use super::visit::Visit;
use crate::error::ApiError;

impl Visit {
    /// Every project, for names and choices.
    pub(super) async fn projects(&self) -> Result<Vec<Project>, ApiError> {
        all_pages(|page| catalog::list_projects(&self.cx, self.actor(), page)).await
    }

    /// Every item, archived ones too, for names.
    pub(super) async fn all_items(&self) -> Result<Vec<Item>, ApiError> {
        all_pages(|page| catalog::list_items(&self.cx, self.actor(), None, page)).await
    }

    /// The items that can be chosen, of all projects or of one.
    pub(super) async fn items_to_choose(
        &self,
        project: Option<ProjectId>,
    ) -> Result<Vec<Item>, ApiError> {
        let mut items =
            all_pages(|page| catalog::list_items(&self.cx, self.actor(), project, page)).await?;
        items.retain(|item| !item.settings.archived);
        Ok(items)
    }
}

async fn all_pages<T: Send + 'static>(
    list: impl Fn(PageRequest) -> Outcome<Page<T>>,
) -> Result<Vec<T>, ApiError> {
    let mut all = Vec::new();
    let mut cursor = None;
    loop {
        let page = list(PageRequest::large(cursor)).await??;
        all.extend(page.entries);

        cursor = page.next_cursor;
        if cursor.is_none() {
            return Ok(all);
        }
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

pub(super) fn item_name(items: &[Item], id: ItemId) -> &str {
    let item = items.iter().find(|item| item.id == id);
    item.map_or("", |item| &item.settings.name)
}
