// Checks submitted forms against rules that are data, and gives each rejected one its messages.
import { countBy, transform } from "../shared.mjs";

/** @typedef {{ kind: "length" | "between", min: number, max: number } | { kind: "email" }} Shape */
/** @typedef {Shape | { kind: "one_of", choices: string[] } | { kind: "same_as", field: string }} Rule */
/** @typedef {{ name: string, required?: boolean, required_if?: { field: string, is: string }, rules: Rule[] }} Field */
/** @typedef {{ id: string, form: string, answers: Record<string, string> }} Submission */

/** @type {(submission: Submission, field: string) => string} */
const answer = (submission, field) => submission.answers[field]?.trim() ?? "";

/** @type {(rule: Rule, value: string, submission: Submission) => string | null} */
function problem(rule, value, submission) {
  switch (rule.kind) {
    case "length":
      return value.length >= rule.min && value.length <= rule.max ? null : `must have ${rule.min} to ${rule.max} characters`;
    case "email":
      return /^[^@ ]+@[^@ .]+(\.[^@ .]+)+$/.test(value) ? null : "is not an email address";
    case "between": {
      const amount = Number(value);
      if (Number.isNaN(amount)) return "is not a number";
      return amount >= rule.min && amount <= rule.max ? null : `must be from ${rule.min} to ${rule.max}`;
    }
    case "one_of":
      return rule.choices.includes(value) ? null : `must be one of ${rule.choices.join(", ")}`;
    case "same_as":
      return value === answer(submission, rule.field) ? null : `differs from ${rule.field}`;
  }
}

/** @type {(field: Field, submission: Submission) => string[]} */
function messages(field, submission) {
  const value = answer(submission, field.name);
  if (value !== "") return field.rules.map((rule) => problem(rule, value, submission)).filter((text) => text !== null);
  const when = field.required_if;
  return field.required || (when && answer(submission, when.field) === when.is) ? ["is required"] : [];
}

transform((/** @type {{ forms: Record<string, Field[]>, submissions: Submission[] }} */ data) => {
  const rejected = [];
  for (const submission of data.submissions) {
    /** @type {Record<string, string[]>} */
    const errors = {};
    for (const field of data.forms[submission.form]) {
      const found = messages(field, submission);
      if (found.length > 0) errors[field.name] = found;
    }
    if (Object.keys(errors).length > 0) rejected.push({ id: submission.id, errors });
  }
  const fields = countBy(rejected.flatMap((result) => Object.keys(result.errors)), (name) => name);
  return { accepted: data.submissions.length - rejected.length, fields, rejected };
});
