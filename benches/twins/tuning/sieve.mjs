// Sieves the primes below each of n limits, and counts them and their twins.
import { Random, run } from "../shared.mjs";

/** @param {number} limit */
function primesBelow(limit) {
  const isPrime = new Uint8Array(limit).fill(1);
  for (let prime = 2; prime * prime <= limit; prime++) {
    if (!isPrime[prime]) continue;
    for (let multiple = prime * prime; multiple < limit; multiple += prime) isPrime[multiple] = 0;
  }
  const primes = [];
  for (let number = 2; number < limit; number++) {
    if (isPrime[number]) primes.push(number);
  }
  return primes;
}

run((n) => {
  const random = new Random(17);
  let count = 0;
  let twins = 0;
  for (let round = 0; round < n; round++) {
    const primes = primesBelow(50000 + random.below(50000));
    count += primes.length;
    for (let i = 1; i < primes.length; i++) {
      if (primes[i] - primes[i - 1] === 2) twins++;
    }
  }
  return { primes: count, twins };
});
