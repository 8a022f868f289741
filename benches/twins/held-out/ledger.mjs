// Posts a journal by double entry in the home currency, and adds up each month along the tree of accounts.
import assert from "node:assert";
import { add, sum, transform } from "../shared.mjs";

/** @typedef {{ name: string, closed?: string }} Account */
/** @typedef {{ id: string, date: string, currency: string, postings: { account: string, cents: number }[] }} Entry */
/** @typedef {{ accounts: Account[], rates: Record<string, Record<string, number>>, journal: Entry[] }} Input */

/** @type {(entry: Entry, accounts: Map<string, Account>) => string | null} */
function fault(entry, accounts) {
  const stray = entry.postings.find((posting) => !accounts.has(posting.account));
  if (stray) return `there is no account ${stray.account}`;
  const closed = entry.postings.find((posting) => (accounts.get(posting.account)?.closed ?? "9999") < entry.date);
  if (closed) return `${closed.account} is closed`;
  const gap = sum(entry.postings, (posting) => posting.cents);
  return gap === 0 ? null : `it is out of balance by ${gap}`;
}

/** @param {Record<string, number>} totals */
function rollUp(totals) {
  assert(sum(Object.values(totals), (cents) => cents) === 0, "the month balances");
  /** @type {Record<string, number>} */
  const tree = {};
  for (const [name, cents] of Object.entries(totals)) {
    const parts = name.split(":");
    for (let end = 1; end <= parts.length; end++) add(tree, parts.slice(0, end).join(":"), cents);
  }
  return tree;
}

transform((/** @type {Input} */ books) => {
  const accounts = new Map(books.accounts.map((account) => [account.name, account]));
  /** @type {Record<string, Record<string, number>>} */
  const months = {};
  const rejected = [];
  for (const entry of books.journal) {
    const reason = fault(entry, accounts);
    if (reason) {
      rejected.push(`${entry.id}: ${reason}`);
      continue;
    }
    const month = entry.date.slice(0, 7);
    const totals = (months[month] ??= {});
    const rate = books.rates[month][entry.currency];
    let rest = 0;
    for (const posting of entry.postings) {
      const cents = Math.floor(posting.cents * rate);
      add(totals, posting.account, cents);
      rest += cents;
    }
    if (rest !== 0) add(totals, "expenses:rounding", -rest);
  }
  return { months: Object.fromEntries(Object.entries(months).map(([month, totals]) => [month, rollUp(totals)])), rejected };
});
