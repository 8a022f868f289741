// Replays each ticket's history to see whether it was answered and solved in time, counting only office hours.
import { transform } from "../shared.mjs";

/** @typedef {{ offset: number, opens: number, closes: number }} Team */
/** @typedef {{ type: "reply", by: string } | { type: "status" | "priority", to: string } | { type: "assign", agent: string }} Change */
/** @typedef {{ id: number, team: string, opened: number, priority: string, events: ({ at: number } & Change)[] }} Ticket */
/** @typedef {{ teams: Record<string, Team>, targets: Record<string, { reply: number, solve: number }>, tickets: Ticket[] }} Input */
/** @typedef {{ tickets: number, minutes: number, reopened: number, late_replies: number, late_solutions: number[] }} Scorecard */

/**
 * The office minutes up to a time in seconds since 1970, which began on a Thursday.
 * @type {(time: number, team: Team) => number}
 */
function workedUntil(time, team) {
  const local = Math.floor(time / 60) + team.offset + 3 * 1440;
  const days = Math.floor(local / 1440);
  const shift = team.closes - team.opens;
  const today = days % 7 < 5 ? Math.min(shift, Math.max(0, (local % 1440) - team.opens)) : 0;
  return (Math.floor(days / 7) * 5 + Math.min(days % 7, 5)) * shift + today;
}

transform((/** @type {Input} */ data) => {
  /** @type {Record<string, Scorecard>} */
  const cards = {};
  for (const ticket of data.tickets) {
    const team = data.teams[ticket.team];
    let { opened: at, priority } = ticket;
    let status = "open";
    let agent = "nobody";
    let spent = 0;
    let reopened = false;
    let firstReply;
    for (const event of ticket.events) {
      if (status === "open") spent += workedUntil(event.at, team) - workedUntil(at, team);
      at = event.at;
      if (event.type === "assign") agent = event.agent;
      else if (event.type === "status") status = event.to;
      else if (event.type === "priority") priority = event.to;
      else if (event.type === "reply" && event.by === "agent") firstReply ??= spent;
      else {
        reopened ||= status === "solved";
        status = "open";
      }
    }
    const target = data.targets[priority];
    const card = (cards[agent] ??= { tickets: 0, minutes: 0, reopened: 0, late_replies: 0, late_solutions: [] });
    card.tickets++;
    card.minutes += spent;
    if (reopened) card.reopened++;
    if ((firstReply ?? spent) > target.reply) card.late_replies++;
    if (spent > target.solve) card.late_solutions.push(ticket.id);
  }
  return cards;
});
