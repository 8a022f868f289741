// Three lifts carry the passengers of a building with sixteen floors for n ticks.
import { Random, run } from "../shared.mjs";

const FLOORS = 16;
const CAPACITY = 6;

/** @typedef {{ from: number, to: number, since: number }} Person */
/** @typedef {{ floor: number, heading: number, riders: Person[] }} Lift */
/** @typedef {{ waiting: Person[], delivered: number, spent: number, longest: number }} Building */

/** @param {Person} person */
const direction = (person) => (person.to > person.from ? 1 : -1);

/**
 * Whether the lift would meet this person by keeping to its heading.
 * @type {(person: Person, lift: Lift) => boolean}
 */
const ahead = (person, lift) =>
  person.from === lift.floor ? direction(person) === lift.heading : (person.from - lift.floor) * lift.heading > 0;

/** @type {(building: Building, lift: Lift, tick: number) => void} */
function serve(building, lift, tick) {
  const riders = [];
  for (const person of lift.riders) {
    if (person.to === lift.floor) {
      building.delivered++;
      building.spent += tick - person.since;
      building.longest = Math.max(building.longest, tick - person.since);
    } else {
      riders.push(person);
    }
  }
  if (riders.length === 0 && !building.waiting.some((person) => ahead(person, lift))) lift.heading = -lift.heading;
  const waiting = [];
  for (const person of building.waiting) {
    if (person.from === lift.floor && direction(person) === lift.heading && riders.length < CAPACITY) {
      riders.push(person);
    } else {
      waiting.push(person);
    }
  }
  building.waiting = waiting;
  lift.riders = riders;
  lift.floor = Math.max(0, Math.min(lift.floor + lift.heading, FLOORS - 1));
}

run((n) => {
  const random = new Random(24494);
  const lifts = [0, 5, 10].map((floor) => ({ floor, heading: 1, riders: [] }));
  /** @type {Building} */
  const building = { waiting: [], delivered: 0, spent: 0, longest: 0 };
  for (let tick = 0; tick < n; tick++) {
    const chance = random.below(5);
    const from = random.below(FLOORS);
    const offset = random.below(FLOORS - 1);
    if (chance < 3) building.waiting.push({ from, to: (from + 1 + offset) % FLOORS, since: tick });
    for (const lift of lifts) serve(building, lift, tick);
  }
  const { delivered, spent, longest, waiting } = building;
  return { delivered, spent, longest, waiting: waiting.length };
});
