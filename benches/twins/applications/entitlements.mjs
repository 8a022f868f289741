// Decides on requests for access. Roles inherit rules, a denial beats a grant, and some grants need a second factor.
import { add, order, transform } from "../shared.mjs";

/** @typedef {{ effect: string, actions: string[], resource: string, needs_mfa?: boolean }} Rule */
/** @typedef {{ id: string, name: string, team: string, roles: string[], suspended?: boolean }} User */
/** @typedef {{ user: string, action: string, resource: string, context: { mfa: boolean } }} Request */
/** @typedef {{ roles: Record<string, { inherits: string[], rules: Rule[] }>, users: User[], requests: Request[] }} Input */

/**
 * @param {Request} request
 * @param {User & { rules: Rule[] } | undefined} user
 */
function decide(request, user) {
  if (!user) return "unknown user";
  if (user.suspended) return "suspended";
  const matching = user.rules.filter(
    (rule) =>
      (rule.actions.includes(request.action) || rule.actions.includes("*")) &&
      request.resource.startsWith(rule.resource.replaceAll("{team}", user.team)),
  );
  if (matching.length === 0) return "no grant";
  if (matching.some((rule) => rule.effect === "deny")) return "denied";
  return request.context.mfa || matching.some((rule) => !rule.needs_mfa) ? "allowed" : "needs a second factor";
}

transform((/** @type {Input} */ data) => {
  /** @type {(name: string) => string[]} */
  const lineage = (name) => [name, ...data.roles[name].inherits.flatMap(lineage)];
  /** @param {User} user */
  const rulesOf = (user) => [...new Set(user.roles.flatMap(lineage))].flatMap((name) => data.roles[name].rules);
  const users = new Map(data.users.map((user) => [user.id, { ...user, rules: rulesOf(user) }]));
  /** @type {Record<string, Record<string, number>>} */
  const outcomes = {};
  /** @type {Record<string, number>} */
  const denials = {};
  for (const request of data.requests) {
    const outcome = decide(request, users.get(request.user));
    add((outcomes[request.action] ??= {}), outcome, 1);
    if (outcome === "denied") add(denials, request.user, 1);
  }
  const ranked = Object.entries(denials).sort((a, b) => b[1] - a[1] || order(a[0], b[0]));
  return { outcomes, suspects: ranked.slice(0, 20).map(([id, count]) => `${users.get(id)?.name}: ${count}`) };
});
