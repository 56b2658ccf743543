//! Keeps webhooks away from the server's own network.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::LazyLock;

use ipnet::IpNet;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::resolver::{ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::NextTimeout;

/// The special-purpose ranges that are not reachable across the internet, and multicast.
static NOT_PUBLIC: LazyLock<Vec<IpNet>> = LazyLock::new(|| {
    let ranges = "0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 \
        192.168.0.0/16 198.18.0.0/15 224.0.0.0/3 ::/3 4000::/2 8000::/1 2001::/32";
    ranges
        .split(' ')
        .filter_map(|range| range.parse().ok())
        .collect()
});

pub(crate) const REFUSAL: &str =
    "is a private, loopback or link-local address, and is not within KEYSTILE_WEBHOOK_ALLOW";

#[derive(Debug, Clone)]
pub(crate) struct Targets {
    pub(crate) allowed: Vec<IpNet>,
}

impl Targets {
    pub(crate) fn permit(&self, address: IpAddr) -> bool {
        let address = match address {
            IpAddr::V6(address) => embedded_ipv4(address).map_or(address.into(), IpAddr::V4),
            address => address,
        };

        let is_within = |ranges: &[IpNet]| ranges.iter().any(|range| range.contains(&address));
        is_within(&self.allowed) || !is_within(&NOT_PUBLIC)
    }
}

/// Mapped, NAT64 and 6to4 addresses lead to the IPv4 address that they carry.
fn embedded_ipv4(address: Ipv6Addr) -> Option<Ipv4Addr> {
    match address.segments() {
        [0, 0, 0, 0, 0, 0xFFFF, high, low]
        | [0x64, 0xFF9B, 0, 0, 0, 0, high, low]
        | [0x2002, high, low, ..] => {
            Some(Ipv4Addr::from_bits(u32::from(high) << 16 | u32::from(low)))
        }
        _ => None,
    }
}

/// Hands the HTTP client only permitted addresses. It connects to no others, so a name that
/// changes its address between a check and a connection gains nothing.
#[derive(Debug)]
pub(crate) struct GuardedResolver<R> {
    pub(crate) resolver: R,
    pub(crate) targets: Targets,
}

impl<R: Resolver> Resolver for GuardedResolver<R> {
    fn resolve(
        &self,
        uri: &Uri,
        config: &Config,
        timeout: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let resolved = self.resolver.resolve(uri, config, timeout)?;

        let mut permitted = self.empty();
        for address in resolved.iter() {
            if self.targets.permit(address.ip()) {
                permitted.push(*address);
            }
        }

        if permitted.is_empty() {
            return Err(std::io::Error::other(format!("the target {REFUSAL}")).into());
        }

        Ok(permitted)
    }
}

#[cfg(test)]
mod tests {
    use std::net::SocketAddr;

    use super::*;

    fn targets(allowed: &[&str]) -> Targets {
        Targets {
            allowed: allowed.iter().map(|range| range.parse().unwrap()).collect(),
        }
    }

    #[test]
    fn addresses_that_are_not_public_are_refused() {
        let refused = "0.0.0.0 10.1.2.3 100.100.100.200 127.0.0.1 127.9.9.9 169.254.169.254 172.31.0.1 192.168.0.1 \
            224.0.0.1 255.255.255.255 :: ::1 ::127.0.0.1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:7f00:1:: fd00::1 fe80::1 ff02::1";

        for address in refused.split(' ') {
            assert!(!targets(&[]).permit(address.parse().unwrap()), "{address}");
        }
    }

    #[test]
    fn public_addresses_are_permitted() {
        for address in [
            "203.0.113.7",
            "172.32.0.1",
            "2001:db8::1",
            "::ffff:203.0.113.7",
            "64:ff9b::cb00:7107",
        ] {
            assert!(targets(&[]).permit(address.parse().unwrap()), "{address}");
        }
    }

    #[test]
    fn only_an_allowed_private_range_is_permitted() {
        let one_range = targets(&["10.1.0.0/16"]);

        assert!(one_range.permit("::ffff:10.1.2.3".parse().unwrap()));
        assert!(!one_range.permit("10.2.0.1".parse().unwrap()));
    }

    #[derive(Debug)]
    struct StandIn(&'static [&'static str]);

    impl Resolver for StandIn {
        fn resolve(
            &self,
            _: &Uri,
            _: &Config,
            _: NextTimeout,
        ) -> Result<ResolvedSocketAddrs, ureq::Error> {
            let mut addresses = self.empty();
            for address in self.0 {
                addresses.push(address.parse().unwrap());
            }
            Ok(addresses)
        }
    }

    fn resolve(answers: &'static [&'static str]) -> Result<Vec<String>, String> {
        let resolver = GuardedResolver {
            resolver: StandIn(answers),
            targets: targets(&[]),
        };
        let uri = Uri::from_static("https://hooks.example");

        match resolver.resolve(&uri, &Config::default(), NextTimeout::default()) {
            Ok(addresses) => Ok(addresses.iter().map(SocketAddr::to_string).collect()),
            Err(error) => Err(error.to_string()),
        }
    }

    #[test]
    fn a_name_keeps_only_its_permitted_addresses() {
        let addresses = resolve(&["10.0.0.1:443", "203.0.113.7:443"]);

        assert_eq!(addresses, Ok(vec!["203.0.113.7:443".to_owned()]));
    }

    #[test]
    fn a_name_without_a_permitted_address_is_refused() {
        let error = resolve(&["127.0.0.1:443", "[::1]:443"]).unwrap_err();

        assert!(error.contains("KEYSTILE_WEBHOOK_ALLOW"));
    }
}
