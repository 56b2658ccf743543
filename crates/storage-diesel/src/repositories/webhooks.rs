//! The `webhooks` and `former_webhook_secrets` tables.

use diesel::prelude::*;
use domain::catalog::ProjectId;
use domain::outbox::{Webhook, WebhookId, WebhookRepository};
use domain::time::Time;
use domain::{Fault, PageRequest, Secret};

use super::{convert_all, list_page};
use crate::column::{At, Id, Names};
use crate::connection::{Db, query};
use crate::schema::{deliveries, former_webhook_secrets as former, webhooks};
use crate::secrets::{FORMER_WEBHOOK_SECRET, WEBHOOK_SECRET};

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

        let events = row.events.map(|names| names.0);
        webhook.settings.set_event_names(events);
        webhook.settings.enabled = row.enabled;
        Ok(webhook)
    }
}

impl WebhookRepository for Db {
    fn insert(&mut self, webhook: &Webhook, secret: &Secret) -> Result<(), Fault> {
        let secret = self.seal(WEBHOOK_SECRET.of(Id::of(webhook.id)), secret)?;
        let row = WebhookRow {
            id: Id::of(webhook.id),
            project_id: Id::of(webhook.project_id),
            url: webhook.settings.url.clone(),
            events: webhook.settings.event_names().map(Names),
            enabled: webhook.settings.enabled,
            secret,
            created_at: At(webhook.created_at),
        };

        let insert = diesel::insert_into(webhooks::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: WebhookId) -> Result<Option<(Webhook, Secret)>, Fault> {
        let webhook = webhooks::table.find(Id::of(id));
        let row = query!(self, |conn| webhook
            .get_result::<WebhookRow>(conn)
            .optional())?;
        let Some(row) = row else {
            return Ok(None);
        };

        let secret = self.unseal(WEBHOOK_SECRET.of(row.id), row.secret.clone())?;
        Ok(Some((row.try_into()?, secret)))
    }

    fn of_project(&mut self, project: ProjectId) -> Result<Vec<Webhook>, Fault> {
        if let Some(webhooks) = self
            .remembered
            .as_ref()
            .and_then(|it| it.webhooks.get(&project))
        {
            return Ok(webhooks.clone());
        }

        let rows = webhooks::table.filter(webhooks::project_id.eq(Id::of(project)));
        let rows = self.for_all_jobs(|db| query!(db, |conn| rows.load::<WebhookRow>(conn)))?;
        let webhooks = convert_all(rows)?;

        if let Some(remembered) = &mut self.remembered {
            remembered.webhooks.insert(project, webhooks.clone());
        }
        Ok(webhooks)
    }

    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<Webhook>, Fault> {
        let rows: Vec<WebhookRow> = list_page!(self, webhooks, project_id == project, page)?;
        convert_all(rows)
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
        let its_deliveries = deliveries::table.filter(deliveries::channel.eq(Id::of(id)));
        query!(self, |conn| diesel::delete(its_deliveries).execute(conn))?;

        let its_secrets = former::table.filter(former::webhook_id.eq(Id::of(id)));
        query!(self, |conn| diesel::delete(its_secrets).execute(conn))?;

        let webhook = webhooks::table.find(Id::of(id));
        query!(self, |conn| diesel::delete(webhook).execute(conn)).map(drop)
    }

    fn replace_secret(
        &mut self,
        id: WebhookId,
        new: &Secret,
        former_until: Time,
    ) -> Result<(), Fault> {
        let Some((_, old)) = WebhookRepository::find(self, id)? else {
            return Ok(());
        };

        let id = Id::of(id);
        let name = uuid::Uuid::now_v7().to_string();
        let old = self.seal(FORMER_WEBHOOK_SECRET.named(id, &name), &old)?;
        let new = self.seal(WEBHOOK_SECRET.of(id), new)?;

        let insert = diesel::insert_into(former::table).values((
            former::webhook_id.eq(id),
            former::name.eq(name),
            former::secret.eq(old),
            former::expires_at.eq(At(former_until)),
        ));
        query!(self, |conn| insert.execute(conn))?;

        let update = diesel::update(webhooks::table.find(id)).set(webhooks::secret.eq(new));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn former_secrets(&mut self, id: WebhookId, now: Time) -> Result<Vec<Secret>, Fault> {
        let id = Id::of(id);
        let live = former::table
            .filter(
                former::webhook_id
                    .eq(id)
                    .and(former::expires_at.gt(At(now))),
            )
            .select((former::name, former::secret));

        let mut secrets = Vec::new();
        for (name, stored) in query!(self, |conn| live.load::<(String, String)>(conn))? {
            secrets.push(self.unseal(FORMER_WEBHOOK_SECRET.named(id, &name), stored)?);
        }
        Ok(secrets)
    }
}
