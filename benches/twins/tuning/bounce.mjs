// Moves a hundred balls around a box for n steps.
import { Random, run } from "../shared.mjs";

const SIDE = 500;

/** @param {number} position */
const clamp = (position) => Math.max(0, Math.min(position, SIDE));

/** @param {{ x: number, y: number, dx: number, dy: number, bounces: number }} ball */
function move(ball) {
  const x = ball.x + ball.dx;
  const y = ball.y + ball.dy;
  const hitsWall = x < 0 || x > SIDE;
  const hitsFloor = y < 0 || y > SIDE;
  ball.x = clamp(x);
  ball.y = clamp(y);
  if (hitsWall) ball.dx = -ball.dx;
  if (hitsFloor) ball.dy = -ball.dy;
  if (hitsWall || hitsFloor) ball.bounces++;
}

run((n) => {
  const random = new Random(74755);
  const balls = Array.from({ length: 100 }, () => ({
    x: random.below(SIDE),
    y: random.below(SIDE),
    dx: random.below(300) - 150,
    dy: random.below(300) - 150,
    bounces: 0,
  }));
  for (let step = 0; step < n; step++) {
    for (const ball of balls) move(ball);
  }
  return {
    bounces: balls.reduce((total, ball) => total + ball.bounces, 0),
    places: balls.reduce((total, ball) => total + ball.x * SIDE + ball.y, 0),
  };
});
