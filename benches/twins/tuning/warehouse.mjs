// Sells and reorders the forty products of a warehouse for n days.
import { Random, run } from "../shared.mjs";

class Shelf {
  /** @param {number} roll */
  constructor(roll) {
    this.pace = 5 + (roll % 20);
    this.lead = 2 + (roll % 7);
    this.stock = this.pace * 4;
    /** @type {{ due: number, amount: number }[]} */
    this.orders = [];
    this.sold = 0;
    this.missed = 0;
  }

  /**
   * @param {number} day
   * @param {number} roll
   */
  trade(day, roll) {
    let arrived = 0;
    let coming = 0;
    for (const order of this.orders) {
      if (order.due === day) arrived += order.amount;
      else coming += order.amount;
    }
    if (arrived > 0) this.orders = this.orders.filter((order) => order.due > day);
    const demand = roll % (2 * this.pace + 1);
    const sold = Math.min(demand, this.stock + arrived);
    this.stock += arrived - sold;
    this.sold += sold;
    this.missed += demand - sold;
    if (this.stock + coming < this.pace * (this.lead + 1)) {
      this.orders.push({ due: day + this.lead + (roll % 3), amount: this.pace * 3 });
    }
  }
}

run((n) => {
  const opening = new Random(103);
  const shelves = Array.from({ length: 40 }, () => new Shelf(opening.draw()));
  const random = new Random(107);
  for (let day = 0; day < n; day++) {
    for (const shelf of shelves) shelf.trade(day, random.draw());
  }
  /** @param {"sold" | "missed" | "stock"} field */
  const total = (field) => shelves.reduce((sum, shelf) => sum + shelf[field], 0);
  return { sold: total("sold"), missed: total("missed"), stock: total("stock") };
});
