/* global document */
import { load, RuleError } from "./signup.mjs";

const rule = await load({ budget: { timeMs: 1000 } });
const form = document.forms[0];

/**
 * @param {string} id
 * @param {string} text
 */
function show(id, text) {
  /** @type {HTMLOutputElement} */ (form.elements.namedItem(id)).value = text;
}

function evaluate() {
  for (const output of form.querySelectorAll("output")) output.value = "";
  try {
    const { price } = /** @type {{ price: number }} */ (rule.run({ form: Object.fromEntries(new FormData(form)) }));
    show("price", `€${price} a month`);
  } catch (error) {
    if (!(error instanceof RuleError && error.evidence)) throw error;
    for (const { ok, msg, details } of error.evidence) if (!ok) show(`${details?.field}-fault`, msg);
  }
}

form.addEventListener("input", evaluate);
evaluate();
