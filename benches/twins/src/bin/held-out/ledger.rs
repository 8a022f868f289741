//! Posts a journal by double entry in the home currency, and adds up each month along the tree of accounts.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    accounts: Vec<Account>,
    rates: HashMap<String, HashMap<String, f64>>,
    journal: Vec<Entry>,
}

#[derive(Deserialize)]
struct Account {
    name: String,
    closed: Option<String>,
}

#[derive(Deserialize)]
struct Entry {
    id: String,
    date: String,
    currency: String,
    postings: Vec<Posting>,
}

#[derive(Deserialize)]
struct Posting {
    account: String,
    cents: i64,
}

#[derive(Serialize)]
pub struct Report {
    months: HashMap<String, HashMap<String, i64>>,
    rejected: Vec<String>,
}

fn validate(entry: &Entry, accounts: &HashMap<&String, &Account>) -> Result<(), String> {
    let names = || entry.postings.iter().map(|posting| &posting.account);
    if let Some(name) = names().find(|name| !accounts.contains_key(name)) {
        return Err(format!("there is no account {name}"));
    }
    if let Some(name) =
        names().find(|name| accounts[name].closed.as_ref().is_some_and(|day| *day < entry.date))
    {
        return Err(format!("{name} is closed"));
    }
    match entry.postings.iter().map(|posting| posting.cents).sum::<i64>() {
        0 => Ok(()),
        gap => Err(format!("it is out of balance by {gap}")),
    }
}

fn roll_up(totals: &HashMap<&str, i64>) -> HashMap<String, i64> {
    assert_eq!(totals.values().sum::<i64>(), 0, "the month balances");
    let mut tree = HashMap::new();
    for (name, cents) in totals {
        for end in name.match_indices(':').map(|(end, _)| end).chain([name.len()]) {
            *tree.entry(name[..end].to_owned()).or_default() += cents;
        }
    }
    tree
}

pub fn run(input: Input) -> Report {
    let accounts = input.accounts.iter().map(|account| (&account.name, account)).collect();
    let mut months: HashMap<&str, HashMap<&str, i64>> = HashMap::new();
    let mut rejected = Vec::new();
    for entry in &input.journal {
        if let Err(reason) = validate(entry, &accounts) {
            rejected.push(format!("{}: {reason}", entry.id));
            continue;
        }
        let month = &entry.date[..7];
        let (totals, rate) = (months.entry(month).or_default(), input.rates[month][&entry.currency]);
        let mut rest = 0;
        for posting in &entry.postings {
            let cents = (posting.cents as f64 * rate).floor() as i64;
            *totals.entry(&posting.account).or_default() += cents;
            rest += cents;
        }
        if rest != 0 {
            *totals.entry("expenses:rounding").or_default() -= rest;
        }
    }
    Report {
        months: months.into_iter().map(|(month, totals)| (month.into(), roll_up(&totals))).collect(),
        rejected,
    }
}
