// Dijkstra's shortest paths from n towns of a road map, with a binary heap.
import { Random, run } from "../shared.mjs";

const TOWNS = 2000;

/** @typedef {{ town: number, cost: number }} Entry */

/**
 * @param {Entry[]} heap
 * @param {Entry} entry
 */
function push(heap, entry) {
  let at = heap.length;
  while (at > 0 && heap[(at - 1) >> 1].cost > entry.cost) {
    heap[at] = heap[(at - 1) >> 1];
    at = (at - 1) >> 1;
  }
  heap[at] = entry;
}

/** @param {Entry[]} heap */
function pop(heap) {
  const first = heap[0];
  const last = heap.pop();
  if (!last || heap.length === 0) return first;
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].cost < heap[child].cost) child++;
    if (heap[child].cost >= last.cost) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return first;
}

/**
 * @param {{ to: number, length: number }[][]} roads
 * @param {number} origin
 * @returns {number[]}
 */
function costsFrom(roads, origin) {
  const costs = new Array(TOWNS).fill(Infinity);
  costs[origin] = 0;
  const heap = [{ town: origin, cost: 0 }];
  while (heap.length > 0) {
    const nearest = pop(heap);
    if (nearest.cost > costs[nearest.town]) continue;
    for (const road of roads[nearest.town]) {
      const cost = nearest.cost + road.length;
      if (cost < costs[road.to]) {
        costs[road.to] = cost;
        push(heap, { town: road.to, cost });
      }
    }
  }
  return costs;
}

run((n) => {
  const random = new Random(7);
  const road = () => ({ to: random.below(TOWNS), length: random.below(100) + 1 });
  const roads = Array.from({ length: TOWNS }, () => Array.from({ length: 4 }, road));
  let reached = 0;
  let total = 0;
  for (let round = 0; round < n; round++) {
    const costs = costsFrom(roads, round % TOWNS).filter(Number.isFinite);
    reached += costs.length;
    total += costs.reduce((sum, cost) => sum + cost, 0);
  }
  return { reached, total };
});
