// Joins the spans of distributed traces into trees, and finds where the time goes and where errors begin.
import { add, groupBy, order, transform } from "../shared.mjs";

/** @typedef {{ trace: string, id: string, parent: string | null, service: string, name: string }} Names */
/** @typedef {Names & { start: number, end: number, error?: { kind: string } }} Span */
/** @typedef {{ span: Span, below: Node[] }} Node */
/** @typedef {{ spans: number, own_micros: number, worst: number, causes: Record<string, number> }} Service */

/** @type {(span: Span, children: Map<string | null, Span[]>) => Node} */
function grow(span, children) {
  const below = (children.get(span.id) ?? []).sort((a, b) => a.start - b.start);
  return { span, below: below.map((child) => grow(child, children)) };
}

/**
 * Calls may overlap, so a span's own time is what none of them covers.
 * @param {Node} node
 */
function ownTime(node) {
  let until = node.span.start;
  let covered = 0;
  for (const { span } of node.below) {
    covered += Math.max(0, span.end - Math.max(until, span.start));
    until = Math.max(until, span.end);
  }
  return node.span.end - node.span.start - covered;
}

/** @type {(node: Node, services: Record<string, Service>) => void} */
function charge(node, services) {
  const service = (services[node.span.service] ??= { spans: 0, own_micros: 0, worst: 0, causes: {} });
  const micros = ownTime(node);
  service.spans++;
  service.own_micros += micros;
  service.worst = Math.max(service.worst, micros);
  if (node.span.error && node.below.every((child) => !child.span.error)) add(service.causes, node.span.error.kind, 1);
  for (const child of node.below) charge(child, services);
}

/** @type {(node: Node) => string} */
function criticalPath({ span, below }) {
  const step = `${span.service}.${span.name}`;
  if (below.length === 0) return step;
  return `${step} > ${criticalPath(below.reduce((last, child) => (child.span.end > last.span.end ? child : last)))}`;
}

transform((/** @type {Span[]} */ spans) => {
  const trees = [];
  for (const trace of groupBy(spans, (span) => span.trace).values()) {
    const children = groupBy(trace, (span) => span.parent);
    const root = children.get(null)?.[0];
    if (root) trees.push(grow(root, children));
  }
  /** @type {Record<string, Service>} */
  const services = {};
  for (const tree of trees) charge(tree, services);
  trees.sort(({ span: a }, { span: b }) => b.end - b.start - (a.end - a.start) || order(a.trace, b.trace));
  return { services, slowest: trees.slice(0, 50).map((tree) => ({ trace: tree.span.trace, path: criticalPath(tree) })) };
});
