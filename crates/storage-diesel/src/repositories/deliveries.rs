//! The `deliveries` table: the outbox and its log.

use diesel::prelude::*;
use domain::event::EventType;
use domain::outbox::{Channel, Delivery, DeliveryId, DeliveryRepository, Parcel};
use domain::time::Time;
use domain::{Fault, PageRequest};
use uuid::Uuid;

use super::{convert_all, page_of};
use crate::column::{At, Count, Id, join_ids, named, split_ids};
use crate::connection::{Db, insert_rows, query};
use crate::schema::deliveries;

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = deliveries, treat_none_as_null = true, treat_none_as_default_value = false)]
struct DeliveryRow {
    id: Id,
    channel: Id,
    event_id: Option<Id>,
    event_kind: Option<String>,
    purchase_id: Option<Id>,
    recipient: Option<String>,
    state: String,
    attempts: Count,
    due_at: Option<At>,
    last_attempt_at: Option<At>,
    last_status: Option<Count>,
    last_error: Option<String>,
    created_at: At,
    reset_for: Option<String>,
    is_for_listener: bool,
    occasion: Option<String>,
    license_ids: Option<Vec<u8>>,
}

pub(super) const MAIL: Uuid = Uuid::nil();

fn channel_id(channel: Channel) -> Result<Id, Fault> {
    match channel {
        Channel::Mail => Ok(Id::of(MAIL)),
        Channel::Webhook(id) => Ok(Id::of(id)),
        Channel::Listener(id) => Ok(Id::of(id)),
        _ => Err(Fault::Unsupported("kind of channel")),
    }
}

fn channel_of((id, is_for_listener): (Id, bool)) -> Channel {
    if is_for_listener {
        Channel::Listener(id.typed())
    } else if id == Id::of(MAIL) {
        Channel::Mail
    } else {
        Channel::Webhook(id.typed())
    }
}

impl TryFrom<&Delivery> for DeliveryRow {
    type Error = Fault;

    fn try_from(delivery: &Delivery) -> Result<Self, Fault> {
        let mut row = Self {
            id: Id::of(delivery.id),
            channel: channel_id(delivery.parcel.channel())?,
            event_id: None,
            event_kind: None,
            purchase_id: None,
            recipient: None,
            state: delivery.state.to_string(),
            attempts: Count(delivery.attempts),
            due_at: delivery.due_at.map(At),
            last_attempt_at: delivery.last_attempt_at.map(At),
            last_status: delivery.last_status.map(|status| Count(status.into())),
            last_error: delivery.last_error.clone(),
            created_at: At(delivery.created_at),
            reset_for: None,
            is_for_listener: false,
            occasion: None,
            license_ids: None,
        };

        match &delivery.parcel {
            Parcel::Event { event, .. } => {
                row.event_id = Some(Id::of(*event));
                row.event_kind = delivery.event_type_name().map(str::to_owned);
            }
            Parcel::ListenerEvent(_, event) => {
                row.event_id = Some(Id::of(*event));
                row.is_for_listener = true;
            }
            Parcel::PurchaseMail(purchase) => row.purchase_id = Some(Id::of(*purchase)),
            Parcel::KeyMail(occasion, ids) => {
                row.occasion = Some(occasion.as_str().to_owned());
                row.license_ids = Some(join_ids(ids));
            }
            Parcel::RecoveryMail(email) => row.recipient = Some(email.clone()),
            Parcel::PasswordReset(email) => row.reset_for = Some(email.clone()),
            _ => return Err(Fault::Unsupported("kind of parcel")),
        }
        Ok(row)
    }
}

impl TryFrom<DeliveryRow> for Delivery {
    type Error = Fault;

