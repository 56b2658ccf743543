//! The `projects` table.

use diesel::prelude::*;
use domain::catalog::{Project, ProjectId, ProjectRepository};
use domain::{Fault, PageRequest};

use super::{convert_all, list_page, lock_rows};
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
    stripe_webhook_secret: Option<String>,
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
            stripe_webhook_secret: project
                .settings
                .stripe_webhook_secret
                .as_ref()
                .map(|it| it.expose().to_owned()),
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
        project.settings.stripe_webhook_secret = row.stripe_webhook_secret.map(Into::into);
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
        convert_all::<ProjectRow, _>(list_page!(self, projects, id == only, page)?)
    }
}
