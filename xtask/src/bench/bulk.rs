//! What a bulk action on every key costs the activations that go on beside it.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{anyhow, ensure};
use serde_json::json;

use super::paths::Path;
use super::seed::Seeded;
use super::server::Server;

/// Activations come at full load, for a fifth of the time.
const SAMPLE: Duration = Duration::from_secs(2);
const BETWEEN_SAMPLES: Duration = Duration::from_secs(8);

pub(super) fn report(server: &Server, seeded: &Seeded) -> anyhow::Result<()> {
    let renew_all = json!({"filter": {"item_id": seeded.item}, "action": "renew", "days": 1});

    thread::scope(|scope| {
        let action = scope.spawn(|| {
            let started = Instant::now();
            server
                .post("/keys/bulk", renew_all)
                .map(|report| (report, started.elapsed()))
        });

        let mut slowest_rate = f64::INFINITY;
        let mut worst_p99: f64 = 0.0;
        while !action.is_finished() {
            let figures = Path::New.drive(server, seeded, SAMPLE)?;
            slowest_rate = slowest_rate.min(figures.per_second);
            worst_p99 = worst_p99.max(figures.p99_ms);
            thread::sleep(BETWEEN_SAMPLES);
        }

        let (report, time) = action
            .join()
            .map_err(|_| anyhow!("the bulk action panicked"))??;
        ensure!(
            report["changed"] == report["matched"],
            "the bulk action answered {report}"
        );

        println!(
            "Renewing {} keys: {:.0} s. Meanwhile, in the worst sample, {slowest_rate:.0} new machines a second \
             and a p99 of {worst_p99:.1} ms.",
            report["changed"],
            time.as_secs_f64()
        );
        Ok(())
    })
}
