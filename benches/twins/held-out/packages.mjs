// Locks each project's dependencies, nearest first, to the newest release that fits, and reports conflicts and licences.
import { sum, transform } from "../shared.mjs";

/** @typedef {{ name: string, dependencies: Record<string, string> }} Project */
/** @typedef {{ version: string, size: number, licence: string, yanked?: boolean, dependencies: Record<string, string> }} Release */
/** @typedef {Release & { number: number[] }} Candidate */

/** @param {string} text */
const read = (text) => text.split(".").map(Number);

/** @type {(a: number[], b: number[]) => number} */
const compare = (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

/** @type {(sign: string, least: number[], number: number[]) => boolean} */
function allows(sign, least, number) {
  if (sign === "=") return compare(number, least) === 0;
  return number[0] === least[0] && (sign === "^" || number[1] === least[1]) && compare(number, least) >= 0;
}

/**
 * @param {Project} project
 * @param {Map<string, Candidate[]>} registry
 */
function resolve(project, registry) {
  /** @type {Map<string, Candidate>} */
  const lock = new Map();
  const problems = [];
  const queue = Object.entries(project.dependencies);
  for (const [name, wanted] of queue) {
    const least = read(wanted.slice(1));
    const locked = lock.get(name);
    if (locked) {
      if (!allows(wanted[0], least, locked.number)) problems.push(`${name} ${locked.version} is not ${wanted}`);
      continue;
    }
    const release = registry.get(name)?.find((release) => allows(wanted[0], least, release.number));
    if (release) {
      lock.set(name, release);
      queue.push(...Object.entries(release.dependencies));
    } else {
      problems.push(`nothing fits ${name} ${wanted}`);
    }
  }
  const releases = [...lock.values()];
  const licences = [...new Set(releases.map((release) => release.licence))].sort();
  return { project: project.name, packages: lock.size, bytes: sum(releases, (release) => release.size), licences, problems };
}

transform((/** @type {{ packages: { name: string, releases: Release[] }[], projects: Project[] }} */ data) => {
  /** @type {Map<string, Candidate[]>} */
  const registry = new Map();
  for (const { name, releases } of data.packages) {
    const usable = releases.filter((release) => !release.yanked).map((release) => ({ ...release, number: read(release.version) }));
    registry.set(name, usable.sort((a, b) => compare(b.number, a.number)));
  }
  return data.projects.map((project) => resolve(project, registry));
});
