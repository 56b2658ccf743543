//! The parts that the program is made of.

use std::collections::HashSet;
use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;
use domain::Context;
use domain::access::ResetMailer;
use domain::activation::ActivationRule;
use domain::event::CustomEventType;
use domain::license::KeyGenerator;
use domain::outbox::{Listener, Mailer};
use domain::purchase::Shop;
use domain::release::FileStore;
use domain::signing::Signer;
use domain::storage::Storage;
use domain::time::Clock;
use http_actix::Routes;
use signing_jwt::JwtSigner;
use storage_diesel::{CopyOptions, Migrations};
use transfer_csv::Csv;

use crate::Server;
use crate::cli::Cli;
use crate::passwords::Argon2id;
use crate::settings::ServeSettings;
use crate::signer_cache::CachingSigner;
use crate::signer_threads::SignerPool;
use crate::system::{SystemClock, SystemEntropy};
use crate::totp::Rfc6238;

/// The Keystile program, with any parts that you add or replace.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     app::Keystile::new().main()
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Keystile {
    clock: Arc<dyn Clock>,
    rules: Vec<Arc<dyn ActivationRule>>,
    event_types: Vec<CustomEventType>,
    listeners: Vec<Arc<dyn Listener>>,
    shops: Vec<Arc<dyn Shop>>,
    signer: Option<Arc<dyn Signer>>,
    key_generator: Option<Arc<dyn KeyGenerator>>,
    mailer: Option<Arc<dyn Mailer>>,
    file_store: Option<Arc<dyn FileStore>>,
    pub(crate) reset_mailer: Option<Arc<dyn ResetMailer>>,
    pub(crate) migrations: Vec<Migrations>,
    pub(crate) routes: Routes,
    pub(crate) storage: Option<Arc<dyn Storage>>,
}

impl Default for Keystile {
    fn default() -> Self {
        Self::new()
    }
}

impl Keystile {
    /// The program as it ships.
    pub fn new() -> Self {
        Self {
            clock: Arc::new(SystemClock),
            rules: Vec::new(),
            event_types: Vec::new(),
            listeners: Vec::new(),
            shops: Vec::new(),
            signer: None,
            key_generator: None,
            mailer: None,
            file_store: None,
            reset_mailer: None,
            migrations: Vec::new(),
            routes: Routes::new(),
            storage: None,
        }
    }

    /// Adds a check that every use of a key must pass.
    pub fn with_rule(mut self, rule: impl ActivationRule + 'static) -> Self {
        self.rules.push(Arc::new(rule));
        self
    }

    /// Lets sellers choose a type of your own for a webhook, and filter the audit log by it.
    pub fn with_event_type(mut self, kind: CustomEventType) -> Self {
        self.event_types.push(kind);
        self
    }

    /// Tells `listener` of the events that it wants: after their commit, and at least once.
    pub fn with_listener(mut self, listener: impl Listener + 'static) -> Self {
        self.listeners.push(Arc::new(listener));
        self
    }

    /// Takes the notices of `shop` at `/api/v1/shops/NAME/PROJECT_ID`. One with the name of a
    /// built-in shop takes its place.
    pub fn with_shop(mut self, shop: impl Shop + 'static) -> Self {
        self.shops.push(Arc::new(shop));
        self
    }

    /// Makes signing keys and signs tokens with `signer`. It has 32 threads of its own, so it may
    /// block, as on a key service.
    pub fn with_signer(mut self, signer: impl Signer + 'static) -> Self {
        self.signer = Some(Arc::new(CachingSigner::new(signer)));
        self
    }

    /// Makes new keys with `generator`.
    pub fn with_key_generator(mut self, generator: impl KeyGenerator + 'static) -> Self {
        self.key_generator = Some(Arc::new(generator));
        self
    }

    /// Sends buyers their keys through `mailer`, in place of any SMTP server.
    pub fn with_mailer(mut self, mailer: impl Mailer + 'static) -> Self {
        self.mailer = Some(Arc::new(mailer));
        self
    }

    /// Sends users their reset links through `mailer`, where buyers get mail too. It needs
    /// `--public-url`.
    pub fn with_reset_mailer(mut self, mailer: impl ResetMailer + 'static) -> Self {
        self.reset_mailer = Some(Arc::new(mailer));
        self
    }

    /// Keeps the files of releases in `store`, such as a bucket, in place of the folder.
    pub fn with_file_store(mut self, store: impl FileStore + 'static) -> Self {
        self.file_store = Some(Arc::new(store));
        self
    }

