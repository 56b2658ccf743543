//! Activations and sales by day, as an SVG that stretches to any width.

use chrono::NaiveDate;
use domain::overview::Totals;
use maud::{Markup, html};

use crate::pages::widgets::{counted, number};

const TOP: f64 = 16.0;
const BASE: f64 = 158.0;

pub(super) fn chart(days: &[(NaiveDate, Totals)]) -> Markup {
    let highest = days
        .iter()
        .map(|(_, day)| day.activations.max(day.sales))
        .max()
        .unwrap_or(0);
    let scale = highest.max(1).next_multiple_of(2);

    let slot = 94.0 / days.len() as f64;
    let x = |index: usize, offset: f64| format!("{:.2}%", 6.0 + slot * (index as f64 + offset));
    let height = |count: u64| (BASE - TOP) * count as f64 / scale as f64;
    let date = |day: &NaiveDate| day.format("%-d %b").to_string();

    html! {
        svg.chart role="img" aria-label="Activations and sales on each of the last 30 days" {
            @for level in [0, scale / 2, scale] {
                @let y = BASE - height(level);
                line x1="0" x2="100%" y1=(y) y2=(y) {}
                text x="0" y=(y - 4.0) { (number(level)) }
            }
            @for (index, (day, totals)) in days.iter().enumerate() {
                g {
                    title {
                        (date(day))
                        ": "
                        (counted(totals.activations, "activation"))
                        ", "
                        (counted(totals.sales, "sale"))
                    }
                    @let bars = [("first", 0.1, totals.activations), ("second", 0.5, totals.sales)];
                    @for (class, offset, count) in bars {
                        rect.(class) x=(x(index, offset)) width=(format!("{:.2}%", slot * 0.36))
                            y=(BASE - height(count)) height=(height(count)) rx="1.5" {}
                    }
                }
                @if index % 7 == 3 {
                    text x=(x(index, 0.5)) y="175" text-anchor="middle" { (date(day)) }
                }
            }
        }
    }
}
