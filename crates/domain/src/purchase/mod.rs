//! Sales: from an order or a payment to a key, and back again on a refund.

mod billing;
mod claim;
mod ledger;
mod model;
mod payment;
mod port;
mod refund;
mod sale;
mod settle;

pub use billing::{Billing, BillingRepository};
pub use claim::{Claim, claim};
pub use ledger::Fact;
pub use model::{Order, Purchase, PurchaseId, PurchaseView, StripeLink};
pub use payment::{Checkout, PaymentNews, record_payment, stripe_secret};
pub use port::{Ledger, PurchaseRepository};
pub use refund::{refund, refund_in};
pub use sale::{Sale, list, record, record_in};

pub(crate) use billing::{billing_of, ensure_billing_is_stored, lock_payments};
pub(crate) use model::mask_order_id;
pub(crate) use sale::{all_orders_of, licenses_of};
