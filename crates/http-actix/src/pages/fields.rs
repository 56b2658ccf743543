//! Labelled fields that show a form's values and mark its flaw.

use std::borrow::Cow;

use domain::access::SHORTEST_PASSWORD;
use maud::{Markup, Render, html};

use super::form::Form;
use super::widgets::{notice, sentence};

pub(super) struct Field<'a> {
    form: &'a Form,
    name: &'a str,
    label: &'a str,
    hint: Cow<'a, str>,
    kind: Kind,
    is_required: bool,
}

enum Kind {
    Line(&'static str),
    /// Holds the `autocomplete` token. Its value is never sent back.
    Password(&'static str),
    /// Its value is never sent back either.
    OneTimeCode,
    Lines(u8),
    Date,
    Check,
    Choice(Vec<(String, String)>),
}

impl Form {
    pub(super) fn field<'a>(&'a self, name: &'a str, label: &'a str) -> Field<'a> {
        Field {
            form: self,
            name,
            label,
            hint: "".into(),
            kind: Kind::Line("text"),
            is_required: false,
        }
    }

    pub(super) fn hidden(&self, name: &str) -> Markup {
        html! { input type="hidden" name=(name) value=(self.raw(name)); }
    }

    /// The values that [`Self::changed`] compares with.
    pub(super) fn remembered_fields(&self) -> Markup {
        html! {
            @for (name, value) in self.remembered_values() {
                input type="hidden" name=(name) value=(value);
            }
        }
    }

    /// What goes above a form: why it was refused, if it was.
    pub(super) fn problem_notice(&self) -> Markup {
        let Some(problem) = &self.problem else {
            return html! {};
        };
        if problem.field.is_empty() {
            return notice("bad", sentence(&problem.message));
        }

        let text = match problem.label.get() {
            Some(label) => format!("{label}: {}", problem.message),
            None => format!("{} {}", problem.field.replace('_', " "), problem.message),
        };
        notice("bad", sentence(&text))
    }
}

impl<'a> Field<'a> {
    pub(super) fn hint(self, hint: &'a str) -> Self {
        Self {
            hint: hint.into(),
            ..self
        }
    }

    pub(super) fn required(self) -> Self {
        Self {
            is_required: true,
            ..self
        }
    }

    pub(super) fn number(self) -> Self {
        Self {
            kind: Kind::Line("numeric"),
            ..self
        }
    }

    pub(super) fn email(self) -> Self {
        Self {
            kind: Kind::Line("email"),
            ..self
        }
    }

    pub(super) fn password(self, autocomplete: &'static str) -> Self {
        Self {
            kind: Kind::Password(autocomplete),
            ..self
        }
    }

    pub(super) fn new_password(self) -> Self {
        let hint = format!("At least {SHORTEST_PASSWORD} characters.").into();
        Self {
            hint,
            ..self.password("new-password").required()
        }
    }

    pub(super) fn one_time_code(self) -> Self {
        Self {
            kind: Kind::OneTimeCode,
            ..self.required()
        }
    }

    pub(super) fn lines(self, rows: u8) -> Self {
        Self {
            kind: Kind::Lines(rows),
            ..self
        }
    }

    pub(super) fn date(self) -> Self {
        Self {
            kind: Kind::Date,
            ..self
        }
    }

    pub(super) fn check(self) -> Self {
        Self {
            kind: Kind::Check,
            ..self
        }
    }

    /// Each choice is a value and its text.
    pub(super) fn choice(
        self,
        choices: impl IntoIterator<Item = (impl ToString, impl ToString)>,
    ) -> Self {
        let choices = choices
            .into_iter()
            .map(|(value, text)| (value.to_string(), text.to_string()));
        Self {
            kind: Kind::Choice(choices.collect()),
            ..self
        }
    }
}

impl Render for Field<'_> {
    fn render(&self) -> Markup {
        let name = self.name;
        let value = self.form.raw(self.name);
        let is_required = self.is_required;
        let is_check = matches!(self.kind, Kind::Check);

        let problem = self.form.problem.as_ref();
        let problem = problem.filter(|problem| problem.field == name);
        if let Some(problem) = problem {
            problem.label.get_or_init(|| self.label.to_owned());
        }

        let invalid = problem.map(|_| "true");
        let has_note = problem.is_some() || !self.hint.is_empty();
        let note = has_note.then(|| format!("{name}-note"));

        html! {
            div.field.check[is_check] {
                @if !is_check { label for=(name) { (self.label) } }
                @match &self.kind {
                    Kind::Line(mode) => input id=(name) name=(name) value=(value)
                        inputmode=(mode) spellcheck="false" dir="auto"
                        autocomplete=(if *mode == "email" { "email" } else { "off" })
                        required[is_required] aria-invalid=[invalid] aria-describedby=[&note];,
                    Kind::Password(autocomplete) => input id=(name) name=(name) type="password"
                        autocomplete=(autocomplete)
                        required[is_required] aria-invalid=[invalid] aria-describedby=[&note];,
                    Kind::OneTimeCode => input id=(name) name=(name) autocomplete="one-time-code"
                        autocapitalize="none" spellcheck="false"
                        required[is_required] aria-invalid=[invalid] aria-describedby=[&note];,
                    // Browsers drop a line break that comes right after the opening tag.
                    Kind::Lines(rows) => textarea id=(name) name=(name) rows=(rows) dir="auto"
                        aria-invalid=[invalid] aria-describedby=[&note] {
                        "\n" (value)
                    },
                    Kind::Date => input id=(name) name=(name) type="date" value=(value)
                        aria-invalid=[invalid] aria-describedby=[&note];,
                    Kind::Check => {
                        input id=(name) name=(name) type="checkbox" checked[!value.is_empty()]
                            aria-describedby=[&note];
                        label for=(name) { (self.label) }
                    }
                    Kind::Choice(choices) => select id=(name) name=(name)
                        aria-invalid=[invalid] aria-describedby=[&note] {
                        @for (choice, text) in choices {
                            option value=(choice) selected[choice == value] { (text) }
                        }
                    },
                }
                @if let Some(problem) = problem {
                    small.problem id=[&note] { (sentence(&problem.message)) }
                } @else if has_note {
                    small id=[&note] { (self.hint) }
                }
            }
        }
    }
}
