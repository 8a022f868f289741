// Merges each deployment's layers of configuration, fills in its variables, and lists how the live one differs.
import { countBy, transform } from "../shared.mjs";

/** @typedef {Record<string, unknown>} Settings */
/** @typedef {{ id: string, service: string, environment: string, region: string, overrides: Settings, live: Settings }} Deployment */
/** @typedef {{ defaults: Settings, environments: Settings, services: Settings, deployments: Deployment[] }} Input */

/**
 * @param {unknown} value
 * @returns {value is Settings}
 */
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * A null in the upper layer removes the setting.
 * @type {(base: unknown, layer: unknown) => unknown}
 */
function overlay(base, layer) {
  if (!isRecord(base) || !isRecord(layer)) return layer;
  const merged = { ...base };
  for (const [key, value] of Object.entries(layer)) {
    if (value === null) delete merged[key];
    else merged[key] = overlay(merged[key], value);
  }
  return merged;
}

/** @type {(value: unknown, names: Record<string, string>) => unknown} */
function fill(value, names) {
  if (typeof value === "string") return value.replace(/\{(\w+)\}/g, (whole, name) => names[name] ?? whole);
  if (Array.isArray(value)) return value.map((item) => fill(item, names));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, fill(field, names)]));
}

/** @type {(wanted: unknown, live: unknown, path: string) => { op: string, path: string, value?: unknown }[]} */
function differences(wanted, live, path) {
  if (isRecord(wanted) && isRecord(live)) {
    const keys = [...new Set([...Object.keys(wanted), ...Object.keys(live)])].sort();
    return keys.flatMap((key) => differences(wanted[key], live[key], `${path}/${key}`));
  }
  if (wanted === live || (Array.isArray(wanted) && JSON.stringify(wanted) === JSON.stringify(live))) return [];
  if (wanted === undefined) return [{ op: "remove", path }];
  return [{ op: live === undefined ? "add" : "replace", path, value: wanted }];
}

transform((/** @type {Input} */ data) => {
  const reports = data.deployments.map(({ id, service, environment, region, overrides, live }) => {
    const merged = [data.environments[environment], data.services[service], overrides].reduce(overlay, data.defaults);
    return { id, changes: differences(fill(merged, { service, environment, region }), live, "") };
  });
  const drifted = reports.filter((report) => report.changes.length > 0);
  return { drifted, paths: countBy(drifted.flatMap((report) => report.changes), (change) => change.path) };
});
