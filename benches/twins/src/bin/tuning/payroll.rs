//! Works out `n` weekly payslips in cents, with overtime, pensions and tax bands.

use serde_json::{Value, json};
use twins::Random;

struct Grade {
    name: &'static str,
    rate: usize,
    overtime: bool,
}

struct Band {
    from: usize,
    to: usize,
    rate: usize,
}

struct Shift {
    hours: usize,
    night: bool,
}

struct Employee<'a> {
    grade: &'a Grade,
    age: usize,
    children: usize,
    shifts: &'a [Shift],
}

struct Payslip {
    pension: usize,
    tax: usize,
    net: usize,
}

static GRADES: [Grade; 4] = [
    Grade { name: "trainee", rate: 1250, overtime: true },
    Grade { name: "fitter", rate: 2140, overtime: true },
    Grade { name: "foreman", rate: 2875, overtime: true },
    Grade { name: "manager", rate: 4420, overtime: false },
];
static BANDS: [Band; 3] = [
    Band { from: 24_000, to: 72_000, rate: 20 },
    Band { from: 72_000, to: 150_000, rate: 32 },
    Band { from: 150_000, to: 10_000_000, rate: 45 },
];

fn percent(amount: usize, rate: usize) -> usize {
    amount * rate / 100
}

fn shift_pay(shift: &Shift, grade: &Grade) -> usize {
    let extra = if grade.overtime { shift.hours.saturating_sub(8) } else { 0 };
    let base = shift.hours * grade.rate + percent(extra * grade.rate, 50);
    if shift.night { percent(base, 125) } else { base }
}

fn payslip(employee: &Employee) -> Payslip {
    let gross = employee.shifts.iter().map(|shift| shift_pay(shift, employee.grade)).sum();
    let enrolled = employee.age >= 22 && employee.grade.name != "trainee";
    let pension = if enrolled { percent(gross, 5) } else { 0 };
    let taxable = (gross - pension).saturating_sub(employee.children * 3500);
    let reached = BANDS.iter().filter(|band| taxable > band.from);
    let tax = reached.map(|band| percent(taxable.min(band.to) - band.from, band.rate)).sum();
    Payslip { pension, tax, net: gross - pension - tax }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(71);
    let mut shifts = Vec::new();
    let (mut pension, mut tax, mut net) = (0, 0, 0);
    for _ in 0..n {
        let seed = random.draw();
        let rolls = (0..3 + seed % 4).map(|_| random.draw());
        shifts.clear();
        shifts.extend(rolls.map(|roll| Shift { hours: 4 + roll % 9, night: roll.is_multiple_of(5) }));
        let slip = payslip(&Employee {
            grade: &GRADES[seed % 7 % 4],
            age: 17 + seed % 47,
            children: seed % 3,
            shifts: &shifts,
        });
        pension += slip.pension;
        tax += slip.tax;
        net += slip.net;
        random = Random::new(Random::new(seed + 1).draw());
    }
    json!({ "pension": pension, "tax": tax, "net": net })
}
