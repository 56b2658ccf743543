//! What a cell of an unknown column looks like.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::dates;
use crate::values::{self, comparable, has_digit};
use crate::worded_terms::{days_in, seats_in};

/// The kinds that say most about a key come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    DeadState,
    Date,
    /// Such as "1 year" or "monthly".
    Span,
    /// Such as "5 sites".
    Seats,
    Number,
    /// A sentence with such a word as "refunded".
    DeadInWords,
    YesOrNo,
    ZeroOrOne,
    Error,
    LiveState,
    Text,
}

/// Words that a seller may have for a key that does not work, or not for long. None is ever taken
/// to mean a state; each only makes the import ask.
const DEAD: &str = "revoked,refunded,refund,expired,suspended,disabled,inactive,paused,blocked,disputed,\
    cancelled,canceled,banned,deactivated,chargeback,chargebacked,void,voided,terminated,lapsed,ended,deleted,\
    removed,archived,invalid,locked,frozen,fraud,fraudulent,stolen,leaked,pirated,blacklisted,unpaid,overdue,\
    failed,declined,rejected,denied,dead,killed,closed,stopped,withdrawn,returned,reversed,reversal,replaced,retired,trial,trialing,\
    gesperrt,abgelaufen,widerrufen,storniert,erstattet,gekündigt,inaktiv,deaktiviert,ungültig,\
    expiré,expirée,révoqué,révoquée,annulé,annulée,remboursé,remboursée,bloqué,bloquée,suspendu,suspendue,\
    inactif,désactivé,caducado,caducada,vencido,vencida,expirado,expirada,revocado,revocada,revogado,revogada,\
    cancelado,cancelada,bloqueado,bloqueada,suspendido,suspendida,suspenso,inactivo,inactiva,inativo,reembolsado,\
    scaduto,scaduta,revocato,revocata,bloccato,bloccata,sospeso,annullato,rimborsato,verlopen,geblokkeerd,\
    ingetrokken,geannuleerd,zablokowany,wygasły,anulowany,nieaktywny,spärrad,utgången,iptal,\
    заблокирован,истёк,истек,отозван,отменен,возврат,已过期,已禁用,已退款,已撤销,已取消,無効,期限切れ,停止,만료,정지";

#[rustfmt::skip]
const DEAD_PHRASES: [&str; 9] = [
    "on hold", "charged back", "past due", "not active", "not valid", "money back", "credit note", "valid until", "expires",
];

const LIVE: &str = "ok,good,live,current,aktiv,gültig,actif,valide,activo,activa,ativo,attivo";

static DEAD_WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| DEAD.split(',').collect());

static LIVE_WORDS: LazyLock<HashSet<&str>> =
    LazyLock::new(|| LIVE.split(',').chain(values::ACTIVE.split(',')).collect());

/// Whether any word of `text` is one for a dead key.
pub(crate) fn mentions_dead_key(text: &str) -> bool {
    matches!(Value::of_words(text), Value::DeadState | Value::DeadInWords)
}

impl Value {
    pub(super) fn of(text: &str) -> Self {
        if values::is_error_value(text) {
            return Self::Error;
        }
        if text == "0" || text == "1" {
            return Self::ZeroOrOne;
        }
        if values::yes_or_no(text).is_ok() {
            return Self::YesOrNo;
        }
        if has_digit(text) && dates::is_date(text) {
            return Self::Date;
        }
        if values::is_endless(text) || is_count(text) {
            return Self::Number;
        }

        match Self::of_words(text) {
            Self::Text if is_partial_date(text) => Self::Date,
            Self::Text => Self::of_term(text),
            state => state,
        }
    }

    /// Looks only for states, which is all that matters in free text.
    pub(super) fn of_words(text: &str) -> Self {
        if !text.contains(char::is_alphabetic) {
            return Self::Text;
        }

        let lower = comparable(text);
        let words: Vec<_> = lower
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let phrase = words.join(" ");

        if DEAD_WORDS.contains(&*phrase) || DEAD_PHRASES.contains(&&*phrase) {
            Self::DeadState
        } else if LIVE_WORDS.contains(&*phrase) {
            Self::LiveState
        } else if lower.contains('@') || lower.contains("://") {
            Self::Text
        } else if words.iter().any(|word| DEAD_WORDS.contains(word))
            || (words.len() > 1 && DEAD_PHRASES.iter().any(|it| phrase.contains(it)))
        {
            Self::DeadInWords
        } else {
            Self::Text
        }
    }

    /// Looks for states and for terms in words, but takes numbers and dates for harmless.
    pub(super) fn of_phrase(text: &str) -> Self {
        match Self::of_words(text) {
            Self::Text if is_share(text) => Self::Seats,
            // Spares ids the search.
            Self::Text if !text.contains(' ') => Self::Text,
            Self::Text => Self::of_term(text),
            state => state,
        }
    }

    fn of_term(text: &str) -> Self {
        if days_in(text).is_some() {
            Self::Span
        } else if seats_in(text).is_some() || is_share(text) {
            Self::Seats
        } else {
            Self::Text
        }
    }
}

/// As "2/5" is, for two seats of five.
fn is_share(text: &str) -> bool {
    let parts = text.split_once('/').or_else(|| text.split_once(" of "));

    parts.is_some_and(|(used, all)| {
        used.trim().parse::<u8>().is_ok() && all.trim().parse::<u8>().is_ok()
    })
}

/// A whole number that is small enough to be a limit, or a spreadsheet's number for a date.
fn is_count(text: &str) -> bool {
    if text.len() > 20 || !text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }

    let number = values::whole::<u32>(text, b',');
    number.is_ok_and(|number| number <= 1_000_000) || dates::is_serial_number(text)
}

/// A short text with a year in it, as a date in any language has.
fn is_partial_date(text: &str) -> bool {
    let is_year = |word: &str| matches!(word.parse::<u16>(), Ok(1990..=2100)) && word.len() == 4;

    text.len() <= 40 && text.split([' ', '-', '/', '.', ',', '年']).any(is_year)
}
