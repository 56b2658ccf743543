//! Keystile among the programs and mishaps of real deployments.

mod locks;
mod pooler;
mod postgres_settings;
