// Replays a season of team games to rate the players by Elo's method, and lists the best of each region.
import assert from "node:assert";
import { push, sum, transform } from "../shared.mjs";

/** @typedef {{ player: string, points: number, left_early?: boolean }} Seat */
/** @typedef {{ home: Seat[], away: Seat[], result: { type: "win", winner: string } | { type: "draw" } | { type: "void" } }} Game */
/** @typedef {Map<string, typeof NEWCOMER>} Table */

const NEWCOMER = { rating: 1500, games: 0, wins: 0, streak: 0, best_streak: 0, points: 0 };

/** @type {(table: Table, team: Seat[]) => number} */
const strength = (table, team) => sum(team, (seat) => (table.get(seat.player) ?? NEWCOMER).rating) / team.length;

/** @type {(table: Table, team: Seat[], score: number, expected: number) => void} */
function credit(table, team, score, expected) {
  for (const seat of team) {
    let standing = table.get(seat.player);
    if (!standing) table.set(seat.player, (standing = { ...NEWCOMER }));
    const change = Math.floor((standing.games < 10 ? 48 : 24) * (score - expected) + 0.5);
    standing.rating += seat.left_early ? Math.min(change, 0) - 10 : change;
    standing.games++;
    if (score === 1) standing.wins++;
    standing.streak = score === 1 ? standing.streak + 1 : 0;
    standing.best_streak = Math.max(standing.best_streak, standing.streak);
    standing.points += seat.points;
  }
}

transform((/** @type {{ players: { id: string, name: string, region: string }[], games: Game[] }} */ season) => {
  /** @type {Table} */
  const table = new Map();
  for (const { home, away, result } of season.games) {
    if (result.type === "void") continue;
    assert(home.length === away.length, "the teams are of one size");
    const expected = 1 / (1 + 10 ** ((strength(table, away) - strength(table, home)) / 400));
    const score = result.type === "draw" ? 0.5 : result.winner === "home" ? 1 : 0;
    credit(table, home, score, expected);
    credit(table, away, 1 - score, 1 - expected);
  }
  /** @type {Map<string, ({ name: string } & typeof NEWCOMER)[]>} */
  const regions = new Map();
  for (const { id, name, region } of season.players) {
    const standing = table.get(id);
    if (standing && standing.games >= 5) push(regions, region, { name, ...standing });
  }
  return Object.fromEntries([...regions].map(([region, rows]) => [region, rows.sort((a, b) => b.rating - a.rating).slice(0, 100)]));
});
