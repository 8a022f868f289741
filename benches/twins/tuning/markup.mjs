// Scans n pages of careless markup, and matches their tags.
import { Random, run } from "../shared.mjs";

const PIECES = ["<p>", "</p>", "<em>", "</em>", "<table>", "</table>", "some words ", "and a few more. ", "x "];

/** @param {string} text */
function scan(text) {
  const tags = [];
  let mode = "text";
  let start = 0;
  let letters = 0;
  for (let at = 0; at < text.length; at++) {
    if (mode === "text" && text[at] !== "<") {
      letters++;
    } else if (text[at] === ">") {
      tags.push({ kind: mode, name: text.slice(start, at) });
      mode = "text";
    } else if (mode === "text" || text[at] === "/") {
      mode = mode === "text" ? "open" : "close";
      start = at + 1;
    }
  }
  return { tags, letters };
}

run((n) => {
  const random = new Random(37);
  let letters = 0;
  let matched = 0;
  for (let page = 0; page < n; page++) {
    const scanned = scan(Array.from({ length: 200 }, () => random.pick(PIECES)).join(""));
    letters += scanned.letters;
    const open = [];
    for (const { kind, name } of scanned.tags) {
      if (kind === "open") {
        open.push(name);
      } else if (open.at(-1) === name) {
        open.pop();
        matched++;
      }
    }
  }
  return { letters, matched };
});
