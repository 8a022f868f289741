// Works out n weekly payslips in cents, with overtime, pensions and tax bands.
import { Random, run } from "../shared.mjs";

const GRADES = [
  { name: "trainee", rate: 1250, overtime: true },
  { name: "fitter", rate: 2140, overtime: true },
  { name: "foreman", rate: 2875, overtime: true },
  { name: "manager", rate: 4420, overtime: false },
];
const BANDS = [
  { from: 24000, to: 72000, rate: 20 },
  { from: 72000, to: 150000, rate: 32 },
  { from: 150000, to: 10000000, rate: 45 },
];

/** @type {(amount: number, rate: number) => number} */
const percent = (amount, rate) => Math.floor((amount * rate) / 100);

/** @param {{ grade: (typeof GRADES)[number], age: number, children: number, shifts: { hours: number, night: boolean }[] }} employee */
function payslip({ grade, age, children, shifts }) {
  let gross = 0;
  for (const { hours, night } of shifts) {
    const extra = grade.overtime ? Math.max(hours - 8, 0) : 0;
    const base = hours * grade.rate + percent(extra * grade.rate, 50);
    gross += night ? percent(base, 125) : base;
  }
  const pension = age >= 22 && grade.name !== "trainee" ? percent(gross, 5) : 0;
  const taxable = gross - pension - children * 3500;
  let tax = 0;
  for (const band of BANDS) {
    if (taxable > band.from) tax += percent(Math.min(taxable, band.to) - band.from, band.rate);
  }
  return { pension, tax, net: gross - pension - tax };
}

run((n) => {
  let random = new Random(71);
  const totals = { pension: 0, tax: 0, net: 0 };
  for (let round = 0; round < n; round++) {
    const seed = random.draw();
    const shifts = [];
    for (let left = 3 + (seed % 4); left > 0; left--) {
      const roll = random.draw();
      shifts.push({ hours: 4 + (roll % 9), night: roll % 5 === 0 });
    }
    const slip = payslip({ grade: GRADES[(seed % 7) % 4], age: 17 + (seed % 47), children: seed % 3, shifts });
    totals.pension += slip.pension;
    totals.tax += slip.tax;
    totals.net += slip.net;
    random = new Random(new Random(seed + 1).draw());
  }
  return totals;
});
