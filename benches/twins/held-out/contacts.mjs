// Merges the contacts of several systems that share an email address or a telephone number. The newest details win.
import { groupBy, order, transform } from "../shared.mjs";

/** @typedef {{ id: string, updated: string, emails: string[], phone?: string, details: Record<string, string> }} Contact */

/** @param {string} address */
function mailbox(address) {
  const parts = address.trim().toLowerCase().split("@");
  return parts.length === 2 ? `${parts[0].split("+")[0]}@${parts[1]}` : null;
}

/** @param {string} text */
function telephone(text) {
  const digits = text.replace(/[^0-9]/g, "");
  return digits.length >= 9 ? digits.slice(-9) : null;
}

/** @param {{ contact: Contact, handles: string[] }[]} group */
function combine(group) {
  const history = group.toSorted((a, b) => order(a.contact.updated, b.contact.updated));
  return {
    ids: group.map((member) => member.contact.id),
    handles: [...new Set(group.flatMap((member) => member.handles))].sort(),
    details: Object.assign({}, ...history.map((member) => member.contact.details)),
  };
}

transform((/** @type {Contact[]} */ contacts) => {
  const members = contacts.map((contact, index) => {
    const found = [...contact.emails.map(mailbox), contact.phone ? telephone(contact.phone) : null];
    return { index, contact, handles: found.filter((handle) => handle !== null) };
  });
  const leaders = members.map((member) => member.index);

  /** @param {number} member */
  function leader(member) {
    while (leaders[member] !== member) member = leaders[member];
    return member;
  }

  /** @type {Map<string, number>} */
  const owners = new Map();
  for (const { index, handles } of members) {
    for (const handle of handles) {
      const owner = owners.get(handle);
      if (owner === undefined) {
        owners.set(handle, index);
      } else {
        const [a, b] = [leader(owner), leader(index)];
        leaders[Math.max(a, b)] = Math.min(a, b);
      }
    }
  }
  const people = [...groupBy(members, (member) => leader(member.index)).values()];
  return { people: people.length, merged: people.filter((group) => group.length > 1).map(combine) };
});
