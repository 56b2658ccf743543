//! The settings of `keystile serve`.

use std::net::{IpAddr, SocketAddr};
use std::num::{IntErrorKind, NonZeroU16, NonZeroU32, ParseIntError};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use anyhow::Context as _;
use clap::{Parser, value_parser};
use delivery::{HttpWebhookSender, SmtpError, SmtpMailer};
use http_actix::{HttpSettings, RateLimit};
use ipnet::IpNet;
use storage_diesel::{Location, OpenMode, OpenOptions};

use super::{DatabaseSettings, SecretSetting};
use crate::daily_backups::BackupFolder;

pub(crate) const DEFAULT_LISTEN: &str = "127.0.0.1:8080";

#[derive(Debug, Clone, Parser)]
pub(crate) struct ServeSettings {
    /// Add a sample project, item and key; uses keystile-demo.db unless a database is named
    #[arg(long)]
    pub(crate) demo: bool,

    #[command(flatten)]
    database: DatabaseSettings,

    /// The most connections that this node opens to PostgreSQL
    #[arg(
        long,
        env = "KEYSTILE_DATABASE_CONNECTIONS",
        default_value_t = 14,
        value_name = "N"
    )]
    #[arg(value_parser = value_parser!(u32).range(4..=500))]
    database_connections: u32,

    /// The address to listen on, in plain HTTP
    #[arg(
        long,
        env = "KEYSTILE_LISTEN",
        default_value = DEFAULT_LISTEN,
        value_name = "ADDRESS"
    )]
    pub(crate) listen: String,

    /// How long a connection may be idle; keep it above your proxy's own limit
    #[arg(long, env = "KEYSTILE_KEEP_ALIVE_SECONDS", value_name = "N")]
    #[arg(default_value_t = HttpSettings::DEFAULT_KEEP_ALIVE.as_secs())]
    #[arg(value_parser = value_parser!(u64).range(0..=86_400))]
    keep_alive_seconds: u64,

    /// The URL at which users reach the server, for links and mail [default: from --listen]
    #[arg(long, env = "KEYSTILE_PUBLIC_URL", value_name = "URL", value_parser = public_url)]
    pub(crate) public_url: Option<String>,

    /// Public requests a second from one client address; 0 turns the limit off
    #[arg(
        long,
        env = "KEYSTILE_RATE_LIMIT_PER_SECOND",
        default_value_t = 5,
        value_name = "N"
    )]
    #[arg(value_parser = value_parser!(u32).range(0..=1_000_000))]
    rate_limit_per_second: u32,

    /// Public requests that one client address may send at once
    #[arg(
        long,
        env = "KEYSTILE_RATE_LIMIT_BURST",
        default_value_t = 100,
        value_name = "N"
    )]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000))]
    rate_limit_burst: u32,

    /// Comma-separated addresses or CIDR ranges that the rate limit does not apply to
    #[arg(long, env = "KEYSTILE_RATE_LIMIT_EXEMPT", value_name = "RANGES", value_parser = ranges)]
    rate_limit_exempt: Option<Ranges>,

    /// Comma-separated addresses or CIDR ranges whose X-Forwarded-For is believed
    #[arg(long, env = "KEYSTILE_TRUSTED_PROXIES", value_name = "RANGES", value_parser = ranges)]
    trusted_proxies: Option<Ranges>,

    /// The server that sends buyers their keys: smtps://USER:PASSWORD@HOST, or
    /// smtp://USER:PASSWORD@HOST:587?tls=required
    #[arg(
        long,
        env = "KEYSTILE_SMTP_URL",
        hide_env_values = true,
        value_name = "URL"
    )]
    smtp_url: Option<String>,

    /// Read that server's URL from this file
    #[arg(
        long,
        env = "KEYSTILE_SMTP_URL_FILE",
        hide_env_values = true,
        value_name = "FILE"
    )]
    smtp_url_file: Option<PathBuf>,

    /// The sender of that mail, such as "Studio <keys@example.com>"
    #[arg(long, env = "KEYSTILE_MAIL_FROM", value_name = "ADDRESS")]
    mail_from: Option<String>,

    /// Comma-separated private, loopback or link-local ranges that webhooks may be sent to
    #[arg(long, env = "KEYSTILE_WEBHOOK_ALLOW", value_name = "RANGES", value_parser = ranges)]
    webhook_allow: Option<Ranges>,

    /// The folder for the files of releases; all nodes must share it [default: keystile-files, beside a SQLite file]
    #[arg(long, env = "KEYSTILE_FILES_DIR", value_name = "FOLDER")]
    files_dir: Option<PathBuf>,

    /// Write a checked backup to this folder once a day
    #[arg(long, env = "KEYSTILE_BACKUP_DIR", value_name = "FOLDER")]
    backup_dir: Option<PathBuf>,

    /// How many of those backups to keep
    #[arg(
        long,
        env = "KEYSTILE_BACKUP_KEEP",
        default_value = "14",
        value_name = "N"
    )]
    #[arg(value_parser = above_zero::<NonZeroU32>)]
    pub(crate) backup_keep: NonZeroU32,

    /// Remove events and usage request ids after this many days [default: keep them]
    #[arg(long, env = "KEYSTILE_EVENT_RETENTION_DAYS", value_name = "DAYS")]
    #[arg(value_parser = above_zero::<NonZeroU16>)]
    pub(crate) event_retention_days: Option<NonZeroU16>,
}

