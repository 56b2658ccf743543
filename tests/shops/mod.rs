//! Keys that follow the money, in four shops.

mod any_order;
mod chromium;
mod endpoints;
mod fifth;
mod imported;
mod lines;
mod lives;
mod other_shops;
mod released;
mod seller;
mod story;
mod stripe;
mod support;
mod unmatched;
mod vendors;
