// Prices n orders in cents, with discounts, shipping and tax, and totals them by country.
import { Random, run } from "../shared.mjs";

const CATALOGUE = [
  { category: "books", price: 1299, grams: 400 },
  { category: "books", price: 4550, grams: 1100 },
  { category: "food", price: 349, grams: 500 },
  { category: "food", price: 1875, grams: 750 },
  { category: "tools", price: 2499, grams: 900 },
  { category: "tools", price: 12900, grams: 3200 },
  { category: "toys", price: 799, grams: 150 },
];
const COUNTRIES = /** @type {const} */ (["DE", "FR", "DK", "US"]);
const TIERS = /** @type {const} */ (["basic", "silver", "gold"]);
const TAX_RATES = {
  DE: { standard: 19, reduced: 7 },
  FR: { standard: 20, reduced: 5 },
  DK: { standard: 25, reduced: 25 },
  US: { standard: 0, reduced: 0 },
};
const TIER_DISCOUNTS = { basic: 0, silver: 3, gold: 8 };

/** @type {(amount: number, rate: number) => number} */
const percent = (amount, rate) => Math.floor((amount * rate + 50) / 100);

/** @param {Random} random */
function makeOrder(random) {
  const roll = random.draw();
  const lines = [];
  for (let line = 0; line <= roll % 5; line++) {
    const value = random.draw();
    lines.push({ product: CATALOGUE[value % CATALOGUE.length], quantity: 1 + (value % 12) });
  }
  return { country: COUNTRIES[roll % 4], tier: TIERS[roll % 3], lines };
}

/** @param {ReturnType<typeof makeOrder>} order */
function invoice({ country, tier, lines }) {
  const rates = TAX_RATES[country];
  const loyalty = TIER_DISCOUNTS[tier];
  let goods = 0;
  let tax = 0;
  let grams = 0;
  for (const { product, quantity } of lines) {
    const gross = product.price * quantity;
    const discount = product.category === "books" ? 0 : loyalty + (quantity >= 10 ? 10 : 0);
    const net = gross - percent(gross, discount);
    const isReduced = product.category === "books" || product.category === "food";
    goods += net;
    tax += percent(net, isReduced ? rates.reduced : rates.standard);
    grams += product.grams * quantity;
  }
  if (goods >= 20000 || tier === "gold") return goods + tax;
  const base = country === "US" ? 1500 : 490;
  return goods + tax + (grams > 5000 ? base * 2 : base);
}

run((n) => {
  const random = new Random(99);
  const revenue = { DE: 0, FR: 0, DK: 0, US: 0 };
  let reviews = 0;
  for (let round = 0; round < n; round++) {
    const order = makeOrder(random);
    const total = invoice(order);
    if (total > 100000 && order.tier === "basic") reviews++;
    revenue[order.country] += total;
  }
  return { reviews, revenue };
});
