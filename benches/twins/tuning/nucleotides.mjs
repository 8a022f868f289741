// Counts the fragments of four lengths in each of n strands of DNA.
import { Random, run } from "../shared.mjs";

const PROBES = ["g", "gt", "ggta", "ggtatt"];

/**
 * @param {string} strand
 * @param {number} width
 */
function frequencies(strand, width) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (let start = 0; start + width <= strand.length; start++) {
    const fragment = strand.slice(start, start + width);
    counts.set(fragment, (counts.get(fragment) ?? 0) + 1);
  }
  return counts;
}

run((n) => {
  const random = new Random(1953);
  const totals = { distinct: 0, commonest: 0, found: 0 };
  for (let round = 0; round < n; round++) {
    let strand = "";
    for (let base = 0; base < 2000; base++) strand += random.pick("aaaccggttt");
    for (const probe of PROBES) {
      const counts = frequencies(strand, probe.length);
      totals.distinct += counts.size;
      totals.commonest += Math.max(...counts.values());
      totals.found += counts.get(probe) ?? 0;
    }
  }
  return totals;
});
