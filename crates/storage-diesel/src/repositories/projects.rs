//! The `projects` table.

use diesel::prelude::*;
use domain::catalog::{Project, ProjectId, ProjectRepository};
use domain::{Fault, PageRequest};

use super::{convert_all, lock_rows, page_of};
use crate::column::{At, Id, named};
use crate::connection::{Db, query};
use crate::schema::projects;

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = projects, treat_none_as_null = true, treat_none_as_default_value = false)]
pub(crate) struct ProjectRow {
    id: Id,
    name: String,
    verification_enabled: bool,
    token_algorithm: String,
    default_kid: String,
    created_at: At,
}

impl From<&Project> for ProjectRow {
    fn from(project: &Project) -> Self {
        Self {
            id: Id::of(project.id),
            name: project.settings.name.clone(),
            verification_enabled: project.settings.verification_enabled,
            token_algorithm: project.token_algorithm.to_string(),
            default_kid: project.default_kid.clone(),
            created_at: At(project.created_at),
        }
    }
}

impl TryFrom<ProjectRow> for Project {
    type Error = Fault;

    fn try_from(row: ProjectRow) -> Result<Self, Fault> {
        let algorithm = named(&row.token_algorithm)?;
        let mut project =
            Self::new(row.id.typed(), algorithm, row.default_kid, row.created_at.get());
        project.settings.name = row.name;
        project.settings.verification_enabled = row.verification_enabled;
        Ok(project)
    }
}

impl ProjectRepository for Db {
    fn insert(&mut self, project: &Project) -> Result<(), Fault> {
        let insert = diesel::insert_into(projects::table).values(ProjectRow::from(project));
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: ProjectId) -> Result<Option<Project>, Fault> {
        let row = query!(self, |conn| projects::table
            .find(Id::of(id))
            .get_result::<ProjectRow>(conn)
            .optional())?;
        row.map(Project::try_from).transpose()
    }

    fn lock(&mut self, id: ProjectId) -> Result<Option<Project>, Fault> {
        lock_rows!(self, projects::table.find(Id::of(id)).select(projects::id))?;
        self.find(id)
    }

    fn update(&mut self, project: &Project) -> Result<(), Fault> {
        let update =
            diesel::update(projects::table.find(Id::of(project.id))).set(ProjectRow::from(project));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn list(&mut self, only: Option<ProjectId>, page: PageRequest) -> Result<Vec<Project>, Fault> {
        convert_all(query!(self, |conn| {
            let mut rows = page_of!(projects::table, projects::id, page).into_boxed();
            if let Some(id) = only {
                rows = rows.filter(projects::id.eq(Id::of(id)));
            }
            rows.load::<ProjectRow>(conn)
        })?)
    }
}
