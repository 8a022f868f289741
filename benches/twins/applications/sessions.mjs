// Cuts page views into visits at each half hour of silence, and reports the funnel for each source of traffic.
import { countBy, groupBy, push, transform } from "../shared.mjs";

/** @typedef {{ visitor: string, at: number, url: string, agent: string, campaign?: { source: string } }} View */
/** @typedef {{ pages: number, seconds: number, depth: number, exit: string }} Visit */

const FUNNEL = ["product", "cart", "checkout", "thanks"];
const SILENCE = 30 * 60 * 1000;

/** @param {View[]} views */
function summary(views) {
  const sections = views.map((view) => view.url.split("?")[0].split("/")[1] || "home");
  return {
    pages: views.length,
    seconds: Math.floor((views[views.length - 1].at - views[0].at) / 1000),
    depth: sections.reduce((depth, name) => (name === FUNNEL[depth] ? depth + 1 : depth), 0),
    exit: sections[sections.length - 1],
  };
}

/** @param {Visit[]} visits */
function report(visits) {
  const seconds = visits.map((visit) => visit.seconds).sort((a, b) => a - b);
  return {
    visits: visits.length,
    bounces: visits.filter((visit) => visit.pages === 1).length,
    median_seconds: (seconds[(seconds.length - 1) >> 1] + seconds[seconds.length >> 1]) / 2,
    funnel: FUNNEL.map((_, step) => visits.filter((visit) => visit.depth > step).length),
    exits: countBy(visits, (visit) => visit.exit),
  };
}

transform((/** @type {View[]} */ views) => {
  const human = views.filter((view) => !view.agent.toLowerCase().includes("bot"));
  /** @type {Map<string, Visit[]>} */
  const sources = new Map();
  for (const own of groupBy(human, (view) => view.visitor).values()) {
    own.sort((a, b) => a.at - b.at);
    let start = 0;
    for (let end = 1; end <= own.length; end++) {
      if (end < own.length && own[end].at - own[end - 1].at <= SILENCE) continue;
      push(sources, own[start].campaign?.source ?? "direct", summary(own.slice(start, end)));
      start = end;
    }
  }
  return Object.fromEntries([...sources].map(([source, visits]) => [source, report(visits)]));
});
