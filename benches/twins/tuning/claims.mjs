// Settles n insurance claims, and totals the outcomes.
import { Random, run } from "../shared.mjs";

const PERILS = ["fire", "flood", "theft", "glass", "storm"];
const PLANS = [
  { covers: ["fire", "theft"], excess: 500, limit: 8000, rider: null },
  { covers: ["fire", "theft", "storm"], excess: 250, limit: 12000, rider: { peril: "glass", limit: 900 } },
  { covers: ["fire", "theft", "storm", "glass"], excess: 100, limit: 20000, rider: { peril: "flood", limit: 5000 } },
];

/** @param {{ plan: (typeof PLANS)[number], peril: string, earlier: number, days: number, loss: number }} claim */
function settle({ plan, peril, earlier, days, loss }) {
  const rider = plan.rider?.peril === peril ? plan.rider : null;
  if (!rider && !plan.covers.includes(peril)) return { outcome: "uncovered", amount: loss };
  if (days > 90) return { outcome: "late", amount: loss };
  if ((peril === "theft" && loss > 10000) || earlier >= 6) return { outcome: "referred", amount: loss };
  const worth = Math.floor((loss * (100 - 5 * earlier)) / 100);
  const amount = Math.min(worth - plan.excess, (rider ?? plan).limit);
  return amount > 0 ? { outcome: "paid", amount } : { outcome: "small", amount: loss };
}

run((n) => {
  const random = new Random(61);
  /** @type {Record<string, number>} */
  const totals = { uncovered: 0, late: 0, referred: 0, paid: 0, small: 0 };
  for (let round = 0; round < n; round++) {
    const a = random.draw();
    const b = random.draw();
    const { outcome, amount } = settle({ plan: PLANS[a % 3], peril: PERILS[a % 5], earlier: a % 7, days: b % 101, loss: b % 15000 });
    totals[outcome] += amount;
  }
  return Object.values(totals);
});
