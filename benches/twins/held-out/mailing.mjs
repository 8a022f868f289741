// Renders an email for each recipient from a template in their language, with conditions, loops and escaping.
import { transform } from "../shared.mjs";

/** @typedef {{ type: "text", text: string } | { type: "field", path: string, style?: string } | { type: "partial", name: string }} Leaf */
/** @typedef {Leaf | { type: "if", path: string, then: Node[], otherwise: Node[] } | { type: "each", path: string, name: string, body: Node[] }} Node */
/** @typedef {Record<string, unknown>} Scope */
/** @typedef {{ email: string, locale: string, unsubscribed?: boolean, fields: Scope }} Recipient */
/** @typedef {{ templates: Record<string, { subject: Node[], body: Node[] }>, partials: Record<string, Node[]>, recipients: Recipient[] }} Job */

/** @type {(scope: unknown, path: string) => unknown} */
const get = (scope, path) => path.split(".").reduce((value, step) => /** @type {Scope | undefined} */ (value)?.[step], scope);

/** @type {(value: unknown, style?: string) => string} */
function show(value, style) {
  if (value === undefined || value === null) return "";
  if (style === "money") return (Number(value) / 100).toFixed(2);
  const text = style === "upper" ? String(value).toUpperCase() : String(value);
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

transform((/** @type {Job} */ job) => {
  /** @type {(nodes: Node[], scope: Scope) => string} */
  function render(nodes, scope) {
    let out = "";
    for (const node of nodes) {
      if (node.type === "text") out += node.text;
      else if (node.type === "field") out += show(get(scope, node.path), node.style);
      else if (node.type === "if") out += render(get(scope, node.path) ? node.then : node.otherwise, scope);
      else if (node.type === "partial") out += render(job.partials[node.name], scope);
      else {
        const items = /** @type {unknown[] | undefined} */ (get(scope, node.path));
        for (const item of items ?? []) out += render(node.body, { ...scope, [node.name]: item });
      }
    }
    return out;
  }

  return job.recipients.filter((recipient) => !recipient.unsubscribed).map(({ email, locale, fields }) => {
    const template = job.templates[locale.split("-")[0]] ?? job.templates.en;
    return { to: email, subject: render(template.subject, fields), html: render(template.body, fields) };
  });
});
