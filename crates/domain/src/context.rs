//! The ports that use cases work through.

use std::sync::Arc;

use chrono::SubsecRound;
use uuid::Uuid;

use crate::access::{PasswordHasher, ResetMailer, Totp};
use crate::activation::ActivationRule;
use crate::event::CustomEventType;
use crate::license::KeyGenerator;
use crate::outbox::{Listener, ListenerId, Mailer, WebhookSender};
use crate::purchase::{Shop, ShopProfile};
use crate::release::FileStore;
use crate::signing::{Signer, SignerThreads};
use crate::storage::Storage;
use crate::time::{Clock, Time};
use crate::transfer::KeyFileFormat;
use crate::{Entropy, Fault};

/// Everything that a use case needs from outside. Cloning it is cheap.
#[derive(Clone)]
pub struct Context(Arc<Ports>);

#[derive(Clone)]
struct Ports {
    storage: Arc<dyn Storage>,
    clock: Arc<dyn Clock>,
    entropy: Arc<dyn Entropy>,
    signer: Arc<dyn Signer>,
    signer_threads: Option<Arc<dyn SignerThreads>>,
    rules: Vec<Arc<dyn ActivationRule>>,
    event_types: Vec<CustomEventType>,
    listeners: Vec<(ListenerId, Arc<dyn Listener>)>,
    shops: Vec<(ShopProfile, Arc<dyn Shop>)>,
    mailer: Option<Arc<dyn Mailer>>,
    /// With the URL of the page that its links lead to.
    reset_mailer: Option<(Arc<dyn ResetMailer>, String)>,
    key_generator: Option<Arc<dyn KeyGenerator>>,
    key_files: Option<Arc<dyn KeyFileFormat>>,
    file_store: Option<Arc<dyn FileStore>>,
    password_hasher: Option<Arc<dyn PasswordHasher>>,
    totp: Option<Arc<dyn Totp>>,
    webhook_sender: Option<Arc<dyn WebhookSender>>,
    yields_before_errand: u8,
}

impl Context {
    /// Joins the adapters that every server needs.
    pub fn new(
        storage: Arc<dyn Storage>,
        clock: Arc<dyn Clock>,
        entropy: Arc<dyn Entropy>,
        signer: Arc<dyn Signer>,
    ) -> Self {
        Self(Arc::new(Ports {
            storage,
            clock,
            entropy,
            signer,
            signer_threads: None,
            rules: Vec::new(),
            event_types: Vec::new(),
            listeners: Vec::new(),
            shops: Vec::new(),
            mailer: None,
            reset_mailer: None,
            key_generator: None,
            key_files: None,
            file_store: None,
            password_hasher: None,
            totp: None,
            webhook_sender: None,
            yields_before_errand: 1,
        }))
    }

    /// Adds a rule to the checks that every use of a key must pass.
    #[must_use]
    pub fn with_rule(mut self, rule: Arc<dyn ActivationRule>) -> Self {
        Arc::make_mut(&mut self.0).rules.push(rule);
        self
    }

    /// Lets sellers choose a type of your own for a webhook, and filter the audit log by it.
    #[must_use]
    pub fn with_event_type(mut self, kind: CustomEventType) -> Self {
        Arc::make_mut(&mut self.0).event_types.push(kind);
        self
    }

    /// Queues events for `listener`, and lets a dispatcher hand them to it.
    #[must_use]
    pub fn with_listener(mut self, listener: Arc<dyn Listener>) -> Self {
        let id = ListenerId::of(listener.name());
        Arc::make_mut(&mut self.0).listeners.push((id, listener));
        self
    }

    /// Takes the notices of `shop`, in place of any earlier one with its name.
    #[must_use]
    pub fn with_shop(mut self, shop: Arc<dyn Shop>) -> Self {
        let profile = shop.profile();
        let shops = &mut Arc::make_mut(&mut self.0).shops;

        shops.retain(|(earlier, _)| earlier.name != profile.name);
        shops.push((profile, shop));
        self
    }

    /// Calls the signer on `threads`, rather than on the thread that waits for a use case.
    #[must_use]
    pub fn with_signer_threads(mut self, threads: Arc<dyn SignerThreads>) -> Self {
        Arc::make_mut(&mut self.0).signer_threads = Some(threads);
        self
    }

    /// Sends buyers their keys through `mailer`.
    #[must_use]
    pub fn with_mailer(mut self, mailer: Arc<dyn Mailer>) -> Self {
        Arc::make_mut(&mut self.0).mailer = Some(mailer);
        self
    }

    /// Queues and sends no mail.
    #[must_use]
    pub fn without_mail(mut self) -> Self {
        Arc::make_mut(&mut self.0).mailer = None;
        self
    }

    /// Makes new keys with `generator`.
    #[must_use]
    pub fn with_key_generator(mut self, generator: Arc<dyn KeyGenerator>) -> Self {
        Arc::make_mut(&mut self.0).key_generator = Some(generator);
        self
    }

    /// Sends users links to the page at `page_url` through `mailer`, where buyers get mail too.
    #[must_use]
    pub fn with_reset_mailer(mut self, mailer: Arc<dyn ResetMailer>, page_url: String) -> Self {
        Arc::make_mut(&mut self.0).reset_mailer = Some((mailer, page_url));
        self
    }

    /// Sends events to webhooks through `sender`.
    #[must_use]
    pub fn with_webhook_sender(mut self, sender: Arc<dyn WebhookSender>) -> Self {
        Arc::make_mut(&mut self.0).webhook_sender = Some(sender);
        self
    }

