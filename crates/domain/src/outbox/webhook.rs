//! The addresses that a project's events are sent to.

use super::posting::lock_channel;
use super::{Channel, DeliveryId, Sent};
use crate::access::{Actor, Permission};
use crate::catalog::{ProjectId, project_to_change};
use crate::event::{Event, EventType, NewEvent, changed_fields, check_type_name, record_event};
use crate::id::id_type;
use crate::time::Time;
use crate::{
    Context, Error, Fault, Invalid, Outcome, Page, PageRequest, Rejection, Secret, UnitOfWork,
    check,
};

/// Each event is stored once for each of them, within the change that causes it.
const MOST_PER_PROJECT: usize = 20;

id_type! {
    /// Names a [`Webhook`].
    WebhookId
}

/// A receiver of one project's events.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Webhook {
    /// Its id. Later ids sort higher.
    pub id: WebhookId,
    /// The project that it belongs to.
    pub project_id: ProjectId,
    /// What a seller can change.
    pub settings: WebhookSettings,
    /// When it was made.
    pub created_at: Time,
}

/// The part of a webhook that a seller edits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct WebhookSettings {
    /// Where events are posted.
    pub url: String,
    /// The types to send. `None` is all of them.
    pub events: Option<Vec<EventType>>,
    /// Turned off by the seller, or by the receiver's 410.
    pub enabled: bool,
    /// More types to send, which are not Keystile's own. They count only beside `events`.
    pub other_events: Vec<String>,
}

impl WebhookSettings {
    /// The names of all the types to send. `None` is every type.
    pub fn event_names(&self) -> Option<Vec<String>> {
        let own = self.events.as_ref()?.iter().map(ToString::to_string);
        Some(own.chain(self.other_events.iter().cloned()).collect())
    }

    /// Sets `events` and `other_events` from their names.
    pub fn set_event_names(&mut self, names: Option<Vec<String>>) {
        self.other_events.clear();

        let Some(names) = names else {
            self.events = None;
            return;
        };

        let mut own = Vec::new();
        for name in names {
            match name.parse() {
                Ok(kind) => own.push(kind),
                Err(_) => self.other_events.push(name),
            }
        }
        self.events = Some(own);
    }
}

impl Webhook {
    /// An enabled webhook for all events.
    pub fn new(id: WebhookId, project_id: ProjectId, url: String, created_at: Time) -> Self {
        Self {
            id,
            project_id,
            settings: WebhookSettings {
                url,
                events: None,
                enabled: true,
                other_events: Vec::new(),
            },
            created_at,
        }
    }

    pub(super) fn wants(&self, event: &Event) -> bool {
        self.settings.enabled
            && event.project_id == Some(self.project_id)
            && self.lists_type_of(event)
    }

    fn lists_type_of(&self, event: &Event) -> bool {
        let Some(own) = &self.settings.events else {
            return true;
        };

        let others = &self.settings.other_events;
        own.contains(&event.kind) || others.iter().any(|name| name == event.type_name())
    }

    pub(super) fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.project_id)
            .with("webhook_id", self.id.to_string())
            .with("host", self.host())
    }

    /// In an HTTP URL a backslash counts as a slash.
    fn host(&self) -> &str {
        let authority = self
            .settings
            .url
            .split(['/', '\\', '?', '#'])
            .nth(2)
            .unwrap_or_default();
        authority.rsplit('@').next().unwrap_or_default()
    }

    /// The rest of a URL is often a secret.
    fn view(mut self, actor: &Actor) -> Self {
        if !actor.may(Permission::Administer) {
            let scheme = self.settings.url.split(':').next().unwrap_or_default();
            self.settings.url = format!("{scheme}://{}/****", self.host());
        }
        self
    }

    /// Types that it had already may stay, even where the program that declared them is not running.
    fn check_added_types(&self, cx: &Context, before: &[String]) -> Result<(), Invalid> {
        for name in &self.settings.other_events {
            if !before.contains(name) {
                check_type_name(cx, "events", name)?;
            }
        }
        Ok(())
    }

    fn check(&self, cx: &Context) -> Result<(), Invalid> {
        check::filled("url", &self.settings.url, 2048)?;

        let names = self.settings.event_names();
        if names.is_some_and(|names| names.is_empty()) {
            return Err(Invalid::new(
                "events",
                "must name at least one type; leave it out for all",
            ));
        }

        let Ok(sender) = cx.webhook_sender() else {
            let problem = "cannot be used: this server sends no webhooks";
            return Err(Invalid::new("url", problem));
        };
        sender
            .check_url(&self.settings.url)
            .map_err(|problem| Invalid::new("url", problem))
    }
}

