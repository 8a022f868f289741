//! Merges the contacts of several systems that share an email address or a telephone number. The newest details win.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Deserialize)]
pub struct Contact {
    id: String,
    updated: String,
    emails: Vec<String>,
    phone: Option<String>,
    details: BTreeMap<String, String>,
}

#[derive(Default, Serialize)]
struct Person {
    ids: Vec<String>,
    handles: BTreeSet<String>,
    details: BTreeMap<String, String>,
}

#[derive(Serialize)]
pub struct Report {
    people: usize,
    merged: Vec<Person>,
}

fn mailbox(address: &str) -> Option<String> {
    let address = address.trim().to_lowercase();
    let (user, domain) = address.split_once('@').filter(|(_, domain)| !domain.contains('@'))?;
    Some(format!("{}@{domain}", user.split('+').next()?))
}

fn telephone(text: &str) -> Option<String> {
    let digits: String = text.chars().filter(char::is_ascii_digit).collect();
    Some(digits[digits.len().checked_sub(9)?..].to_owned())
}

fn handles(contact: &Contact) -> Vec<String> {
    let mailboxes = contact.emails.iter().filter_map(|address| mailbox(address));
    mailboxes.chain(contact.phone.as_deref().and_then(telephone)).collect()
}

fn leader(leaders: &[usize], mut member: usize) -> usize {
    while leaders[member] != member {
        member = leaders[member];
    }
    member
}

fn combine(mut group: Vec<(Contact, Vec<String>)>) -> Person {
    let mut person =
        Person { ids: group.iter().map(|(contact, _)| contact.id.clone()).collect(), ..Person::default() };
    group.sort_by(|(a, _), (b, _)| a.updated.cmp(&b.updated));
    for (contact, handles) in group {
        person.handles.extend(handles);
        person.details.extend(contact.details);
    }
    person
}

pub fn run(contacts: Vec<Contact>) -> Report {
    let claims: Vec<Vec<String>> = contacts.iter().map(handles).collect();
    let mut leaders: Vec<usize> = (0..contacts.len()).collect();
    let mut owners = HashMap::new();
    for (member, handles) in claims.iter().enumerate() {
        for handle in handles {
            let owner = *owners.entry(handle).or_insert(member);
            let (a, b) = (leader(&leaders, owner), leader(&leaders, member));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut people: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for (member, claim) in contacts.into_iter().zip(claims).enumerate() {
        people.entry(leader(&leaders, member)).or_default().push(claim);
    }
    Report {
        people: people.len(),
        merged: people.into_values().filter(|group| group.len() > 1).map(combine).collect(),
    }
}