    /// Keeps tables of your own beside Keystile's. `serve` migrates them, and `backup` and `copy`
    /// carry them.
    pub fn with_migrations(mut self, migrations: Migrations) -> Self {
        self.migrations.push(migrations);
        self
    }

    /// Serves routes of your own beside Keystile's.
    pub fn with_routes(mut self, routes: Routes) -> Self {
        self.routes.extend(routes);
        self
    }

    /// Tells the time by `clock`.
    pub fn with_clock(self, clock: Arc<dyn Clock>) -> Self {
        Self { clock, ..self }
    }

    /// Keeps everything in `storage`, in place of the database that the settings name.
    pub fn with_storage(self, storage: Arc<dyn Storage>) -> Self {
        Self {
            storage: Some(storage),
            ..self
        }
    }

    /// Runs the command that the process's arguments name, as `keystile` does.
    pub fn main(self) -> ExitCode {
        match Cli::parse_or_exit().run(&self) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error:#}");
                ExitCode::FAILURE
            }
        }
    }

    /// Starts a server in this process, given the flags of `keystile serve`. It leaves logging and
    /// signals to the caller.
    pub fn start(
        self,
        flags: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> anyhow::Result<Server> {
        let arguments = std::iter::once("serve".into()).chain(flags.into_iter().map(Into::into));
        let settings = ServeSettings::try_parse_from(arguments)?;
        Server::start(&self, &settings)
    }

    /// Refuses parts that cannot work together.
    pub(crate) fn check(&self) -> anyhow::Result<()> {
        http_actix::check_routes(&self.routes).map_err(anyhow::Error::msg)?;

        let listener_names = self.listeners.iter().map(|it| it.name());
        ensure_distinct("listeners", listener_names)?;
        let migration_names = self.migrations.iter().map(|it| it.name());
        ensure_distinct("sets of migrations", migration_names)?;

        let shop_names = || self.shops.iter().map(|it| it.profile().name);
        ensure_distinct("shops", shop_names())?;
        for name in shop_names() {
            let is_plain = name
                .bytes()
                .all(|it| it.is_ascii_lowercase() || it.is_ascii_digit());
            anyhow::ensure!(
                is_plain && (1..=50).contains(&name.len()),
                "the shop `{name}` needs a name of 1 to 50 lower-case letters and digits"
            );
        }

        anyhow::ensure!(
            self.storage.is_none() || self.migrations.is_empty(),
            "migrations cannot be applied to this program's own storage"
        );
        Ok(())
    }

    /// Makes a copy carry the program's own tables.
    pub(crate) fn copy_options(&self) -> CopyOptions {
        let mut options = CopyOptions::default();
        options.migrations.clone_from(&self.migrations);
        options
    }

    /// These parts on `storage`, for calling use cases directly.
    pub fn context(&self, storage: Arc<dyn Storage>) -> Context {
        let signer = self.signer.clone().unwrap_or_else(|| Arc::new(JwtSigner));
        let mut cx = Context::new(storage, self.clock.clone(), Arc::new(SystemEntropy), signer)
            .with_password_hasher(Arc::new(Argon2id))
            .with_totp(Arc::new(Rfc6238))
            .with_key_files(Arc::new(Csv));

        if self.signer.is_some() {
            cx = cx.with_signer_threads(Arc::new(SignerPool::default()));
        }
        if let Some(generator) = &self.key_generator {
            cx = cx.with_key_generator(generator.clone());
        }
        if let Some(store) = &self.file_store {
            cx = cx.with_file_store(store.clone());
        }
        if let Some(mailer) = &self.mailer {
            cx = cx.with_mailer(mailer.clone());
        }

        cx = http_actix::with_built_in_shops(cx);
        for shop in &self.shops {
            cx = cx.with_shop(shop.clone());
        }

        for rule in &self.rules {
            cx = cx.with_rule(rule.clone());
        }
        for listener in &self.listeners {
            cx = cx.with_listener(listener.clone());
        }
        for kind in &self.event_types {
            cx = cx.with_event_type(*kind);
        }

        cx
    }
}

fn ensure_distinct<'a>(what: &str, names: impl Iterator<Item = &'a str>) -> anyhow::Result<()> {
    let mut seen = HashSet::new();
    for name in names {
        anyhow::ensure!(seen.insert(name), "two {what} are called `{name}`");
    }
    Ok(())
}
