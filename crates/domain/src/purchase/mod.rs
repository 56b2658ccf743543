//! Sales: from an order or a payment to a key, and back again on a refund.
//!
//! A [`Shop`] turns a signed request into [`News`]. Notices come twice and in any order, so what
//! they say about money is stored as a set of [`ShopFact`]s. `history` loads the facts about one
//! sale, `balance` works out what they add up to, and `settle` brings its keys in line with that.

mod affected;
mod balance;
mod billing;
mod claim;
mod customer;
mod endpoint;
mod fact;
mod follow;
mod fulfil;
mod history;
mod ids;
mod ledger;
mod link;
mod matching;
mod missing_keys;
mod model;
mod news;
mod notice_log;
mod of_key;
mod payment;
mod periods;
mod plan;
mod port;
mod refund;
mod renewal;
mod replacement;
mod sale;
mod settle;
mod settle_plan;
mod settlement;
mod shop;
mod shop_sale;
#[cfg(test)]
mod stored_forms;
mod subscription;
#[cfg(test)]
mod tests;
mod unmatched;

pub use balance::LOST_DISPUTE;
pub use billing::{Billing, BillingRepository};
pub use claim::{Claim, ClaimedItem, claim};
pub use customer::{Customer, CustomerRepository};
pub use endpoint::{Endpoint, endpoint};
pub use fact::{ShopFact, ShopLedger};
pub use ledger::Fact;
pub use model::{Extension, Order, Purchase, PurchaseId, PurchaseView, StripeLink};
pub use news::{
    Line, News, Notice, PaidPeriod, PaymentCase, PaymentChange, PaymentState, ShopSale,
    SubscriptionLine, SubscriptionState, SubscriptionStatus,
};
pub use notice_log::{LoggedNotice, NoticeLog, last_notices};
pub use of_key::Instalment;
pub use payment::{Checkout, PaymentNews, record_payment, stripe_secret};
pub use port::{Ledger, PurchaseRepository};
pub use refund::{refund, refund_in, refund_key};
pub use sale::{Sale, list, record, record_in};
pub use settlement::{Settlement, dismiss_unmatched, settle_unmatched};
pub use shop::{Headers, STRIPE, Shop, ShopProfile};
pub use unmatched::{
    Lack, UnmatchedSale, UnmatchedSaleId, UnmatchedSales, get_unmatched, list_unmatched,
    search_unmatched,
};

pub(crate) use billing::{billing_of, ensure_billing_is_stored, lock_payments, stores_billing};
pub(crate) use ids::{check_sold_id, is_any_shops, qualified, spellings};
pub(crate) use link::{
    forbid_replacement, link_imported, link_keys, lock_payments_of, may_be_followed,
};
pub(crate) use model::mask_order_id;
pub(crate) use notice_log::refusing_shops;
pub(crate) use of_key::{instalments_of, purchase_of, subscription_of, subscriptions_paid_by};
pub(crate) use sale::{all_orders_of, licenses_of};
pub(crate) use unmatched::all_unmatched;
