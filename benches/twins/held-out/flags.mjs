// Works out every feature flag for every user, from trees of conditions and gradual rollouts.
import { countBy, transform } from "../shared.mjs";

/** @typedef {{ op: "one_of", trait: string, values: string[] } | { op: "at_least", counter: string, value: number }} Lookup */
/** @typedef {Lookup | { op: "email_ends", value: string } | { op: "segment", name: string }} Leaf */
/** @typedef {Leaf | { op: "all" | "any", of: Test[] } | { op: "not", test: Test }} Test */
/** @typedef {{ when: Test, rollout: { below: number, variant: string }[] }} Rule */
/** @typedef {{ key: string, enabled: boolean, salt: number, fallback: string, rules: Rule[] }} Flag */
/** @typedef {{ id: number, email: string, traits: Record<string, string>, counters: Record<string, number> }} User */

transform((/** @type {{ segments: Record<string, Test>, flags: Flag[], users: User[] }} */ data) => {
  /** @type {(test: Test, user: User) => boolean} */
  function holds(test, user) {
    switch (test.op) {
      case "all":
        return test.of.every((part) => holds(part, user));
      case "any":
        return test.of.some((part) => holds(part, user));
      case "not":
        return !holds(test.test, user);
      case "segment":
        return holds(data.segments[test.name], user);
      case "one_of":
        return test.values.includes(user.traits[test.trait]);
      case "at_least":
        return (user.counters[test.counter] ?? 0) >= test.value;
      case "email_ends":
        return user.email.endsWith(test.value);
    }
  }

  /** @type {(flag: Flag, user: User) => string} */
  function variant(flag, user) {
    if (!flag.enabled) return flag.fallback;
    const bucket = ((user.id * 7919 + flag.salt) % 10007) % 100;
    const rule = flag.rules.find((rule) => holds(rule.when, user));
    return rule?.rollout.find((share) => bucket < share.below)?.variant ?? flag.fallback;
  }

  const staff = data.users.filter((user) => user.traits.plan === "staff");
  return {
    variants: Object.fromEntries(data.flags.map((flag) => [flag.key, countBy(data.users, (user) => variant(flag, user))])),
    previews: staff.map((user) => ({
      email: user.email,
      flags: data.flags.filter((flag) => variant(flag, user) !== flag.fallback).map((flag) => flag.key),
    })),
  };
});
