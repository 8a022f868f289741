//! Decides on `n` applications for loans, and follows the repayments of those granted, in cents.

use serde_json::{Value, json};
use twins::Random;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Home,
    Car,
    Study,
    Holiday,
}

struct Application {
    purpose: Purpose,
    amount: usize,
    months: usize,
    income: usize,
    score: usize,
}

struct Terms {
    /// Yearly, in hundredths of a percent.
    rate: usize,
    instalment: usize,
}

enum Refusal {
    Score,
    Income,
}

struct Account {
    balance: usize,
    interest: usize,
    fees: usize,
}

fn decide(application: &Application) -> Result<Terms, Refusal> {
    let base = match application.purpose {
        Purpose::Home => 390,
        Purpose::Car => 650,
        Purpose::Study => 280,
        Purpose::Holiday => 1190,
    };
    let rate = base + if application.score < 650 { 300 } else { 0 };
    let instalment = application.amount / application.months + application.amount * rate / 200_000;
    if application.score < 520 {
        Err(Refusal::Score)
    } else if instalment * 3 > application.income && application.purpose != Purpose::Study {
        Err(Refusal::Income)
    } else {
        Ok(Terms { rate, instalment })
    }
}

fn repay(application: &Application, terms: &Terms, random: &mut Random) -> Account {
    let mut account = Account { balance: application.amount, interest: 0, fees: 0 };
    let mut missed = 0;
    for _ in 0..application.months {
        let luck = random.below(900);
        let interest = account.balance * terms.rate / 120_000;
        let owed = account.balance + interest;
        account.interest += interest;
        if owed > 0 && luck > application.score + 150 {
            missed += 1;
            let fee = (1500 * missed).min(6000);
            account.balance = owed + fee;
            account.fees += fee;
        } else {
            account.balance = owed.saturating_sub(terms.instalment);
            missed = 0;
        }
    }
    account
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(60_221);
    let (mut granted, mut low_score, mut low_income) = (0, 0, 0);
    let (mut interest, mut fees, mut unpaid) = (0, 0, 0);
    for _ in 0..n {
        let application = Application {
            purpose: random.pick(&[Purpose::Home, Purpose::Car, Purpose::Study, Purpose::Holiday]),
            amount: 100_000 + random.below(2_900_000),
            months: 12 * (random.below(4) + 1),
            income: 120_000 + random.below(500_000),
            score: 450 + random.below(400),
        };
        match decide(&application) {
            Ok(terms) => {
                let account = repay(&application, &terms, &mut random);
                granted += 1;
                interest += account.interest;
                fees += account.fees;
                unpaid += account.balance;
            }
            Err(Refusal::Score) => low_score += 1,
            Err(Refusal::Income) => low_income += 1,
        }
    }
    json!({
        "granted": granted,
        "low_score": low_score,
        "low_income": low_income,
        "interest": interest,
        "fees": fees,
        "unpaid": unpaid,
    })
}
