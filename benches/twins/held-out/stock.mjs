// Follows goods through warehouses, and values what is sold or lost by the oldest lots first.
import { add, push, sum, transform } from "../shared.mjs";

/** @typedef {{ count: number, cost: number }} Lot */
/** @typedef {{ type: "receipt", cost: number } | { type: "sale", price: number }} Trade */
/** @typedef {{ type: "transfer", to: string } | { type: "write_off", reason: string }} Internal */
/** @typedef {{ id: number, site: string, sku: string, count: number } & (Trade | Internal)} Movement */

/** @param {Lot[]} lots */
const worth = (lots) => sum(lots, (lot) => lot.count * lot.cost);

/**
 * @param {Lot[]} lots
 * @param {number} wanted
 */
function take(lots, wanted) {
  const taken = [];
  while (wanted > 0) {
    const first = lots[0];
    const count = Math.min(first.count, wanted);
    taken.push({ count, cost: first.cost });
    first.count -= count;
    wanted -= count;
    if (first.count === 0) lots.shift();
  }
  return taken;
}

transform((/** @type {{ movements: Movement[] }} */ data) => {
  /** @type {Map<string, Lot[]>} */
  const shelves = new Map();
  /** @type {{ value: Record<string, number>, margin: number, losses: Record<string, number>, short: number[] }} */
  const report = { value: {}, margin: 0, losses: {}, short: [] };
  for (const move of data.movements) {
    const key = `${move.site}/${move.sku}`;
    if (move.type === "receipt") {
      push(shelves, key, { count: move.count, cost: move.cost });
      continue;
    }
    const lots = shelves.get(key) ?? [];
    if (move.count > sum(lots, (lot) => lot.count)) {
      report.short.push(move.id);
      continue;
    }
    const taken = take(lots, move.count);
    if (move.type === "sale") report.margin += move.count * move.price - worth(taken);
    else if (move.type === "transfer") for (const lot of taken) push(shelves, `${move.to}/${move.sku}`, lot);
    else add(report.losses, move.reason, worth(taken));
  }
  for (const [key, lots] of shelves) add(report.value, key.split("/")[0], worth(lots));
  return report;
});
