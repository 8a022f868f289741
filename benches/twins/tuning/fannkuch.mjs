// Counts the pancake flips of n successive permutations of a shuffled deck.
import { Random, run } from "../shared.mjs";

const SIZE = 12;

/** @type {(cards: number[], i: number, j: number) => void} */
const swap = (cards, i, j) => {
  const card = cards[i];
  cards[i] = cards[j];
  cards[j] = card;
};

/** @type {(cards: number[], first: number, last: number) => void} */
const reverse = (cards, first, last) => {
  while (first < last) swap(cards, first++, last--);
};

/** @param {number[]} cards */
function countFlips(cards) {
  const pile = cards.slice();
  let flips = 0;
  for (; pile[0] !== 0; flips++) reverse(pile, 0, pile[0]);
  return flips;
}

/** @param {number[]} cards */
function advance(cards) {
  let pivot = SIZE - 2;
  while (cards[pivot] > cards[pivot + 1]) pivot--;
  let larger = SIZE - 1;
  while (cards[larger] < cards[pivot]) larger--;
  swap(cards, pivot, larger);
  reverse(cards, pivot + 1, SIZE - 1);
}

run((n) => {
  const random = new Random(11);
  const cards = Array.from({ length: SIZE }, (_, card) => card);
  for (let at = 0; at < SIZE; at++) swap(cards, at, random.below(at + 1));
  let checksum = 0;
  let most = 0;
  for (let round = 0; round < n; round++) {
    const flips = countFlips(cards);
    checksum += round % 2 === 0 ? flips : -flips;
    most = Math.max(most, flips);
    advance(cards);
  }
  return { checksum, most };
});
