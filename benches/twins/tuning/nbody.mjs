// Moves a star and seven planets under gravity for n steps, and compares their energy before and after.
import { Random, run } from "../shared.mjs";

const DT = 0.01;
const SOFTENING = 0.01;
const STAR_MASS = 40;

/** @typedef {{ mass: number, x: number, y: number, z: number, vx: number, vy: number, vz: number }} Body */

/** @type {(dx: number, dy: number, dz: number) => number} */
const distance = (dx, dy, dz) => Math.sqrt(dx * dx + dy * dy + dz * dz + SOFTENING);

/** @param {Body[]} bodies */
function advance(bodies) {
  for (const body of bodies) {
    for (const other of bodies) {
      if (other === body) continue;
      const dx = other.x - body.x;
      const dy = other.y - body.y;
      const dz = other.z - body.z;
      const d = distance(dx, dy, dz);
      const strength = (other.mass * DT) / (d * d * d);
      body.vx += dx * strength;
      body.vy += dy * strength;
      body.vz += dz * strength;
    }
  }
  for (const body of bodies) {
    body.x += body.vx * DT;
    body.y += body.vy * DT;
    body.z += body.vz * DT;
  }
}

/** @param {Body[]} bodies */
function energy(bodies) {
  let total = 0;
  for (const [i, a] of bodies.entries()) {
    let potential = 0;
    for (const b of bodies.slice(i + 1)) potential += (a.mass * b.mass) / distance(b.x - a.x, b.y - a.y, b.z - a.z);
    total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz) - potential;
  }
  return Math.floor(total * 1e9);
}

run((n) => {
  const random = new Random(16180);
  const spread = () => (random.below(2001) - 1000) / 1000;
  const bodies = [{ mass: STAR_MASS, x: 0, y: 0, z: 0, vx: 0, vy: 0, vz: 0 }];
  for (let id = 1; id <= 7; id++) {
    const radius = 3 * id;
    const mass = (1 + random.below(40)) / 1000;
    bodies.push({ mass, x: radius, y: spread(), z: spread(), vx: 0, vy: Math.sqrt(STAR_MASS / radius), vz: 0 });
  }
  const before = energy(bodies);
  for (let step = 0; step < n; step++) advance(bodies);
  return { before, after: energy(bodies) };
});
