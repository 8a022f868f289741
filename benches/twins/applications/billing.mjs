// Turns a month of metered usage into an invoice for each account, with tiered prices, discounts and tax.
import { add, groupBy, sum, transform } from "../shared.mjs";

/** @typedef {{ from: number, to: number | null, price: number }} Tier */
/** @typedef {{ kind: "percent", points: number } | { kind: "credit", cents: number } | { kind: "free_meter", meter: string }} Discount */
/** @typedef {{ id: string, name: string, country: string, plan: string, seats: number, vat_id?: string, discounts: Discount[] }} Account */
/** @typedef {{ seat: number, meters: Record<string, Tier[]> }} Plan */
/** @typedef {{ account: string, meter: string, quantity: number }} Usage */
/** @typedef {{ plans: Record<string, Plan>, tax: Record<string, number>, accounts: Account[], usage: Usage[] }} Input */

/** @type {(cents: number, points: number) => number} */
const share = (cents, points) => Math.round((cents * points) / 10000);

/** @param {number} cents */
const show = (cents) => `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, "0")}`;

/** @type {(quantity: number, tiers: Tier[]) => number} */
const tiered = (quantity, tiers) =>
  Math.ceil(sum(tiers, (tier) => Math.max(0, Math.min(quantity, tier.to ?? quantity) - tier.from) * tier.price) / 1000);

transform((/** @type {Input} */ data) => {
  const usage = groupBy(data.usage, (event) => event.account);
  const bills = data.accounts.map((account) => {
    const plan = data.plans[account.plan];
    /** @type {Record<string, number>} */
    const used = {};
    for (const event of usage.get(account.id) ?? []) add(used, event.meter, event.quantity);
    const lines = [{ item: "seats", quantity: account.seats, cents: account.seats * plan.seat }];
    for (const item of Object.keys(used).sort()) {
      lines.push({ item, quantity: used[item], cents: tiered(used[item], plan.meters[item]) });
    }
    let net = sum(lines, (line) => line.cents);
    for (const discount of account.discounts) {
      if (discount.kind === "percent") net -= share(net, discount.points);
      else if (discount.kind === "credit") net -= discount.cents;
      else net -= lines.find((line) => line.item === discount.meter)?.cents ?? 0;
      net = Math.max(0, net);
    }
    const tax = account.vat_id ? 0 : share(net, data.tax[account.country] ?? 0);
    return { to: `${account.name} (${account.id})`, lines, net, tax, total: show(net + tax) };
  });
  const invoices = bills.filter((bill) => bill.net > 0);
  return { invoices, revenue: show(sum(invoices, (bill) => bill.net)) };
});
