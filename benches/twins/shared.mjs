// What the twins of the tuning and held-out sets share.

/** Lehmer's generator. Its products stay below 2^53, so they are exact. */
export class Random {
  /** @param {number} seed */
  constructor(seed) {
    this.seed = seed;
  }

  draw() {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed;
  }

  /** @param {number} limit */
  below(limit) {
    return this.draw() % limit;
  }

  /**
   * @template T
   * @param {ArrayLike<T>} choices
   */
  pick(choices) {
    return choices[this.below(choices.length)];
  }
}

/**
 * Prints a program's result for the size on the command line.
 * @param {(n: number) => unknown} program
 */
export function run(program) {
  console.log(JSON.stringify(program(Number(process.argv[2]))));
}
