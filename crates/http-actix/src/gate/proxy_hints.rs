//! Noticing that the address behind the trusted proxies is one more proxy, and not a buyer.

use std::net::IpAddr;
use std::sync::Once;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A buyer behind an office's proxy forwards now and then. A CDN does so every time.
const FORWARDING_IN_A_ROW: u32 = 20;

pub(super) struct ProxyHints {
    forwarding_in_a_row: AtomicU32,
    warning: Once,
}

impl Default for ProxyHints {
    fn default() -> Self {
        Self {
            forwarding_in_a_row: AtomicU32::new(0),
            warning: Once::new(),
        }
    }
}

impl ProxyHints {
    /// `is_forwarding` says whether `client` itself named someone before it.
    pub(super) fn note(&self, client: IpAddr, is_forwarding: bool) {
        if self.warning.is_completed() || !self.looks_like_proxy(client, is_forwarding) {
            return;
        }

        self.warning.call_once(|| {
            tracing::warn!(
                %client,
                "the address behind the trusted proxies looks like another proxy; if it is yours, \
                 add it to KEYSTILE_TRUSTED_PROXIES, or all buyers may be sharing one allowance"
            );
        });
    }

    fn looks_like_proxy(&self, client: IpAddr, is_forwarding: bool) -> bool {
        if is_internal(client) {
            return true;
        }
        if !is_forwarding {
            self.forwarding_in_a_row.store(0, Relaxed);
            return false;
        }

        self.forwarding_in_a_row.fetch_add(1, Relaxed) + 1 >= FORWARDING_IN_A_ROW
    }
}

/// No buyer on the internet has such an address.
fn is_internal(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => {
            let is_carriers = matches!(address.octets(), [100, 64..128, ..]);
            address.is_private() || address.is_loopback() || address.is_link_local() || is_carriers
        }
        IpAddr::V6(address) => {
            address.is_loopback() || address.is_unique_local() || address.is_unicast_link_local()
        }
    }
}
