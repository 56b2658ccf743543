//! From a sale to a key in the buyer's hands.

mod claim;
mod disputes;
mod mail;
mod purchases;
mod recovery;
mod renewals;
mod stripe_orders;
mod stripe_refunds;
mod stripe_sales;
mod subscriptions;
mod webhooks;
