// The largest matchings of workers to jobs in n bipartite graphs, by augmenting paths.
import { Random, run } from "../shared.mjs";

const SIZE = 120;
const VACANT = -1;

/**
 * Finds the worker a job, moving its holder to another if need be.
 * @param {number[][]} skills
 * @param {number} worker
 * @param {Int32Array} holders
 * @param {Uint8Array} seen
 * @returns {boolean}
 */
function place(skills, worker, holders, seen) {
  for (const job of skills[worker]) {
    if (seen[job]) continue;
    seen[job] = 1;
    if (holders[job] === VACANT || place(skills, holders[job], holders, seen)) {
      holders[job] = worker;
      return true;
    }
  }
  return false;
}

run((n) => {
  const random = new Random(1955);
  const seen = new Uint8Array(SIZE);
  let filled = 0;
  let checksum = 0;
  for (let round = 0; round < n; round++) {
    const skills = [];
    for (let worker = 0; worker < SIZE; worker++) {
      const jobs = [];
      for (let left = random.below(4) + 1; left > 0; left--) jobs.push(random.below(SIZE));
      skills.push(jobs);
    }
    const holders = new Int32Array(SIZE).fill(VACANT);
    for (let worker = 0; worker < SIZE; worker++) place(skills, worker, holders, seen.fill(0));
    for (let job = 0; job < SIZE; job++) {
      if (holders[job] === VACANT) continue;
      filled++;
      checksum += job * holders[job];
    }
  }
  return { filled, checksum };
});
