// Writes n files of settings, with sections, comments and quoted strings, and reads each a character at a time.
import { Random, run } from "../shared.mjs";

const SECTIONS = ["server", "client", "cache", "log"];
const NAMES = ["host", "port", "retries", "timeout", "path", "level", "owner", "limit"];
const PHRASES = ["localhost", "two words", 'say \\"hi\\"', "C:\\\\temp", "a # b", "x = y"];

/** @param {Random} random */
function writeFile(random) {
  let text = "";
  for (let line = 0; line < 40; line++) {
    const kind = random.below(8);
    const name = random.draw();
    const value = random.draw();
    const key = NAMES[name % NAMES.length];
    if (kind === 0) text += `[${SECTIONS[name % SECTIONS.length]}]\n`;
    else if (kind === 1) text += `# about ${key}\n`;
    else if (kind < 5) text += `${key} = ${value % 10000}\n`;
    else text += `${key} = "${PHRASES[value % PHRASES.length]}"\n`;
  }
  return text;
}

/** @param {string} file */
function read(file) {
  /** @type {Map<string, Map<string, number | string>>} */
  const config = new Map();
  let mode = "key";
  let section = "main";
  let key = "";
  let text = "";

  /** @param {number | string} value */
  function store(value) {
    const settings = config.get(section);
    if (settings) settings.set(key, value);
    else config.set(section, new Map([[key, value]]));
    mode = "key";
    key = text = "";
  }

  for (const char of file) {
    switch (mode) {
      case "key":
        if (char === "[") {
          mode = "section";
          section = "";
        } else if (char === "#") mode = "comment";
        else if (char === "=") mode = "value";
        else if (char !== " " && char !== "\n") key += char;
        break;
      case "value":
        if (char === "\n") store(Number(text));
        else if (char === '"') mode = "string";
        else if (char !== " ") text += char;
        break;
      case "string":
        if (char === '"') store(text);
        else if (char === "\\") mode = "escape";
        else text += char;
        break;
      case "escape":
        text += char;
        mode = "string";
        break;
      case "section":
        if (char === "]") mode = "key";
        else section += char;
        break;
      default:
        if (char === "\n") mode = "key";
    }
  }
  return config;
}

run((n) => {
  const random = new Random(22360);
  const totals = { settings: 0, numbers: 0, letters: 0 };
  for (let round = 0; round < n; round++) {
    for (const section of read(writeFile(random)).values()) {
      for (const value of section.values()) {
        totals.settings++;
        if (typeof value === "number") totals.numbers += value;
        else totals.letters += value.length;
      }
    }
  }
  return totals;
});
