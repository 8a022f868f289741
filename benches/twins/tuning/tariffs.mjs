// Works out n monthly phone bills in cents, with allowances, roaming, caps and loyalty discounts.
import { Random, run } from "../shared.mjs";

const PLANS = [
  { name: "basic", fee: 900, minutes: 60, megabytes: 500, minuteRate: 12, textRate: 8, cap: 6000, roams: false },
  { name: "plus", fee: 1900, minutes: 120, megabytes: 1500, minuteRate: 9, textRate: 4, cap: 4500, roams: false },
  { name: "world", fee: 3900, minutes: 200, megabytes: 3000, minuteRate: 6, textRate: 0, cap: 3000, roams: true },
];

/**
 * @typedef {{ kind: "call", abroad: boolean, seconds: number, hour: number }
 *   | { kind: "text", abroad: boolean, characters: number }
 *   | { kind: "data", abroad: boolean, megabytes: number }} Item
 */

/** @type {(random: Random) => Item} */
function drawItem(random) {
  const kind = random.draw();
  const abroad = random.below(10) === 0;
  if (kind % 4 < 2) return { kind: "call", abroad, seconds: 1 + random.below(1500), hour: kind % 23 };
  if (kind % 4 === 2) return { kind: "text", abroad, characters: 1 + random.below(400) };
  return { kind: "data", abroad, megabytes: 1 + random.below(600) };
}

/**
 * @param {(typeof PLANS)[number]} plan
 * @param {Item[]} items
 * @param {number} years
 */
function bill(plan, items, years) {
  let freeMinutes = plan.minutes;
  let freeMegabytes = plan.megabytes;
  let home = 0;
  let roaming = 0;
  for (const item of items) {
    const away = item.abroad && !plan.roams;
    if (item.kind === "call") {
      const minutes = Math.ceil(item.seconds / 60);
      if (away) {
        roaming += 50 + minutes * 45;
      } else {
        const free = Math.min(minutes, freeMinutes);
        const cost = (minutes - free) * plan.minuteRate;
        freeMinutes -= free;
        home += item.hour < 7 || item.hour >= 19 ? Math.ceil(cost / 2) : cost;
      }
    } else if (item.kind === "text") {
      const parts = Math.ceil(item.characters / 160);
      if (away) roaming += parts * 25;
      else home += parts * plan.textRate;
    } else if (away) {
      roaming += item.megabytes * 3;
    } else {
      const free = Math.min(item.megabytes, freeMegabytes);
      freeMegabytes -= free;
      home += Math.ceil((item.megabytes - free) / 100) * 150;
    }
  }
  const discount = Math.floor((plan.fee * Math.min(years * 2, 15)) / 100);
  const taxed = plan.fee - discount + Math.min(home, plan.cap);
  return { due: taxed + Math.floor((taxed * 21 + 50) / 100) + roaming, capped: home > plan.cap };
}

run((n) => {
  const random = new Random(26457);
  let capped = 0;
  /** @type {Record<string, number>} */
  const revenue = { basic: 0, plus: 0, world: 0 };
  for (let round = 0; round < n; round++) {
    const plan = random.pick(PLANS);
    const years = random.below(12);
    const items = [];
    for (let i = 0; i < 24; i++) items.push(drawItem(random));
    const result = bill(plan, items, years);
    if (result.capped) capped++;
    revenue[plan.name] += result.due;
  }
  return { capped, revenue };
});
