//! The audit log.

use domain::event::{self, Event, EventFilter, Subjects};
use domain::{Page, PageRequest};
use maud::{Markup, Render, html};
use uuid::Uuid;

use super::choices::project_choices;
use super::frame::asked_page;
use super::sentences::Sentence;
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::pages::form::Form;
use crate::pages::widgets::{moment, table};

const LINES_PER_PAGE: u32 = 50;

/// Each batch that fills a read costs another.
const MOST_READS: usize = 10;

pub(crate) async fn audit_log(visit: Visit, query: Form) -> Reply {
    let mut filter = EventFilter::default();
    if let Some(name) = query.text("type") {
        filter.set_type(&visit.cx, &name)?;
    }
    filter.project_id = query.choice("project_id")?;
    filter.license_id = query.choice("key_id")?;

    let lines = if query.has("each") || filter.license_id.is_some() {
        Lines::each(&visit, filter, asked_page(&query)?).await?
    } else {
        Lines::folded(&visit, filter, LINES_PER_PAGE, query.choice("cursor")?).await?
    };

    let kinds = event::type_names(&visit.cx)
        .into_iter()
        .map(|name| (name, name));
    let projects = project_choices(&visit.projects().await?, Some("All projects"));

    let content = html! {
        form.filters.two {
            (query.field("type", "Type").choice([("", "All types")].into_iter().chain(kinds)))
            (query.field("project_id", "Project").choice(projects))
            (query.hidden("key_id"))
            button.quiet { "Filter" }
        }
        section.card { (lines) (visit.pager(&lines.page)) }
    };
    Ok(visit.page("Audit log", html! {}, content))
}

/// Events, ready to be read.
pub(super) struct Lines {
    page: Page<Event>,
    subjects: Subjects,
    is_folded: bool,
}

fn batch_start(event: &Event) -> Option<Uuid> {
    event.parsed("batch_start")
}

impl Lines {
    /// A line for each event.
    pub(super) async fn each(
        visit: &Visit,
        filter: EventFilter,
        page: PageRequest,
    ) -> Result<Self, ApiError> {
        let page = event::list(&visit.cx, visit.actor(), filter, page).await??;
        Self::new(visit, page, false).await
    }

    /// One line for each batch. A batch may have a million events, so the rest of its time is
    /// skipped unread, and its line links to that time unfolded.
    pub(super) async fn folded(
        visit: &Visit,
        filter: EventFilter,
        count: u32,
        cursor: Option<Uuid>,
    ) -> Result<Self, ApiError> {
        let mut lines = Page {
            entries: Vec::<Event>::new(),
            next_cursor: cursor,
        };

        for _ in 0..MOST_READS {
            let missing = count - lines.entries.len() as u32;
            let page = PageRequest::new(Some(LINES_PER_PAGE), lines.next_cursor)?;
            let page = event::list(&visit.cx, visit.actor(), filter, page).await??;

            let mut unread = page.entries.into_iter().peekable();
            let mut added = 0;
            let mut last = None;
            while let Some(event) =
                unread.next_if(|event| added < missing || has_batch_of(&lines.entries, event))
            {
                last = Some((Uuid::from(event.id), batch_start(&event)));
                if !has_batch_of(&lines.entries, &event) {
                    lines.entries.push(event);
                    added += 1;
                }
            }

            let has_more = unread.peek().is_some() || page.next_cursor.is_some();
            lines.next_cursor = match last {
                Some((id, Some(start))) if has_more && unread.peek().is_none() => {
                    Some(start.min(id))
                }
                Some((id, _)) if has_more => Some(id),
                _ => None,
            };
            if lines.next_cursor.is_none() || added == missing {
                break;
            }
        }
        Self::new(visit, lines, true).await
    }

    async fn new(visit: &Visit, page: Page<Event>, is_folded: bool) -> Result<Self, ApiError> {
        let subjects = event::subjects(&visit.cx, visit.actor(), &page.entries).await??;
        Ok(Self {
            page,
            subjects,
            is_folded,
        })
    }
}

fn has_batch_of(lines: &[Event], event: &Event) -> bool {
    let start = batch_start(event);
    start.is_some() && lines.iter().any(|line| batch_start(line) == start)
}

impl Render for Lines {
    fn render(&self) -> Markup {
        let headings = ["Event", "By", "When"];
        let if_empty = "No events match. Every change will be listed here.";

        table(&headings, &self.page.entries, if_empty, |event| {
            let sentence = Sentence {
                event,
                subjects: &self.subjects,
            };
            let just_after = Uuid::from_u128(Uuid::from(event.id).as_u128().saturating_add(1));

            html! {
                td.sentence {
                    @if self.is_folded && batch_start(event).is_some() {
                        (sentence.of_batch()) " "
                        a href={ "/admin/events?each&cursor=" (just_after) } { "See every event of that time" }
                    } @else {
                        (sentence)
                    }
                    small { (event.type_name()) }
                }
                td.muted { div.short title=(event.actor) { bdi { (event.actor) } } }
                td.muted { (moment(event.created_at)) }
            }
        })
    }
}
