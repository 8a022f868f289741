// Cars on a ring road for n steps, by the rules of Nagel and Schreckenberg.
import { Random, run } from "../shared.mjs";

const FLEET = 200;
const ROAD = 1400;

run((n) => {
  const cars = Array.from({ length: FLEET }, (_, i) => ({ place: i * 7, speed: 0, random: new Random(41 + i * 1009), driven: 0 }));
  for (let step = 0; step < n; step++) {
    // The last car follows the first, which has moved by its turn.
    const first = cars[0].place;
    for (let i = 0; i < FLEET; i++) {
      const car = cars[i];
      const ahead = i + 1 < FLEET ? cars[i + 1].place : first;
      const safe = Math.min(car.speed + 1, 5, (ahead - car.place - 1 + ROAD) % ROAD);
      car.speed = car.random.below(4) === 0 && safe > 0 ? safe - 1 : safe;
      car.place = (car.place + car.speed) % ROAD;
      car.driven += car.speed;
    }
  }
  return { driven: cars.reduce((total, car) => total + car.driven, 0), stopped: cars.filter((car) => car.speed === 0).length };
});
