// Sends each HTTP request to the first route of its host that fits, which forwards, redirects or refuses it.
import { countBy, groupBy, transform } from "../shared.mjs";

/** @typedef {{ test: "present", header: string } | { test: "equals" | "prefix", header: string, value: string }} Condition */
/** @typedef {{ type: "forward", service: string, to: string } | { type: "redirect", to: string } | { type: "refuse", status: number }} Action */
/** @typedef {{ host: string, path: string, methods: string[], when?: Condition[], action: Action }} Route */
/** @typedef {{ method: string, path: string, headers: Record<string, string> }} Request */

/** @param {string} path */
const segments = (path) => path.split("/").filter((part) => part !== "");

/** @type {(pattern: string[], parts: string[]) => boolean} */
const fits = (pattern, parts) =>
  (pattern.at(-1) === "*" ? parts.length >= pattern.length : parts.length === pattern.length) &&
  pattern.every((want, place) => want === parts[place] || want === "*" || want[0] === ":");

/**
 * @param {Condition} condition
 * @param {Map<string, string>} headers
 */
function holds(condition, headers) {
  const value = headers.get(condition.header);
  if (condition.test === "present") return value !== undefined;
  return condition.test === "equals" ? value === condition.value : (value ?? "").startsWith(condition.value);
}

transform((/** @type {{ routes: Route[], requests: Request[] }} */ data) => {
  const hosts = groupBy(data.routes.map((route) => ({ ...route, pattern: segments(route.path) })), (route) => route.host);
  const answers = data.requests.map((request) => {
    const parts = segments(request.path);
    const headers = new Map(Object.entries(request.headers).map(([name, value]) => [name.toLowerCase(), value]));
    const route = hosts.get(headers.get("host") ?? "")?.find(
      (route) =>
        route.methods.includes(request.method) &&
        fits(route.pattern, parts) &&
        (route.when ?? []).every((condition) => holds(condition, headers)),
    );
    if (!route) return { status: 404, target: null };
    const { action, pattern } = route;
    if (action.type === "refuse") return { status: action.status, target: null };
    const target = action.to.replace(/\{(\w+)\}/g, (_, name) => parts[pattern.indexOf(`:${name}`)]);
    if (action.type === "redirect") return { status: 308, target };
    return { status: 200, target: `http://${action.service}.internal${target}` };
  });
  return { statuses: countBy(answers, (answer) => answer.status), targets: answers.map((answer) => answer.target) };
});
