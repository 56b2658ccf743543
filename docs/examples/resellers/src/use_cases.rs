//! What sellers and resellers can do. Each use case is stored whole or not at all.

use domain::access::{Actor, Permission};
use domain::catalog::{self, Item, ItemId};
use domain::event::{self, CustomEventType, NewEvent};
use domain::license::{self, IssueRequest, LicenseView};
use domain::{Context, Error, Fault, Outcome, Rejection, Secret, UnitOfWork, check};
use uuid::Uuid;

use crate::table::{self, Reseller};

pub(crate) const CREDITED: CustomEventType = CustomEventType::new("resellers.balance.credited");
pub(crate) const SPENT: CustomEventType = CustomEventType::new("resellers.balance.spent");

/// An admin adds a reseller of an item. Their secret is returned now and never again.
pub(crate) fn add(
    cx: &Context,
    actor: Actor,
    name: String,
    item: ItemId,
    keys: u32,
) -> Outcome<Secret> {
    cx.write_as(actor, move |unit, actor| {
        let item = catalog::get_item_in(unit, actor, item)?;
        actor.require(Permission::Administer)?;
        check::filled("name", &name, 255)?;

        let secret = unit.new_secret("rsl_")?;
        let reseller = Reseller {
            id: unit.new_id::<Uuid>().to_string(),
            name,
            project_id: item.project_id.to_string(),
            item_id: item.id.to_string(),
            secret_digest: table::digest(&secret),
            balance: 0,
        };
        table::insert(unit, &reseller)?;

        change_balance(unit, actor, &reseller, keys.into())?;
        Ok(secret)
    })
}

/// An admin adds to a reseller's balance.
pub(crate) fn credit(cx: &Context, actor: Actor, id: Uuid, keys: u32) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let reseller =
            table::find(unit, &id.to_string())?.ok_or(Rejection::NotFound("reseller"))?;
        actor.require(Permission::Administer)?;

        change_balance(unit, actor, &reseller, keys.into())?;
        Ok(())
    })
}

/// Lists the resellers within the actor's scope.
pub(crate) fn list(cx: &Context, actor: Actor) -> Outcome<Vec<Reseller>> {
    cx.read_as(actor, |unit, actor| {
        let mut resellers = table::all(unit)?;
        if let Some(project) = actor.grant().project_id {
            resellers.retain(|reseller| reseller.project_id == project.to_string());
        }
        Ok(resellers)
    })
}

/// A reseller spends some of their balance on keys for a buyer.
pub(crate) fn order(
    cx: &Context,
    secret: Secret,
    count: u32,
    email: Option<String>,
) -> Outcome<Vec<LicenseView>> {
    cx.write(move |unit| {
        let reseller =
            table::find_by_secret(unit, &secret)?.ok_or(Rejection::NotFound("reseller"))?;

        // The secret has been checked, so the program itself vouches for them.
        let actor = Actor::operator(format!("reseller:{}", reseller.name));
        let item = change_balance(unit, &actor, &reseller, -i64::from(count))?;

        let mut request = IssueRequest::new(item.id);
        request.count = count;
        license::issue_in(unit, &actor, &request, |key| {
            key.email = email;
            Ok(())
        })
    })
}

/// Returns the reseller's item, which must be within the actor's scope.
fn change_balance(
    unit: &mut UnitOfWork,
    actor: &Actor,
    reseller: &Reseller,
    keys: i64,
) -> Result<Item, Error> {
    let item_id = reseller.item_id.parse().map_err(Fault::internal)?;
    let item = catalog::get_item_in(unit, actor, item_id)?;

    let Some(balance) = table::add_to_balance(unit, &reseller.id, keys)? else {
        return Err(Rejection::conflict("the balance does not cover that many keys").into());
    };

    let event = NewEvent::custom(if keys < 0 { SPENT } else { CREDITED }, item.project_id)
        .with("reseller", &reseller.name)
        .with("keys", keys.unsigned_abs())
        .with("balance", balance.unsigned_abs());
    event::record_in(unit, actor, event)?;
    Ok(item)
}
