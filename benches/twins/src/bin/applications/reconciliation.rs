//! Matches a bank's statement to open invoices, by the number in the payment's text or else by payer and amount.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    invoices: Vec<Invoice>,
    statement: Vec<Line>,
}

#[derive(Deserialize)]
struct Invoice {
    number: String,
    customer: String,
    cents: i64,
    currency: String,
}

#[derive(Deserialize)]
struct Line {
    id: String,
    payer: String,
    amount: String,
    currency: String,
    text: String,
}

#[derive(Default, Serialize)]
struct Total {
    count: u32,
    due: i64,
}

#[derive(Serialize)]
struct Unmatched {
    line: String,
    reason: String,
}

#[derive(Default, Serialize)]
pub struct Report {
    invoices: HashMap<&'static str, Total>,
    unmatched: Vec<Unmatched>,
}

#[derive(Default)]
struct Books<'a> {
    by_number: HashMap<&'a str, &'a Invoice>,
    by_payer: HashMap<String, Vec<&'a Invoice>>,
    paid: HashMap<&'a str, i64>,
}

impl<'a> Books<'a> {
    fn invoice_for(&self, line: &Line, amount: i64) -> Option<&'a Invoice> {
        let text = line.text.to_uppercase();
        let quoted = text.split(' ').find_map(|word| self.by_number.get(word.trim_matches(['.', ',', '#'])));
        let fits =
            |invoice: &&&Invoice| invoice.cents == amount && !self.paid.contains_key(invoice.number.as_str());
        quoted.or_else(|| self.by_payer.get(&line.payer)?.iter().find(fits)).copied()
    }

    fn settle(&mut self, line: &Line) -> Result<(), String> {
        let amount: f64 = line.amount.replace(',', "").parse().map_err(|_| "unreadable amount")?;
        let amount = (amount * 100.0).round() as i64;
        let invoice = self.invoice_for(line, amount).ok_or("no invoice")?;
        if invoice.currency != line.currency {
            return Err(format!("{} is not in {}", invoice.number, line.currency));
        }
        *self.paid.entry(&invoice.number).or_default() += amount;
        Ok(())
    }
}

pub fn run(input: Input) -> Report {
    let (mut books, mut report) = (Books::default(), Report::default());
    for invoice in &input.invoices {
        books.by_number.insert(&invoice.number, invoice);
        books.by_payer.entry(invoice.customer.to_uppercase()).or_default().push(invoice);
    }
    for line in input.statement {
        if let Err(reason) = books.settle(&line) {
            report.unmatched.push(Unmatched { line: line.id, reason });
        }
    }
    for invoice in &input.invoices {
        let due = invoice.cents - books.paid.get(invoice.number.as_str()).unwrap_or(&0);
        let status = match due {
            -100..=100 => "settled",
            ..-100 => "overpaid",
            _ if due < invoice.cents => "part paid",
            _ => "open",
        };
        let total = report.invoices.entry(status).or_default();
        total.count += 1;
        total.due += due;
    }
    report
}
