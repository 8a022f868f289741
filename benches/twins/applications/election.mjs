// Counts ranked ballots in each district, dropping the last candidate until one has a majority. A voter's last ballot counts.
import { groupBy, sum, transform } from "../shared.mjs";

/** @typedef {{ voter: string, district: string, marks: { candidate: string, rank: number }[] }} Ballot */

/**
 * A ballot is read down to the first rank that has two marks.
 * @type {(ballot: Ballot, candidates: string[]) => string[]}
 */
function preferences(ballot, candidates) {
  const marks = ballot.marks.sort((a, b) => a.rank - b.rank);
  const spoilt = marks.findIndex((mark, place) => mark.rank === marks[place + 1]?.rank);
  const read = spoilt < 0 ? marks : marks.slice(0, spoilt);
  return read.map((mark) => mark.candidate).filter((name) => candidates.includes(name));
}

/**
 * @param {string[][]} ballots
 * @param {string[]} standing
 */
function runoff(ballots, standing) {
  const rounds = [];
  for (;;) {
    const tally = standing.map((name) => ({ name, votes: 0 }));
    for (const ballot of ballots) {
      const choice = ballot.find((name) => standing.includes(name));
      if (choice) tally[standing.indexOf(choice)].votes++;
    }
    const total = sum(tally, (count) => count.votes);
    rounds.push({ tally, exhausted: ballots.length - total });
    const first = tally.find((count) => count.votes * 2 > total || tally.length === 1);
    if (first) return { winner: first.name, rounds };
    const last = tally.reduce((least, count) => (count.votes < least.votes ? count : least));
    standing = standing.filter((name) => name !== last.name);
  }
}

transform((/** @type {{ districts: { name: string, candidates: string[] }[], ballots: Ballot[] }} */ data) => {
  const latest = new Map(data.ballots.map((ballot) => [ballot.voter, ballot]));
  const boxes = groupBy(latest.values(), (ballot) => ballot.district);
  return data.districts.map(({ name, candidates }) => {
    const cast = boxes.get(name) ?? [];
    const valid = cast.map((ballot) => preferences(ballot, candidates)).filter((names) => names.length > 0);
    return { district: name, invalid: cast.length - valid.length, ...runoff(valid, candidates) };
  });
});