    /// Hashes users' passwords with `hasher`.
    #[must_use]
    pub fn with_password_hasher(mut self, hasher: Arc<dyn PasswordHasher>) -> Self {
        Arc::make_mut(&mut self.0).password_hasher = Some(hasher);
        self
    }

    /// Checks the codes of users' authenticator apps with `totp`.
    #[must_use]
    pub fn with_totp(mut self, totp: Arc<dyn Totp>) -> Self {
        Arc::make_mut(&mut self.0).totp = Some(totp);
        self
    }

    /// Reads and writes key files in `format`.
    #[must_use]
    pub fn with_key_files(mut self, format: Arc<dyn KeyFileFormat>) -> Self {
        Arc::make_mut(&mut self.0).key_files = Some(format);
        self
    }

    /// Keeps the files of releases in `store`.
    #[must_use]
    pub fn with_file_store(mut self, store: Arc<dyn FileStore>) -> Self {
        Arc::make_mut(&mut self.0).file_store = Some(store);
        self
    }

    /// Tells the time by another clock.
    #[must_use]
    pub fn with_clock(mut self, clock: Arc<dyn Clock>) -> Self {
        Arc::make_mut(&mut self.0).clock = clock;
        self
    }

    /// Says how often a task must yield for its runtime to turn to all others. Once is the default.
    /// See [`Errand`](crate::storage::Errand).
    #[must_use]
    pub fn with_yields_before_errand(mut self, yields: u8) -> Self {
        Arc::make_mut(&mut self.0).yields_before_errand = yields;
        self
    }

    /// Whether mail is set up.
    pub fn sends_mail(&self) -> bool {
        self.0.mailer.is_some()
    }

    /// Whether a user who has forgotten their password can be mailed a link.
    pub fn sends_reset_mail(&self) -> bool {
        self.sends_mail() && self.0.reset_mailer.is_some()
    }

    /// Whether there is a place for the files of releases.
    pub fn stores_files(&self) -> bool {
        self.0.file_store.is_some()
    }

    /// The shops whose notices are taken.
    pub fn shop_profiles(&self) -> impl Iterator<Item = ShopProfile> {
        self.0.shops.iter().map(|(profile, _)| *profile)
    }

    /// The present, in whole seconds.
    pub fn now(&self) -> Time {
        self.0.clock.now().trunc_subsecs(0)
    }

    pub(crate) fn storage(&self) -> &dyn Storage {
        &*self.0.storage
    }

    pub(crate) fn yields_before_errand(&self) -> u8 {
        self.0.yields_before_errand
    }

    pub(crate) fn entropy(&self) -> &dyn Entropy {
        &*self.0.entropy
    }

    pub(crate) fn signer(&self) -> &Arc<dyn Signer> {
        &self.0.signer
    }

    pub(crate) fn signer_threads(&self) -> Option<&dyn SignerThreads> {
        self.0.signer_threads.as_deref()
    }

    pub(crate) fn password_hasher(&self) -> Result<&dyn PasswordHasher, Fault> {
        self.0
            .password_hasher
            .as_deref()
            .ok_or(Fault::Unsupported("PasswordHasher"))
    }

    pub(crate) fn totp(&self) -> Result<&dyn Totp, Fault> {
        self.0.totp.as_deref().ok_or(Fault::Unsupported("Totp"))
    }

    pub(crate) fn key_files(&self) -> Result<&dyn KeyFileFormat, Fault> {
        self.0
            .key_files
            .as_deref()
            .ok_or(Fault::Unsupported("KeyFileFormat"))
    }

    pub(crate) fn file_store(&self) -> Result<&dyn FileStore, Fault> {
        self.0
            .file_store
            .as_deref()
            .ok_or(Fault::Unsupported("FileStore"))
    }

    pub(crate) fn mailer(&self) -> Option<&dyn Mailer> {
        self.0.mailer.as_deref()
    }

    pub(crate) fn reset_mailer(&self) -> Option<(&dyn ResetMailer, &str)> {
        let (mailer, page_url) = self.0.reset_mailer.as_ref()?;
        Some((mailer.as_ref(), page_url))
    }

    pub(crate) fn webhook_sender(&self) -> Result<&dyn WebhookSender, Fault> {
        self.0
            .webhook_sender
            .as_deref()
            .ok_or(Fault::Unsupported("WebhookSender"))
    }

    pub(crate) fn event_types(&self) -> &[CustomEventType] {
        &self.0.event_types
    }

    pub(crate) fn listeners(&self) -> &[(ListenerId, Arc<dyn Listener>)] {
        &self.0.listeners
    }

    pub(crate) fn listener(&self, id: ListenerId) -> Option<&dyn Listener> {
        let (_, listener) = self.0.listeners.iter().find(|(known, _)| *known == id)?;
        Some(listener.as_ref())
    }

    pub(crate) fn shop(&self, name: &str) -> Option<Arc<dyn Shop>> {
        let (_, shop) = self.0.shops.iter().find(|(it, _)| it.name == name)?;
        Some(shop.clone())
    }

    pub(crate) fn key_generator(&self) -> Option<&dyn KeyGenerator> {
        self.0.key_generator.as_deref()
    }

    pub(crate) fn rules(&self) -> &[Arc<dyn ActivationRule>] {
        &self.0.rules
    }

    pub(crate) fn new_id<Id: From<Uuid>>(&self) -> Id {
        self.entropy().id().into()
    }
}
