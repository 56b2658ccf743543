//! The admin API.

mod authorisation;
mod catalog;
mod keys;
mod tokens;
