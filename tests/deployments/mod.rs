//! Keystile among the programs and mishaps of real deployments.

mod batches;
mod clock_steps;
mod container;
mod daily_backups;
mod failover;
mod full_postgres;
mod health;
mod keep_alive;
mod locks;
mod long_reader;
mod pooler;
mod postgres_settings;
mod power_loss;
mod proxies;
mod restore;
mod retention;
mod second_proxy;
mod settings;
mod stale_log;
mod wrong_data;
