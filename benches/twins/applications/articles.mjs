// Indexes the articles of a help centre, and ranks them for each query by BM25.
import { order, push, sum, transform } from "../shared.mjs";

/** @typedef {{ slug: string, product: string, published: boolean, title: string, body: string }} Article */

const COMMON = new Set(["the", "a", "to", "of", "and", "in", "is", "how"]);

/** @param {string} text */
const terms = (text) =>
  text
    .toLowerCase()
    .split(" ")
    .map((word) => word.replace(/^[.,?]+|[.,?]+$/g, ""))
    .filter((word) => word !== "" && !COMMON.has(word))
    .map((word) => (word.length > 3 && word.endsWith("s") ? word.slice(0, -1) : word));

transform((/** @type {{ articles: Article[], queries: { text: string, product?: string }[] }} */ data) => {
  /** @type {Map<string, { document: number, count: number }[]>} */
  const index = new Map();
  const documents = data.articles.filter((article) => article.published).map((article, document) => {
    const title = terms(article.title);
    const all = [...title, ...title, ...terms(article.body)];
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const term of all) counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const [term, count] of counts) push(index, term, { document, count });
    return { slug: article.slug, product: article.product, size: all.length };
  });
  const usualSize = sum(documents, (document) => document.size) / documents.length;
  return data.queries.map((query) => {
    /** @type {Map<string, number>} */
    const scores = new Map();
    for (const term of new Set(terms(query.text))) {
      const found = index.get(term) ?? [];
      const rarity = Math.log(1 + (documents.length - found.length + 0.5) / (found.length + 0.5));
      for (const { document, count } of found) {
        const { slug, product, size } = documents[document];
        if (query.product && product !== query.product) continue;
        const damping = 1.2 * (0.25 + (0.75 * size) / usualSize);
        scores.set(slug, (scores.get(slug) ?? 0) + Math.floor((2200 * rarity * count) / (count + damping)));
      }
    }
    const hits = [...scores].sort((a, b) => b[1] - a[1] || order(a[0], b[0]));
    return { query: query.text, hits: hits.length, best: hits.slice(0, 5).map(([slug]) => slug) };
  });
});
