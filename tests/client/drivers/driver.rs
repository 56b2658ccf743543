//! The Rust client as an app that the scenarios drive. `../apps.rs` has the protocol.
#![allow(clippy::unwrap_used)]

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, UNIX_EPOCH};

use keystile_client::{Client, Error, Machine, State};

fn main() {
    let now = Arc::new(AtomicU64::new(0));
    let mut client = None;

    for line in std::io::stdin().lines() {
        let line = line.unwrap();
        let fields: Vec<_> = line.split('\t').collect();
        now.store(fields[0].parse().unwrap(), Ordering::SeqCst);

        let answer = match fields[1..] {
            ["open", ref settings @ ..] => open(settings, now.clone()).map(|opened| {
                client = Some(opened);
                "ok".to_owned()
            }),
            ref call => perform(client.as_ref().unwrap(), call),
        };
        println!(
            "{}",
            answer.unwrap_or_else(|error| format!("{}\tmessage={error}", error.code()))
        );
    }
}

fn open(settings: &[&str], now: Arc<AtomicU64>) -> Result<Client, Error> {
    let public_key = settings[2].replace('|', "\n");
    let mut client = Client::new(settings[0], settings[1], &public_key, settings[3])?
        .with_clock(move || UNIX_EPOCH + Duration::from_secs(now.load(Ordering::SeqCst)));

    for option in &settings[4..] {
        client = match option.split_once('=').unwrap() {
            ("machine", id) => client.with_machine_id(id),
            ("label", label) => client.with_label(label),
            ("edition", item) => client.with_edition(item)?,
            ("build_date", date) => client.with_build_date(date.parse().unwrap()),
            ("timeout", time) => client.with_timeout(Duration::from_millis(time.parse().unwrap())),
            _ => panic!("unknown option {option}"),
        };
    }
    Ok(client)
}

fn perform(client: &Client, call: &[&str]) -> Result<String, Error> {
    Ok(match *call {
        ["check"] => describe(&client.check()),
        ["activate", key] => describe(&client.activate(key)?),
        ["replace", key, seat] => describe(&client.replace(key, seat)?),
        ["start_trial"] => describe(&client.start_trial()?),
        ["refresh"] => describe(&client.refresh()?),
        ["heartbeat"] => describe(&client.heartbeat()?),
        ["load_token", token] => describe(&client.load_token(token)?),
        ["deactivate"] => client.deactivate().map(|()| "ok".to_owned())?,
        ["release_seat"] => client.release_seat().map(|()| "ok".to_owned())?,
        ["machines", key] => describe_machines(&client.machines(key)?),
        ["record_usage", amount, id] => {
            let usage = client.record_usage(amount.parse().unwrap(), id)?;
            format!("ok\tuses={}\tlimit={}", usage.uses, usage.max_uses.unwrap())
        }
        ["status"] => {
            let status = client.status()?;
            format!(
                "ok\tseats={}\tlimit={}",
                status.activation_count,
                status.max_activations.unwrap()
            )
        }
        ["identify"] => format!(
            "ok\tmachine={}\tkid={}\tkey={}\tsaved={}",
            client.machine_id(),
            client.kid(),
            client.key().unwrap_or_default(),
            yes_or_no(client.is_saved())
        ),
        _ => panic!("unknown call {call:?}"),
    })
}

fn describe(state: &State) -> String {
    let start = format!("{}\tmessage={state}", state.code());
    let Some(license) = state.license() else {
        return format!("{start}\truns=no");
    };

    format!(
        "{start}\truns=yes\titem={}\ttrial={}\tfeatures={}\tuntil={}\tinterval={}",
        license.item_id(),
        yes_or_no(license.trial),
        license.entitlements.join(","),
        license.good_until.timestamp(),
        license.heartbeat_interval().unwrap_or_default().as_millis()
    )
}

fn describe_machines(machines: &[Machine]) -> String {
    let name = |it: &Machine| {
        it.label.clone().unwrap_or_default() + if it.this_machine { "*" } else { "" }
    };

    format!(
        "ok\tmachines={}\toldest={}\tlocked={}",
        machines.iter().map(name).collect::<Vec<_>>().join(","),
        machines.last().unwrap().id,
        machines.iter().filter(|it| it.locked).count()
    )
}

fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}
