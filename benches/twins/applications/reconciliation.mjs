// Matches a bank's statement to open invoices, by the number in the payment's text or else by payer and amount.
import { groupBy, transform } from "../shared.mjs";

/** @typedef {{ number: string, customer: string, cents: number, currency: string }} Invoice */
/** @typedef {{ id: string, payer: string, amount: string, currency: string, text: string }} Line */

transform((/** @type {{ invoices: Invoice[], statement: Line[] }} */ data) => {
  const byNumber = new Map(data.invoices.map((invoice) => [invoice.number, invoice]));
  const byPayer = groupBy(data.invoices, (invoice) => invoice.customer.toUpperCase());
  /** @type {Map<string, number>} */
  const paid = new Map();

  /**
   * @param {Line} line
   * @param {number} amount
   */
  function invoiceFor(line, amount) {
    for (const word of line.text.toUpperCase().split(" ")) {
      const quoted = byNumber.get(word.replace(/^[.,#]+|[.,#]+$/g, ""));
      if (quoted) return quoted;
    }
    return byPayer.get(line.payer)?.find((invoice) => invoice.cents === amount && !paid.has(invoice.number));
  }

  const unmatched = [];
  for (const line of data.statement) {
    const amount = Math.round(Number(line.amount.replaceAll(",", "")) * 100);
    if (Number.isNaN(amount)) {
      unmatched.push({ line: line.id, reason: "unreadable amount" });
      continue;
    }
    const invoice = invoiceFor(line, amount);
    if (!invoice) {
      unmatched.push({ line: line.id, reason: "no invoice" });
    } else if (invoice.currency !== line.currency) {
      unmatched.push({ line: line.id, reason: `${invoice.number} is not in ${line.currency}` });
    } else {
      paid.set(invoice.number, (paid.get(invoice.number) ?? 0) + amount);
    }
  }
  /** @type {Record<string, { count: number, due: number }>} */
  const invoices = {};
  for (const invoice of data.invoices) {
    const due = invoice.cents - (paid.get(invoice.number) ?? 0);
    const status = Math.abs(due) <= 100 ? "settled" : due < 0 ? "overpaid" : due < invoice.cents ? "part paid" : "open";
    const total = (invoices[status] ??= { count: 0, due: 0 });
    total.count++;
    total.due += due;
  }
  return { invoices, unmatched };
});
