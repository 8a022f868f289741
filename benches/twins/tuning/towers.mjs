// Moves a tower of Hanoi to another peg n times.
import { Random, run } from "../shared.mjs";

const DISKS = 12;

run((n) => {
  const random = new Random(19);
  const pegs = [Array.from({ length: DISKS }, (_, i) => DISKS - i), [], []];
  let moves = 0;
  let effort = 0;

  /** @type {(from: number, to: number) => void} */
  const moveDisk = (from, to) => {
    const disk = /** @type {number} */ (pegs[from].pop());
    pegs[to].push(disk);
    moves++;
    effort += disk * (to + 1);
  };

  /** @type {(height: number, from: number, to: number) => void} */
  const moveTower = (height, from, to) => {
    if (height === 1) return moveDisk(from, to);
    const spare = 3 - from - to;
    moveTower(height - 1, from, spare);
    moveDisk(from, to);
    moveTower(height - 1, spare, to);
  };

  for (let round = 0; round < n; round++) {
    const from = pegs.findIndex((peg) => peg.length > 0);
    moveTower(DISKS, from, (from + 1 + random.below(2)) % 3);
  }
  return { moves, effort };
});
