//! From a sale to a key in the buyer's hands.

mod claim;
mod mail;
mod purchases;
mod stripe_orders;
mod stripe_sales;
mod webhooks;
