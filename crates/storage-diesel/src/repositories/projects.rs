//! The `projects` and `shop_secrets` tables.

use diesel::prelude::*;
use domain::catalog::{Project, ProjectId, ProjectRepository};
use domain::{Fault, PageRequest};

use super::{list_page, lock_rows};
use crate::column::{At, Id, named};
use crate::connection::{Db, query};
use crate::schema::{projects, shop_secrets};
use crate::secrets::{SHOP_SECRET, STRIPE_SECRET};

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = projects, treat_none_as_null = true, treat_none_as_default_value = false)]
struct ProjectRow {
    id: Id,
    name: String,
    verification_enabled: bool,
    token_algorithm: String,
    default_kid: String,
    stripe_webhook_secret: Option<String>,
    created_at: At,
    seller_name: Option<String>,
    support_email: Option<String>,
    website_url: Option<String>,
    accent_color: Option<String>,
    mail_text: Option<String>,
    logo_id: Option<Id>,
}

impl Db {
    fn project_row(&mut self, project: &Project) -> Result<ProjectRow, Fault> {
        let id = Id::of(project.id);
        let stripe_webhook_secret = match &project.settings.stripe_webhook_secret {
            Some(secret) => Some(self.seal(STRIPE_SECRET.of(id), secret)?),
            None => None,
        };

        let brand = project.settings.brand.clone();
        Ok(ProjectRow {
            id,
            name: project.settings.name.clone(),
            verification_enabled: project.settings.verification_enabled,
            token_algorithm: project.token_algorithm.to_string(),
            default_kid: project.default_kid.clone(),
            stripe_webhook_secret,
            created_at: At(project.created_at),
            seller_name: brand.seller_name,
            support_email: brand.support_email,
            website_url: brand.website_url,
            accent_color: brand.accent_color.map(|color| color.to_string()),
            mail_text: brand.mail_text,
            logo_id: project.logo_id.map(Id::of),
        })
    }

    fn project_of(&mut self, row: ProjectRow) -> Result<Project, Fault> {
        let algorithm = named(&row.token_algorithm)?;
        let mut project = Project::new(
            row.id.typed(),
            algorithm,
            row.default_kid,
            row.created_at.get(),
        );
        project.settings.name = row.name;
        project.settings.verification_enabled = row.verification_enabled;
        project.logo_id = row.logo_id.map(Id::typed);

        let brand = &mut project.settings.brand;
        brand.seller_name = row.seller_name;
        brand.support_email = row.support_email;
        brand.website_url = row.website_url;
        brand.accent_color = row.accent_color.as_deref().map(named).transpose()?;
        brand.mail_text = row.mail_text;

        if let Some(stored) = row.stripe_webhook_secret {
            let secret = self.unseal(STRIPE_SECRET.of(row.id), stored)?;
            project.settings.stripe_webhook_secret = Some(secret);
        }

        let secrets = shop_secrets::table
            .filter(shop_secrets::project_id.eq(row.id))
            .select((shop_secrets::shop, shop_secrets::secret));
        for (shop, stored) in query!(self, |conn| secrets.load::<(String, String)>(conn))? {
            let secret = self.unseal(SHOP_SECRET.named(row.id, &shop), stored)?;
            project.settings.shop_secrets.insert(shop, secret);
        }
        Ok(project)
    }

    fn replace_shop_secrets(&mut self, project: &Project) -> Result<(), Fault> {
        let id = Id::of(project.id);

        // Sealing waits for a change of key, which must not be waiting for these rows.
        let mut rows = Vec::new();
        for (shop, secret) in &project.settings.shop_secrets {
            rows.push((
                shop_secrets::project_id.eq(id),
                shop_secrets::shop.eq(shop),
                shop_secrets::secret.eq(self.seal(SHOP_SECRET.named(id, shop), secret)?),
            ));
        }

        let delete = diesel::delete(shop_secrets::table.filter(shop_secrets::project_id.eq(id)));
        query!(self, |conn| delete.execute(conn))?;

        for row in rows {
            let insert = diesel::insert_into(shop_secrets::table).values(row);
            query!(self, |conn| insert.execute(conn))?;
        }
        Ok(())
    }
}

impl ProjectRepository for Db {
    fn insert(&mut self, project: &Project) -> Result<(), Fault> {
        let insert = diesel::insert_into(projects::table).values(self.project_row(project)?);
        query!(self, |conn| insert.execute(conn))?;
        self.replace_shop_secrets(project)
    }

    fn find(&mut self, id: ProjectId) -> Result<Option<Project>, Fault> {
        let project = projects::table.find(Id::of(id));
        let row = query!(self, |conn| project.get_result(conn).optional())?;
        row.map(|row| self.project_of(row)).transpose()
    }

    fn lock(&mut self, id: ProjectId) -> Result<Option<Project>, Fault> {
        lock_rows!(self, projects::table.find(Id::of(id)).select(projects::id))?;
        self.find(id)
    }

    fn update(&mut self, project: &Project) -> Result<(), Fault> {
        let row = self.project_row(project)?;
        let update = diesel::update(projects::table.find(row.id)).set(row);
        query!(self, |conn| update.execute(conn))?;
        self.replace_shop_secrets(project)
    }

    fn list(&mut self, only: Option<ProjectId>, page: PageRequest) -> Result<Vec<Project>, Fault> {
        let rows: Vec<ProjectRow> = list_page!(self, projects, id == only, page)?;
        rows.into_iter().map(|row| self.project_of(row)).collect()
    }
}
