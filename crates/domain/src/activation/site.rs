//! Machine ids that are the addresses of web sites.

use std::collections::HashSet;
use std::net::IpAddr;

use super::Activation;
use crate::license::Terms;

const LOCAL_ENDINGS: [&str; 3] = [".test", ".local", ".localhost"];
const STAGING_STARTS: [&str; 2] = ["staging.", "dev."];

/// A site, whichever way its address was spelt.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Site {
    host: String,
    /// Several sites may share a host, each in a folder.
    path: String,
}

/// What two ids of one machine have in common.
pub(super) fn identity(terms: &Terms, machine_id: &str) -> String {
    if !terms.sites {
        return machine_id.to_owned();
    }

    let site = Site::of(machine_id);
    site.host + &site.path
}

/// As [`identity`], but a staging copy counts as its live site, and a local site as nothing.
pub(super) fn counted_as(terms: &Terms, machine_id: &str) -> Option<String> {
    if !terms.sites {
        return Some(machine_id.to_owned());
    }

    let site = Site::of(machine_id);
    let site = site
        .live_site()
        .filter(|_| !site.is_local())
        .unwrap_or(site);
    (!site.is_local()).then(|| site.host + &site.path)
}

/// What the holder of a key is shown of a seat. A site without a label gets enough of its address to be
/// recognised.
pub(super) fn label_for_holder(terms: &Terms, seat: &Activation) -> Option<String> {
    if seat.label.is_some() || !terms.sites {
        return seat.label.clone();
    }

    let address = identity(terms, &seat.machine_id);
    let (name, rest) = address.split_at(address.find('.').unwrap_or(address.len()));
    let start: String = name.chars().take(name.chars().count() * 2 / 3).collect();
    Some(format!("{start}…{rest}"))
}

impl Site {
    /// Takes any text, since seats may be older than the term that made them sites.
    pub(super) fn of(address: &str) -> Self {
        let address = address.trim().to_lowercase();
        let address = address.split(['?', '#']).next().unwrap_or_default();

        let rest = match address.split_once("//") {
            Some((scheme, rest)) if is_scheme(scheme) => rest,
            _ => address,
        };
        let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));

        Self {
            host: without_www(host_in(authority)).to_owned(),
            path: path.trim_end_matches('/').to_owned(),
        }
    }

    /// Whether it is for development, beside these sites that hold a seat.
    pub(super) fn needs_no_seat(&self, seated: &HashSet<Self>) -> bool {
        self.is_local() || self.live_site().is_some_and(|live| seated.contains(&live))
    }

    fn is_local(&self) -> bool {
        match self.host.parse::<IpAddr>().map(|ip| ip.to_canonical()) {
            Ok(IpAddr::V4(ip)) => ip.is_loopback() || ip.is_private() || ip.is_link_local(),
            Ok(IpAddr::V6(ip)) => {
                ip.is_loopback() || ip.is_unique_local() || ip.is_unicast_link_local()
            }
            Err(_) => {
                self.host == "localhost" || LOCAL_ENDINGS.iter().any(|end| self.host.ends_with(end))
            }
        }
    }

    /// The site that this is a staging copy of.
    fn live_site(&self) -> Option<Self> {
        let host = STAGING_STARTS
            .iter()
            .find_map(|start| self.host.strip_prefix(start))?;

        Some(Self {
            host: without_www(host).to_owned(),
            path: self.path.clone(),
        })
    }
}

/// Such as `https:`, or nothing.
fn is_scheme(text: &str) -> bool {
    text.is_empty() || (text.ends_with(':') && !text.contains('/'))
}

fn host_in(authority: &str) -> &str {
    let with_port = authority.rsplit('@').next().unwrap_or_default();
    if let Some(bracketed) = with_port.strip_prefix('[') {
        return bracketed.split(']').next().unwrap_or_default();
    }

    let host = match with_port.split_once(':') {
        Some((host, port)) if port.bytes().all(|byte| byte.is_ascii_digit()) => host,
        _ => with_port,
    };
    host.trim_end_matches('.')
}

fn without_www(host: &str) -> &str {
    host.strip_prefix("www.").unwrap_or(host)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn needs_no_seat(address: &str) -> bool {
        Site::of(address).needs_no_seat(&[Site::of("https://www.shop.example")].into())
    }

    #[test]
    fn spellings_of_an_address_are_one_site() {
        for address in [
            "shop.example/",
            "HTTPS://WWW.Shop.Example:8443//",
            "//shop.example",
            "http://ada:secret@shop.example./?lang=de#top",
        ] {
            assert_eq!(Site::of(address), Site::of("shop.example"), "{address}");
        }
    }

    #[test]
    fn other_hosts_and_folders_are_other_sites() {
        for address in [
            "blog.shop.example",
            "shop.example/blog",
            "wwwshop.example",
            "other.example/http://shop.example",
        ] {
            assert_ne!(Site::of(address), Site::of("shop.example"), "{address}");
        }
    }

    #[test]
    fn sites_for_development_need_no_seat() {
        for address in [
            "localhost",
            "http://localhost:3000/shop",
            "127.0.0.1:80",
            "10.1.2.3",
            "172.31.0.1",
            "192.168.0.9",
            "http://[::1]:8080",
            "fd00::1",
            "[::ffff:10.0.0.1]",
            "shop.test",
            "a.b.local",
            "app.localhost",
            "staging.shop.example",
            "https://dev.www.shop.example/",
        ] {
            assert!(needs_no_seat(address), "{address}");
        }
    }

    #[test]
    fn sites_that_only_look_like_them_need_one() {
        for address in [
            "localhost.other.example",
            "localhost@other.example",
            "other.example/.test",
            "other.example?.local",
            "10.0.0.1.other.example",
            "172.32.0.1",
            "8.8.8.8",
            "[2001:db8::1]",
            "contest",
            "staging.other.example",
            "devshop.example",
            "dev.shop.example.other.example",
            "dev.shop.example/blog",
        ] {
            assert!(!needs_no_seat(address), "{address}");
        }
    }
}
