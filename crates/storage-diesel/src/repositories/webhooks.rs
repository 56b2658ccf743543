//! The `webhooks` table.

use diesel::prelude::*;
use domain::catalog::ProjectId;
use domain::outbox::{Webhook, WebhookId, WebhookRepository};
use domain::{Fault, PageRequest, Secret};

use super::{convert_all, list_page};
use crate::column::{At, Id, Names};
use crate::connection::{Db, query};
use crate::schema::{deliveries, webhooks};
use crate::secrets::WEBHOOK_SECRET;

#[derive(Queryable, Insertable)]
#[diesel(table_name = webhooks, treat_none_as_default_value = false)]
struct WebhookRow {
    id: Id,
    project_id: Id,
    url: String,
    events: Option<Names>,
    enabled: bool,
    secret: String,
    created_at: At,
}

impl TryFrom<WebhookRow> for Webhook {
    type Error = Fault;

    fn try_from(row: WebhookRow) -> Result<Self, Fault> {
        let mut webhook = Self::new(
            row.id.typed(),
            row.project_id.typed(),
            row.url,
            row.created_at.get(),
        );
        webhook
            .settings
            .set_event_names(row.events.map(|names| names.0));
        webhook.settings.enabled = row.enabled;
        Ok(webhook)
    }
}

impl WebhookRepository for Db {
    fn insert(&mut self, webhook: &Webhook, secret: &Secret) -> Result<(), Fault> {
        let secret = self.seal(WEBHOOK_SECRET.of(Id::of(webhook.id)), secret)?;
        let insert = diesel::insert_into(webhooks::table).values(WebhookRow {
            id: Id::of(webhook.id),
            project_id: Id::of(webhook.project_id),
            url: webhook.settings.url.clone(),
            events: webhook.settings.event_names().map(Names),
            enabled: webhook.settings.enabled,
            secret,
            created_at: At(webhook.created_at),
        });
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: WebhookId) -> Result<Option<(Webhook, Secret)>, Fault> {
        let row = query!(self, |conn| webhooks::table
            .find(Id::of(id))
            .get_result::<WebhookRow>(conn)
            .optional())?;
        let with_secret = |row: WebhookRow| {
            let secret = self.unseal(WEBHOOK_SECRET.of(row.id), row.secret.clone())?;
            Ok((row.try_into()?, secret))
        };
        row.map(with_secret).transpose()
    }

    fn of_project(&mut self, project: ProjectId) -> Result<Vec<Webhook>, Fault> {
        let rows = webhooks::table.filter(webhooks::project_id.eq(Id::of(project)));
        convert_all(query!(self, |conn| rows.load::<WebhookRow>(conn))?)
    }

    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<Webhook>, Fault> {
        convert_all::<WebhookRow, _>(list_page!(self, webhooks, project_id == project, page)?)
    }

    fn update(&mut self, webhook: &Webhook) -> Result<(), Fault> {
        let update = diesel::update(webhooks::table.find(Id::of(webhook.id))).set((
            webhooks::url.eq(&webhook.settings.url),
            webhooks::events.eq(webhook.settings.event_names().map(Names)),
            webhooks::enabled.eq(webhook.settings.enabled),
        ));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn delete(&mut self, id: WebhookId) -> Result<(), Fault> {
        query!(self, |conn| diesel::delete(
            deliveries::table.filter(deliveries::channel.eq(Id::of(id)))
        )
        .execute(conn))?;
        query!(self, |conn| diesel::delete(
            webhooks::table.find(Id::of(id))
        )
        .execute(conn))
        .map(drop)
    }
}
