//! What an unknown heading hints at.

use crate::columns::{EXPIRY, Field, SEAT_LIMIT};
use crate::values::comparable;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    /// It sounds like this field, whatever its values are.
    Risky(Field),
    /// "State", which is part of an address too.
    StateOrPlace,
    /// How many were bought, which may be how many seats.
    Quantity,
    /// A plan or variant, whose name may state a term.
    Edition,
    /// Free text.
    Notes,
    /// Ids, addresses, prices and moments in the past.
    Harmless,
    Unknown,
}

// Each list has commas between its entries. An entry is whole words, but `*` stands for any letters.

#[rustfmt::skip]
const RISKY: [(Field, &str); 9] = [
    (Field::Revoked, "revo*,refund*,widerruf*,*erstatt*,rembours*,reembols*"),
    (Field::Disabled, "block*,ban,banned,cancel*,disab*,suspen*,deactiv*,inactiv*,invalid*,delet*,archiv*,void*,\
        terminat*,lock*,paus*,frozen,fraud*,chargeback*,chargedback,disput*,black*,expired,lapsed,dead,replac*,supersed*,churn*,returned,*sperr*,\
        storn*,*kündig*,bloq*,annul*,anul*,заблок*"),
    (Field::Status, "*status*,*zustand,statut,état,etat,estado,stato,stav,stan,durum,статус,*状态*,*状態*,상태"),
    (Field::ValidDays, "validity,duration,days,months,years,*laufzeit,*dauer,durée,duración,ttl"),
    (EXPIRY, "exp,*expir*,until,till,thru,through,valid,ends,ending,enddate,end date,end at,period end,date end,\
        deadline,due,renew*,next bill*,next pay*,next charge,*ablauf*,*gültig*,bis,ende,fin,échéance,valable,\
        vencim*,venc,caduc*,validade,scaden*,verval*,geldig,wygas*,ważn*,срок*,истека*,*到期*,*期限*,만료*"),
    (Field::Term("max_uses"), "credit,credits,quota,usage"),
    (SEAT_LIMIT, "*limit*,límite*,max*,allow*,seat,seats,slots,cap,capacity,concurren*,remaining,*plätze,лимит*"),
    (Field::Enabled, "active,enabl*,aktiv,actif,activo,ativo,attivo"),
    (Field::Term("trial"), "trial*"),
];

/// Counts of what has happened and its moments, which limit nothing.
const PAST: &str = "times activated,activation count,activations count,instances count,validations,downloads,\
    activated at,activated on,date activated,activation date,last,first,created,updated,modified";

/// Things that a key may be limited to so many of. Their values decide.
const COUNTED: &str = "machine*,device*,computer*,pc,pcs,site*,domain*,users,install*,instance*,activation*,\
    licenses,licences,copies,uses,end,term,period,*geräte*";

const NOTES: &str = "note*,comment*,remark*,descri*,memo,message,review,feedback,reason,tag,tags,label*,\
    notiz*,bemerk*,kommentar*,nota*,remarque*";

const EDITION: &str =
    "plan,tier,edition,variant*,option,type,product*,item,sku,package,title,level";

const HARMLESS: &str = "id,ids,uuid,guid,no,nr,num,number,ref,reference,index,row,unnamed,hash,\
    name,*name,company,firma,organi*,customer,kunde*,buyer,owner,contact,*mail*,phone,tel,telefon*,mobile,fax,\
    address*,street,city,town,zip*,post*,plz,country,land,pays,país,region,province,county,ort,stadt,\
    language,locale,timezone,ip,url,website,age,birth*,gender,\
    price,preis,prix,precio,amount,betrag,total,subtotal,cost,revenue,net,gross,tax*,vat,mwst,fee,fees,tip,\
    discount*,coupon,currency,shipping,commission,payment,invoice,receipt,transaction,txn,order*,bestell*,\
    purchase*,bought,kauf*,sale,sold,sent,issued,start*,registered,signup,added,delivered,paid at,paid on,date paid,\
    source,referr*,affiliate,reseller,vendor,campaign,channel,utm,newsletter,marketing,consent,subscribed,opt,\
    gift*,rating,version,platform,os,system,year";

impl Heading {
    pub(super) fn of(heading: &str, has_limit_column: bool) -> Self {
        let words = words_of(heading);
        let has = |list| has_any(&words, list);
        let ends_with = |list| has_any(&words[words.len().saturating_sub(1)..], list);

        if heading.trim() == "#" || (words == ["activations"] && has_limit_column) {
            return Self::Harmless;
        }

        if let Some((field, _)) = RISKY.iter().find(|(_, list)| has(list)) {
            let is_seats_used = *field == SEAT_LIMIT && ends_with("used");
            if !is_seats_used {
                return Self::Risky(*field);
            }
        }

        let is_past = ends_with("used") || (has(PAST) && !has("day,end,last date"));

        if has("state") {
            Self::StateOrPlace
        } else if has("quantity,qty,menge,anzahl,quantité,cantidad") {
            Self::Quantity
        } else if has(NOTES) {
            Self::Notes
        } else if ends_with("id,ids,url,urls") || is_past {
            Self::Harmless
        } else if has(COUNTED) || (has("paid,received") && !has("amount,price,total,date,at,on")) {
            Self::Unknown
        } else if has(EDITION) {
            Self::Edition
        } else if has(HARMLESS) {
            Self::Harmless
        } else {
            Self::Unknown
        }
    }
}

/// The words of `MaxNoOfMachines` as well as of `max_no_of_machines`, in lower case.
fn words_of(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for c in heading.chars().take(200) {
        if c.is_uppercase() && follows_lower_case {
            spaced.push(' ');
        }
        spaced.push(c);
        follows_lower_case = c.is_lowercase();
    }

    let lower = comparable(&spaced);
    let words = lower
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    words.map(str::to_owned).collect()
}

fn has_any(words: &[String], list: &str) -> bool {
    let text = format!(" {} ", words.join(" "));

    list.split(',').any(|entry| {
        let start = if entry.starts_with('*') { "" } else { " " };
        let end = if entry.ends_with('*') { "" } else { " " };
        text.contains(&format!("{start}{}{end}", entry.trim_matches('*')))
    })
}
