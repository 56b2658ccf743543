//! The dashboard and the buyer's page.

mod chromium;
mod dashboard;
mod logins;
mod portal;
mod roles;
