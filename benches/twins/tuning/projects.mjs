// The critical paths of n projects, whose tasks are put in order by Kahn's method.
import { Random, run } from "../shared.mjs";

const SIZE = 300;

/**
 * A task blocks only tasks with higher numbers, so there is no cycle.
 * @param {number} seed
 */
function plan(seed) {
  const random = new Random(seed);
  const tasks = [];
  for (let id = 0; id < SIZE; id++) {
    const roll = random.draw();
    const gaps = [roll % 7, 7 + (roll % 23), 30 + (roll % 61)];
    const blocks = [];
    for (let i = 0; i <= roll % 3; i++) {
      if (id + 1 + gaps[i] < SIZE) blocks.push(id + 1 + gaps[i]);
    }
    tasks.push({ days: 1 + (roll % 20), blocks });
  }
  return tasks;
}

/** @param {{ days: number, blocks: number[] }[]} tasks */
function duration(tasks) {
  const waiting = new Int32Array(tasks.length);
  for (const task of tasks) for (const id of task.blocks) waiting[id]++;
  const start = new Int32Array(tasks.length);
  const queue = [];
  for (let id = 0; id < tasks.length; id++) if (waiting[id] === 0) queue.push(id);
  let end = 0;
  for (let done = 0; done < queue.length; done++) {
    /** @type {number} */
    const id = queue[done];
    const finish = start[id] + tasks[id].days;
    end = Math.max(end, finish);
    for (const task of tasks[id].blocks) {
      start[task] = Math.max(start[task], finish);
      if (--waiting[task] === 0) queue.push(task);
    }
  }
  return end;
}

run((n) => {
  const seeds = new Random(109);
  let total = 0;
  let longest = 0;
  for (let round = 0; round < n; round++) {
    const days = duration(plan(seeds.draw() + 1));
    total += days;
    longest = Math.max(longest, days);
  }
  return { total, longest };
});
