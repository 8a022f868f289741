// Decides on n applications for loans, and follows the repayments of those granted, in cents.
import { Random, run } from "../shared.mjs";

/** @typedef {{ purpose: string, amount: number, months: number, income: number, score: number }} Application */
/** @typedef {{ rate: number, instalment: number }} Terms */

/**
 * Yearly rates, in hundredths of a percent.
 * @type {Record<string, number>}
 */
const RATES = { home: 390, car: 650, study: 280, holiday: 1190 };
const PURPOSES = Object.keys(RATES);

/**
 * @param {Application} application
 * @returns {Terms | "score" | "income"}
 */
function decide({ purpose, amount, months, income, score }) {
  const rate = RATES[purpose] + (score < 650 ? 300 : 0);
  const instalment = Math.floor(amount / months) + Math.floor((amount * rate) / 200000);
  if (score < 520) return "score";
  if (instalment * 3 > income && purpose !== "study") return "income";
  return { rate, instalment };
}

/**
 * @param {Application} application
 * @param {Terms} terms
 * @param {Random} random
 */
function repay(application, terms, random) {
  const account = { balance: application.amount, interest: 0, fees: 0 };
  let missed = 0;
  for (let month = 0; month < application.months; month++) {
    const luck = random.below(900);
    const interest = Math.floor((account.balance * terms.rate) / 120000);
    const owed = account.balance + interest;
    account.interest += interest;
    if (owed > 0 && luck > application.score + 150) {
      missed++;
      const fee = Math.min(1500 * missed, 6000);
      account.balance = owed + fee;
      account.fees += fee;
    } else {
      account.balance = Math.max(owed - terms.instalment, 0);
      missed = 0;
    }
  }
  return account;
}

run((n) => {
  const random = new Random(60221);
  const book = { granted: 0, low_score: 0, low_income: 0, interest: 0, fees: 0, unpaid: 0 };
  for (let round = 0; round < n; round++) {
    const application = {
      purpose: random.pick(PURPOSES),
      amount: 100000 + random.below(2900000),
      months: 12 * (random.below(4) + 1),
      income: 120000 + random.below(500000),
      score: 450 + random.below(400),
    };
    const decision = decide(application);
    if (decision === "score") {
      book.low_score++;
    } else if (decision === "income") {
      book.low_income++;
    } else {
      const account = repay(application, decision, random);
      book.granted++;
      book.interest += account.interest;
      book.fees += account.fees;
      book.unpaid += account.balance;
    }
  }
  return book;
});
