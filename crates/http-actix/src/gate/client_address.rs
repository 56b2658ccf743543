//! Whose request this is, behind any number of reverse proxies.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Once;

use super::proxy_hints::ProxyHints;
use actix_web::HttpRequest;
use actix_web::http::header::X_FORWARDED_FOR;
use ipnet::IpNet;

/// An IPv4 address or an IPv6 /64, which is what one household or host has to itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Client(IpAddr);

impl From<IpAddr> for Client {
    fn from(address: IpAddr) -> Self {
        match address.to_canonical() {
            IpAddr::V6(address) => Self(Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into()),
            address => Self(address),
        }
    }
}

impl fmt::Display for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub(super) struct Proxies {
    trusted: Vec<IpNet>,
    warning: Once,
    hints: ProxyHints,
}

impl Proxies {
    pub(super) fn new(trusted: Vec<IpNet>) -> Self {
        Self {
            trusted,
            warning: Once::new(),
            hints: ProxyHints::default(),
        }
    }

    pub(super) fn client_address(&self, request: &HttpRequest) -> IpAddr {
        let peer = match request.peer_addr() {
            Some(peer) => peer.ip().to_canonical(),
            None => Ipv4Addr::UNSPECIFIED.into(),
        };
        let lines: Vec<_> = request
            .headers()
            .get_all(X_FORWARDED_FOR)
            .map(|line| line.as_bytes())
            .collect();

        if !lines.is_empty() && !self.trusts(peer) {
            self.warning.call_once(|| {
                tracing::warn!(
                    %peer,
                    "ignoring X-Forwarded-For from a peer that is not in KEYSTILE_TRUSTED_PROXIES; \
                     if it is your proxy, all buyers may be sharing one allowance"
                );
            });
        }

        self.find_client(peer, &lines)
    }

    /// Each proxy appends the address that it saw, so all left of the first stranger may be forged.
    fn find_client(&self, peer: IpAddr, lines: &[&[u8]]) -> IpAddr {
        let mut hops = lines
            .iter()
            .flat_map(|line| line.split(|&byte| byte == b','))
            .rev();

        let mut client = peer;
        while self.trusts(client)
            && let Some(hop) = hops.next().and_then(parse_hop)
        {
            client = hop;
        }

        if client != peer && !self.trusts(client) {
            self.hints.note(client, hops.next().is_some());
        }
        client
    }

    fn trusts(&self, address: IpAddr) -> bool {
        self.trusted.iter().any(|range| range.contains(&address))
    }
}

/// Some proxies add a port or brackets.
fn parse_hop(hop: &[u8]) -> Option<IpAddr> {
    let hop = str::from_utf8(hop).ok()?.trim();
    let bare = hop.trim_start_matches('[').trim_end_matches(']');

    let address = match bare.parse::<IpAddr>() {
        Ok(address) => address,
        Err(_) => hop.parse::<SocketAddr>().ok()?.ip(),
    };
    Some(address.to_canonical())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn client(peer: &str, lines: &[&[u8]]) -> String {
        let proxies = Proxies::new(vec!["10.0.0.0/8".parse().unwrap()]);
        Client::from(proxies.find_client(peer.parse().unwrap(), lines)).to_string()
    }

    #[test]
    fn the_header_is_read_from_the_right_past_every_trusted_hop() {
        assert_eq!(
            client("10.0.0.1", &[b"192.0.2.9, 192.0.2.1", b"10.0.0.2"]),
            "192.0.2.1"
        );
        assert_eq!(client("10.0.0.1", &[b"192.0.2.1:443"]), "192.0.2.1");
        assert_eq!(client("10.0.0.1", &[b"192.0.2.1, unknown"]), "10.0.0.1");
        assert_eq!(client("192.0.2.7", &[b"192.0.2.1"]), "192.0.2.7");
    }

    #[test]
    fn an_ipv6_client_is_its_64_and_a_mapped_one_its_ipv4_address() {
        assert_eq!(
            client("10.0.0.1", &[b"[2001:db8:1:2:3:4:5:6]:80"]),
            "2001:db8:1:2::"
        );
        assert_eq!(
            client("10.0.0.1", &[b"::ffff:192.0.2.1, ::ffff:10.0.0.2"]),
            "192.0.2.1"
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn nothing_that_a_client_sends_changes_who_it_is(bytes: Vec<u8>, text in "[0-9a-f:.,\\[\\] ]{0,60}") {
            prop_assert_eq!(client("10.0.0.1", &[&bytes, text.as_bytes(), b"192.0.2.1"]), "192.0.2.1");
        }

        #[test]
        fn no_address_that_a_client_forges_is_taken_for_its_own(forged: IpAddr, poses_as_proxy: bool) {
            let sent = if poses_as_proxy { format!("{forged}, 10.0.0.2") } else { forged.to_string() };
            let appended = format!("{sent}, 192.0.2.1");

            prop_assert_eq!(client("192.0.2.1", &[sent.as_bytes()]), "192.0.2.1");
            prop_assert_eq!(client("10.0.0.1", &[appended.as_bytes()]), "192.0.2.1");
        }
    }
}
