// Counts the points of an n by n grid that stay in the Mandelbrot set, and the steps taken.
import { run } from "../shared.mjs";

const LIMIT = 50;

/**
 * @param {number} cx
 * @param {number} cy
 */
function escape(cx, cy) {
  let x = 0;
  let y = 0;
  let steps = 0;
  while (steps < LIMIT && x * x + y * y <= 4) {
    const nextX = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = nextX;
    steps++;
  }
  return steps;
}

run((n) => {
  let inside = 0;
  let total = 0;
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      const steps = escape((2 * column) / n - 1.5, (2 * row) / n - 1);
      if (steps === LIMIT) inside++;
      total += steps;
    }
  }
  return { inside, steps: total };
});