/// Stores webhooks, each with the secret that signs for it.
#[cfg_attr(test, mockall::automock)]
pub trait WebhookRepository {
    /// Adds a webhook.
    fn insert(&mut self, webhook: &Webhook, secret: &Secret) -> Result<(), Fault>;
    /// The webhook with this id.
    fn find(&mut self, id: WebhookId) -> Result<Option<(Webhook, Secret)>, Fault>;
    /// All of a project's webhooks.
    fn of_project(&mut self, project: ProjectId) -> Result<Vec<Webhook>, Fault>;
    /// All webhooks, or those of `project`.
    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<Webhook>, Fault>;
    /// Stores a webhook's settings.
    fn update(&mut self, webhook: &Webhook) -> Result<(), Fault>;
    /// Removes a webhook and its deliveries.
    fn delete(&mut self, id: WebhookId) -> Result<(), Fault>;

    /// Stores a new secret, and keeps the present one as a former one until a time.
    fn replace_secret(
        &mut self,
        _id: WebhookId,
        _new: &Secret,
        _former_until: Time,
    ) -> Result<(), Fault> {
        Err(Fault::Unsupported("WebhookRepository::replace_secret"))
    }

    /// The former secrets that are kept until after `now`.
    fn former_secrets(&mut self, _id: WebhookId, _now: Time) -> Result<Vec<Secret>, Fault> {
        Ok(Vec::new())
    }
}

/// Sends events to receivers.
pub trait WebhookSender: Send + Sync {
    /// Refuses, without any I/O, a URL that could never be sent to. The text follows the word "url".
    fn check_url(&self, url: &str) -> Result<(), String>;
    /// A new signing secret.
    fn new_secret(&self) -> Result<Secret, Fault>;
    /// Makes one attempt, within 20 seconds. `id` is the same on every attempt.
    fn send(&self, url: &str, secret: &Secret, id: DeliveryId, event: &Event, now: Time) -> Sent;

    /// As `send`, with a further signature by each of `former`. Unless a sender does better, those
    /// are left out.
    fn send_with_former_secrets(
        &self,
        url: &str,
        secret: &Secret,
        _former: &[Secret],
        id: DeliveryId,
        event: &Event,
        now: Time,
    ) -> Sent {
        self.send(url, secret, id, event, now)
    }
}

pub(super) fn find_webhook(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: WebhookId,
) -> Result<Webhook, Error> {
    let found = unit.webhooks()?.find(id)?.map(|(webhook, _)| webhook);
    Ok(actor.find_in_scope("webhook", found, |webhook| webhook.project_id)?)
}

/// Adds a webhook for `events`, or for all. Its secret is returned now and never again.
pub fn create_webhook(
    cx: &Context,
    actor: Actor,
    project_id: ProjectId,
    url: String,
    events: Option<Vec<EventType>>,
) -> Outcome<(Webhook, Secret)> {
    let names = events.map(|kinds| kinds.iter().map(ToString::to_string).collect());
    create_webhook_by_names(cx, actor, project_id, url, names)
}

