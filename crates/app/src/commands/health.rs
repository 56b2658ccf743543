//! `keystile health`, for a container that has no other HTTP client.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context as _, ensure};
use clap::Args;

use crate::settings::DEFAULT_LISTEN;

/// A server answers within five seconds, even when its database does not.
const TIMEOUT: Duration = Duration::from_secs(6);

#[derive(Args)]
pub(crate) struct Health {
    /// The address that the server listens on
    #[arg(long, env = "KEYSTILE_LISTEN", default_value = DEFAULT_LISTEN, value_name = "ADDRESS")]
    listen: String,
}

impl Health {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let address = self.address();
        let request = ureq::get(format!("http://{address}/readyz"))
            .config()
            .proxy(None)
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(TIMEOUT))
            .build();

        let reply = request.call().with_context(|| {
            format!("no server answers at {address}, set by --listen (KEYSTILE_LISTEN)")
        })?;
        let status = reply.status();
        ensure!(
            status == 200,
            "the server at {address} is not ready: {status}"
        );

        eprintln!("The server at {address} is ready.");
        Ok(())
    }

    /// A server that listens on all addresses is asked on loopback.
    fn address(&self) -> String {
        let Ok(mut address) = self.listen.parse::<SocketAddr>() else {
            return self.listen.clone();
        };

        if address.ip() == Ipv4Addr::UNSPECIFIED {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        } else if address.ip() == Ipv6Addr::UNSPECIFIED {
            address.set_ip(Ipv6Addr::LOCALHOST.into());
        }
        address.to_string()
    }
}
