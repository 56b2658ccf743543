//! What a cell of an unknown column looks like.

use std::collections::HashSet;
use std::sync::LazyLock;

use domain::license::Status;

use crate::dates;
use crate::values::{self, comparable, is_one_of};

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
    failed,declined,rejected,denied,dead,killed,closed,stopped,withdrawn,returned,reversed,retired,trial,trialing,\
    gesperrt,abgelaufen,widerrufen,storniert,erstattet,gekündigt,inaktiv,deaktiviert,ungültig,\
    expiré,expirée,révoqué,révoquée,annulé,annulée,remboursé,remboursée,bloqué,bloquée,suspendu,suspendue,\
    inactif,désactivé,caducado,caducada,vencido,vencida,expirado,expirada,revocado,revocada,revogado,revogada,\
    cancelado,cancelada,bloqueado,bloqueada,suspendido,suspendida,suspenso,inactivo,inactiva,inativo,reembolsado,\
    scaduto,scaduta,revocato,revocata,bloccato,bloccata,sospeso,annullato,rimborsato,verlopen,geblokkeerd,\
    ingetrokken,geannuleerd,zablokowany,wygasły,anulowany,nieaktywny,spärrad,utgången,iptal,\
    заблокирован,истёк,истек,отозван,отменен,возврат,已过期,已禁用,已退款,已撤销,已取消,無効,期限切れ,停止,만료,정지";

const DEAD_PHRASES: [&str; 5] = [
    "on hold",
    "charged back",
    "past due",
    "not active",
    "not valid",
];

const LIVE: &str = "ok,good,live,current,aktiv,gültig,actif,valide,activo,activa,ativo,attivo";

static DEAD_WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| DEAD.split(',').collect());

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
        if values::yes_or_no(text).is_ok() || is_one_of(text, "✗,✘,✔,☑,☐,✅,❌") {
            return Self::YesOrNo;
        }
        if text.contains(|c: char| c.is_ascii_digit()) && dates::is_date(text) {
            return Self::Date;
        }
        if values::is_endless(text) || is_count(text) {
            return Self::Number;
        }

        match Self::of_words(text) {
            Self::Text => Self::of_term(text),
            state => state,
        }
    }

    /// Looks only for states, which is all that matters under a harmless heading.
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
        } else if words.len() == 1
            && (values::status(text) == Some(Status::Active) || is_one_of(text, LIVE))
        {
            Self::LiveState
        } else if lower.contains('@') || lower.contains("://") {
            Self::Text
        } else if words.iter().any(|word| DEAD_WORDS.contains(word))
            || DEAD_PHRASES.iter().any(|it| phrase.contains(it))
        {
            Self::DeadInWords
        } else {
            Self::Text
        }
    }

    fn of_term(text: &str) -> Self {
        const SPANS: &str = "monthly,quarterly,yearly,annual,annually";
        const SPAN_UNITS: &str = "day,week,month,year,yr,mo,tag,tage,monat,monate,jahr,jahre";
        const SEAT_UNITS: &str =
            "seat,site,user,machine,device,computer,pc,mac,domain,activation,install";

        let mut follows_number = false;
        for word in text
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(20)
        {
            let unit = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let is_counted = follows_number || unit.len() < word.len();
            let singular = unit.trim_end_matches(['s', 'S']);

            if is_one_of(word, SPANS) || (is_counted && is_one_of(singular, SPAN_UNITS)) {
                return Self::Span;
            }
            if is_counted && is_one_of(singular, SEAT_UNITS) {
                return Self::Seats;
            }
            follows_number = unit.is_empty() || is_one_of(word, "single,one,two,three,five,ten");
        }

        if is_partial_date(text) {
            Self::Date
        } else {
            Self::Text
        }
    }
}

/// A whole number that is small enough to be a limit, or a spreadsheet's number for a date.
fn is_count(text: &str) -> bool {
    if text.len() > 20 || !text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }

    // As in "2/5", for two seats of five.
    let last = text.rsplit(['/', ' ']).next().unwrap_or_default();
    let is_share = text.contains('/') || text.contains(" of ");
    let number = values::whole::<u32>(if is_share { last } else { text }, b',');

    number.is_ok_and(|number| number <= 1_000_000) || dates::is_serial_number(text)
}

/// A short text with a year in it, as a date in any language has.
fn is_partial_date(text: &str) -> bool {
    let is_year = |word: &str| matches!(word.parse::<u16>(), Ok(1990..=2100)) && word.len() == 4;

    text.len() <= 40 && text.split([' ', '-', '/', '.', ',', '年']).any(is_year)
}