/// As [`create_webhook`], for any of the [`type_names`](crate::event::type_names).
pub fn create_webhook_by_names(
    cx: &Context,
    actor: Actor,
    project_id: ProjectId,
    url: String,
    events: Option<Vec<String>>,
) -> Outcome<(Webhook, Secret)> {
    cx.write_as(actor, move |unit, actor| {
        project_to_change(unit, actor, project_id)?;

        let mut webhook = Webhook::new(unit.new_id(), project_id, url, unit.now);
        webhook.settings.set_event_names(events);
        webhook.check_added_types(unit.cx, &[])?;
        webhook.check(unit.cx)?;

        let count = unit.webhooks()?.of_project(project_id)?.len();
        if count >= MOST_PER_PROJECT {
            let reason = format!("a project can have at most {MOST_PER_PROJECT} webhooks");
            return Err(Rejection::conflict(reason).into());
        }

        let secret = unit.cx.webhook_sender()?.new_secret()?;

        // Recorded first, so that a new receiver does not hear of its own creation.
        record_event(unit, actor.name(), webhook.event(EventType::WebhookCreated))?;
        unit.webhooks()?.insert(&webhook, &secret)?;
        Ok((webhook, secret))
    })
}

/// Changes a webhook's settings.
pub fn update_webhook(
    cx: &Context,
    actor: Actor,
    id: WebhookId,
    edit: impl FnOnce(&mut WebhookSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Webhook> {
    cx.write_as(actor, move |unit, actor| {
        let project_id = find_webhook(unit, actor, id)?.project_id;
        project_to_change(unit, actor, project_id)?;

        let mut webhook = find_webhook(unit, actor, id)?;
        let before = webhook.settings.clone();
        edit(&mut webhook.settings)?;
        webhook.check_added_types(unit.cx, &before.other_events)?;

        let mut changed = changed_fields!(before, webhook.settings; url, events, enabled);
        if before.other_events != webhook.settings.other_events && !changed.contains(&"events") {
            changed.push("events");
        }
        if changed.is_empty() {
            return Ok(webhook);
        }

        if changed != ["enabled"] {
            webhook.check(unit.cx)?;
        }
        unit.webhooks()?.update(&webhook)?;

        let event = webhook
            .event(EventType::WebhookUpdated)
            .with("changed", changed);
        record_event(unit, actor.name(), event)?;
        Ok(webhook)
    })
}

/// Removes a webhook, with all that it has yet to be sent.
pub fn delete_webhook(cx: &Context, actor: Actor, id: WebhookId) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let webhook = find_webhook(unit, actor, id)?;
        actor.require(Permission::Administer)?;

        remove_webhook(unit, id)?;
        record_event(unit, actor.name(), webhook.event(EventType::WebhookDeleted))?;
        Ok(())
    })
}

pub(crate) fn remove_webhook(unit: &mut UnitOfWork, id: WebhookId) -> Result<(), Fault> {
    // A sender locks the same rows in the other order.
    lock_channel(unit, Channel::Webhook(id))?;
    unit.webhooks()?.delete(id)
}

/// Finds a webhook.
pub fn get_webhook(cx: &Context, actor: Actor, id: WebhookId) -> Outcome<Webhook> {
    cx.look_up_as(actor, move |unit, actor| {
        let webhook = find_webhook(unit, actor, id)?;
        Ok(webhook.view(actor))
    })
}

/// Lists the webhooks within the actor's scope, or those of one project.
pub fn list_webhooks(
    cx: &Context,
    actor: Actor,
    project_id: Option<ProjectId>,
    page: PageRequest,
) -> Outcome<Page<Webhook>> {
    cx.read_as(actor, move |unit, actor| {
        let project_id = actor.scope(unit, project_id)?;

        let webhooks = unit.webhooks()?.list(project_id, page)?;
        let webhooks = page.cut(webhooks, |webhook| webhook.id);
        Ok(webhooks.map(|webhook| webhook.view(actor)))
    })
}
