//! Finding the items that a shop's sale is for.

use super::history::History;
use super::ids::{at_stripe, is_payment_link};
use super::plan::Listing;
use super::{Line, ShopSale};
use crate::catalog::{Item, ProjectId};
use crate::{Fault, UnitOfWork};

#[derive(Default)]
pub(super) struct Matches {
    /// A bundle's line is here once for each of its items.
    pub(super) matched: Vec<(Line, Item)>,
    pub(super) unmatched: Vec<Line>,
    /// Whether nothing matches yet, but a notice that is still to come may tell the price.
    pub(super) awaits_price: bool,
}

impl Matches {
    fn add(&mut self, mut line: Line, items: Vec<Item>) {
        if items.is_empty() {
            self.unmatched.push(line.clone());
        }

        for item in items {
            self.matched.push((line.clone(), item));
            // A bundle's amount counts once.
            line.amount_cents = line.amount_cents.and(Some(0));
        }
    }
}

pub(super) fn listing_of(unit: &mut UnitOfWork, project: ProjectId) -> Result<Listing, Fault> {
    Ok(Listing(unit.items()?.with_shop_ids(project)?))
}

/// An item that is named counts first, then what the sale's lines sold, then what its subscription is for.
pub(super) fn match_sale(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    sale: &ShopSale,
) -> Result<Matches, Fault> {
    if let Some(matches) = match_by_name(unit, project, &sale.lines)? {
        return Ok(matches);
    }

    // Lines that only differ in a name that matched nothing are one line.
    let mut lines = sale.lines.clone();
    lines.dedup_by(|line, _| line.named_item.is_some());

    let listing = listing_of(unit, project)?;
    let mut matches = match_by_id(unit, project, &listing, &lines)?;
    if !matches.matched.is_empty() || sale.order.subscription_id.is_none() {
        return Ok(matches);
    }

    let history = History::load(unit, project, sale.order.subscription_id.as_deref(), &[])?;
    let known = lines_of_subscription(&history, &lines);
    for lines in &known {
        let by_subscription = match_by_id(unit, project, &listing, lines)?;
        if !by_subscription.matched.is_empty() {
            return Ok(by_subscription);
        }
    }

    if let [line] = matches.unmatched.as_mut_slice()
        && line.sold_id.as_deref().is_none_or(is_payment_link)
    {
        match known.first().and_then(|lines| lines.first()) {
            Some(first) => line.sold_id.clone_from(&first.sold_id),
            None => matches.awaits_price = listing.priced_in(shop).next().is_some(),
        }
    }
    Ok(matches)
}

/// Gives `None` if no line names an item that exists. One of another project matches nothing.
fn match_by_name(
    unit: &mut UnitOfWork,
    project: ProjectId,
    lines: &[Line],
) -> Result<Option<Matches>, Fault> {
    let mut matches = Matches::default();
    let mut names_an_item = false;

    for line in lines {
        let id = line
            .named_item
            .as_deref()
            .and_then(|name| name.parse().ok());
        let item = match id {
            Some(id) => unit.items()?.find(id)?,
            None => None,
        };
        names_an_item |= item.is_some();

        let own = item.filter(|item| item.project_id == project);
        matches.add(line.clone(), Vec::from_iter(own));
    }

    Ok(names_an_item.then_some(matches))
}

fn match_by_id(
    unit: &mut UnitOfWork,
    project: ProjectId,
    listing: &Listing,
    lines: &[Line],
) -> Result<Matches, Fault> {
    let mut matches = Matches::default();

    for line in lines {
        let sold_id = line.sold_id.as_deref().unwrap_or_default();
        let mut items: Vec<_> = listing.items_of(sold_id).cloned().collect();

        if let Some(link) = at_stripe(sold_id)
            && let Some(item) = unit.items()?.find_by_payment_link(project, link)?
            && !items.contains(&item)
        {
            items.insert(0, item);
        }
        matches.add(line.clone(), items);
    }
    Ok(matches)
}

/// What a subscription has been for, oldest first, in the place of the sale's own `lines`.
fn lines_of_subscription(history: &History, lines: &[Line]) -> Vec<Vec<Line>> {
    let mut known: Vec<Vec<Line>> = Vec::new();
    for state in &history.states {
        known.push(state.lines.iter().cloned().map(Line::from).collect());
    }

    let mut periods: Vec<_> = history.periods.values().collect();
    periods.sort_by_key(|period| period.start);
    for period in periods {
        known.push(
            period
                .sold_ids
                .iter()
                .cloned()
                .map(Some)
                .map(Line::new)
                .collect(),
        );
    }

    known.retain(|lines| !lines.is_empty());
    for first in known.iter_mut().filter_map(|lines| lines.first_mut()) {
        first.amount_cents = lines.iter().find_map(|line| line.amount_cents);
    }
    known
}