impl ServeSettings {
    pub(crate) fn location(&self) -> anyhow::Result<Location> {
        if self.demo {
            self.database.location_or("keystile-demo.db")
        } else {
            self.database.location()
        }
    }

    pub(crate) fn open_options(&self) -> anyhow::Result<OpenOptions> {
        let mut options = self.database.open_options(OpenMode::Migrate)?;
        options.connections = self.database_connections;
        Ok(options)
    }

    pub(crate) fn mailer(&self) -> anyhow::Result<Option<SmtpMailer>> {
        let url = SecretSetting {
            flag: "smtp-url",
            value: self.smtp_url.as_deref(),
            file: self.smtp_url_file.as_deref(),
        };
        let url = url.read()?;
        if url.is_none() && self.mail_from.is_none() {
            return Ok(None);
        }

        let from_name = "--mail-from (KEYSTILE_MAIL_FROM)";
        let needs = |name| format!("mail also needs {name}");
        let url = url.context(needs("--smtp-url (KEYSTILE_SMTP_URL)"))?;
        let from = self.mail_from.as_ref().context(needs(from_name))?;
        let public_url = self
            .public_url
            .as_ref()
            .context(needs("--public-url (KEYSTILE_PUBLIC_URL)"))?;

        match SmtpMailer::new(&url.text, from, format!("{public_url}/portal")) {
            Ok(mailer) => {
                if mailer.exposes_password() {
                    tracing::warn!(
                        "{} may send its password in clear to another machine; use smtps://, or add ?tls=required",
                        url.name
                    );
                }
                Ok(Some(mailer))
            }
            Err(error @ SmtpError::Url) => Err(error).context(url.name),
            Err(error) => Err(error).context(from_name),
        }
    }

    pub(crate) fn backup_folder(&self) -> anyhow::Result<Option<BackupFolder>> {
        let Some(path) = &self.backup_dir else {
            return Ok(None);
        };

        let folder = BackupFolder::open(path).with_context(|| {
            format!(
                "cannot write to {}, set by --backup-dir (KEYSTILE_BACKUP_DIR)",
                path.display()
            )
        })?;
        Ok(Some(folder))
    }

    /// `beside` is the folder of the SQLite file, if one is in use.
    pub(crate) fn files_folder(
        &self,
        beside: Option<&Path>,
    ) -> anyhow::Result<Option<files::Folder>> {
        let by_default = beside.map(|folder| folder.join("keystile-files"));
        let Some(path) = self.files_dir.clone().or(by_default) else {
            return Ok(None);
        };

        let setting = "--files-dir (KEYSTILE_FILES_DIR)";
        anyhow::ensure!(
            path.is_dir() || !path.exists(),
            "{} is no folder; see {setting}",
            path.display()
        );
        Ok(Some(files::Folder::new(path).context(setting)?))
    }

    pub(crate) fn webhook_sender(&self) -> HttpWebhookSender {
        HttpWebhookSender::new(self.webhook_allow.clone().unwrap_or_default().0)
    }

    pub(crate) fn http(&self) -> HttpSettings {
        let per_second = NonZeroU32::new(self.rate_limit_per_second);
        let burst = NonZeroU32::new(self.rate_limit_burst);
        let rate_limit = match (per_second, burst) {
            (Some(per_second), Some(burst)) => Some(RateLimit { per_second, burst }),
            _ => None,
        };

        let mut http = HttpSettings::default();
        http.public_url = self.public_url.clone();
        http.keep_alive = Some(Duration::from_secs(self.keep_alive_seconds));
        http.makes_backups = self.backup_dir.is_some();
        http.rate_limit = rate_limit;
        http.rate_limit_exempt = self.rate_limit_exempt.clone().unwrap_or_default().0;
        http.trusted_proxies = self.trusted_proxies.clone().unwrap_or_default().0;
        http
    }
}

/// A URL that reaches `bound` from this machine.
pub(crate) fn local_url(bound: SocketAddr) -> String {
    if bound.ip().is_unspecified() {
        format!("http://localhost:{}", bound.port())
    } else {
        format!("http://{bound}")
    }
}

#[derive(Debug, Clone, Default)]
struct Ranges(Vec<IpNet>);

fn ranges(text: &str) -> Result<Ranges, String> {
    let mut ranges = Vec::new();
    for entry in text.split(',').map(str::trim) {
        if entry.is_empty() {
            continue;
        }

        if let Ok(range) = entry.parse::<IpNet>() {
            ranges.push(range);
        } else if let Ok(address) = entry.parse::<IpAddr>() {
            ranges.push(address.to_canonical().into());
        } else {
            return Err(format!("`{entry}` is neither an address nor a CIDR range"));
        }
    }

    Ok(Ranges(ranges))
}

fn above_zero<N: FromStr<Err = ParseIntError>>(text: &str) -> Result<N, String> {
    text.parse()
        .map_err(|error: ParseIntError| match error.kind() {
            IntErrorKind::Zero => "must be 1 or more".to_owned(),
            _ => error.to_string(),
        })
}

fn public_url(text: &str) -> Result<String, &'static str> {
    let problem = "must be a scheme and a host with no path, such as https://keys.example.com";
    let url: url::Url = text.parse().map_err(|_| problem)?;

    let origin = url.origin().ascii_serialization();
    let is_web = matches!(url.scheme(), "http" | "https");
    let is_only_origin = url.as_str() == format!("{origin}/");
    if is_web && is_only_origin {
        Ok(origin)
    } else {
        Err(problem)
    }
}