    fn try_from(row: DeliveryRow) -> Result<Self, Fault> {
        let parcel = if row.is_for_listener
            && let Some(event) = row.event_id
        {
            Parcel::ListenerEvent(row.channel.typed(), event.typed())
        } else if let Some(event) = row.event_id
            && let Some(kind) = &row.event_kind
        {
            let kind = kind.parse().unwrap_or(EventType::Other);
            Parcel::Event {
                webhook: row.channel.typed(),
                event: event.typed(),
                kind,
            }
        } else if let Some(purchase) = row.purchase_id {
            Parcel::PurchaseMail(purchase.typed())
        } else if let Some(occasion) = &row.occasion
            && let Some(ids) = &row.license_ids
        {
            Parcel::KeyMail(named(occasion)?, split_ids(ids))
        } else if let Some(email) = row.reset_for {
            Parcel::PasswordReset(email)
        } else {
            Parcel::RecoveryMail(row.recipient.unwrap_or_default())
        };

        let mut delivery = Self::new(row.id.typed(), parcel, row.created_at.get());
        if let Parcel::Event {
            kind: EventType::Other,
            ..
        } = delivery.parcel
        {
            delivery.other_event_type = row.event_kind;
        }

        delivery.state = named(&row.state)?;
        delivery.attempts = row.attempts.get();
        delivery.due_at = row.due_at.map(At::get);
        delivery.last_attempt_at = row.last_attempt_at.map(At::get);
        delivery.last_status = row
            .last_status
            .and_then(|status| status.get().try_into().ok());
        delivery.last_error = row.last_error;
        Ok(delivery)
    }
}

impl DeliveryRepository for Db {
    fn insert(&mut self, deliveries: &[Delivery]) -> Result<(), Fault> {
        if let Some(held_back) = self.held_back() {
            held_back.deliveries.extend_from_slice(deliveries);
            return Ok(());
        }

        let rows = deliveries
            .iter()
            .map(DeliveryRow::try_from)
            .collect::<Result<Vec<_>, _>>()?;
        insert_rows!(self, deliveries::table, rows)
    }

    fn update(&mut self, delivery: &Delivery) -> Result<(), Fault> {
        let update = diesel::update(deliveries::table.find(Id::of(delivery.id)))
            .set(DeliveryRow::try_from(delivery)?);
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn find(&mut self, id: DeliveryId) -> Result<Option<Delivery>, Fault> {
        let delivery = deliveries::table.find(Id::of(id));
        let row = query!(self, |conn| delivery.first::<DeliveryRow>(conn).optional())?;
        row.map(Delivery::try_from).transpose()
    }

    fn list(&mut self, channel: Channel, page: PageRequest) -> Result<Vec<Delivery>, Fault> {
        let rows = deliveries::table.filter(deliveries::channel.eq(channel_id(channel)?));
        let rows = page_of!(rows, deliveries::id, page);

        let rows = query!(self, |conn| rows.load::<DeliveryRow>(conn))?;
        convert_all(rows)
    }

    fn due_channels(&mut self, now: Time) -> Result<Vec<Channel>, Fault> {
        let channels = deliveries::table
            .filter(deliveries::due_at.le(At(now)))
            .select((deliveries::channel, deliveries::is_for_listener))
            .distinct();

        let rows = query!(self, |conn| channels.load(conn))?;
        Ok(rows.into_iter().map(channel_of).collect())
    }

    fn next_due(&mut self, channel: Channel, now: Time) -> Result<Option<Delivery>, Fault> {
        let is_of_channel = deliveries::channel.eq(channel_id(channel)?);
        let next = deliveries::table
            .filter(is_of_channel.and(deliveries::due_at.le(At(now))))
            .order((deliveries::due_at, deliveries::id));

        let row = query!(self, |conn| next.first::<DeliveryRow>(conn).optional())?;
        row.map(Delivery::try_from).transpose()
    }

    fn prune(&mut self, time: Time, limit: u32) -> Result<usize, Fault> {
        let is_old = deliveries::due_at
            .is_null()
            .and(deliveries::last_attempt_at.lt(At(time)));
        let old = deliveries::table
            .filter(is_old)
            .select(deliveries::id)
            .limit(limit.into());
        let ids: Vec<Id> = query!(self, |conn| old.load(conn))?;

        let rows = deliveries::table.filter(is_old.and(deliveries::id.eq_any(ids)));
        query!(self, |conn| diesel::delete(rows).execute(conn))
    }
}
