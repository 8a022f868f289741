//! The critical paths of `n` projects, whose tasks are put in order by Kahn's method.

use serde_json::{Value, json};
use twins::Random;

const SIZE: usize = 300;

struct Task {
    days: usize,
    blocks: Vec<usize>,
}

/// A task blocks only tasks with higher numbers, so there is no cycle.
fn plan(seed: usize) -> Vec<Task> {
    let mut random = Random::new(seed);
    (0..SIZE)
        .map(|id| {
            let roll = random.draw();
            let gaps = [roll % 7, 7 + roll % 23, 30 + roll % 61];
            let blocks =
                gaps[..=roll % 3].iter().map(|gap| id + 1 + gap).filter(|&other| other < SIZE).collect();
            Task { days: 1 + roll % 20, blocks }
        })
        .collect()
}

fn duration(tasks: &[Task]) -> usize {
    let mut waiting = vec![0; tasks.len()];
    for &id in tasks.iter().flat_map(|task| &task.blocks) {
        waiting[id] += 1;
    }
    let mut start = vec![0; tasks.len()];
    let mut queue: Vec<usize> = (0..tasks.len()).filter(|&id| waiting[id] == 0).collect();
    let (mut done, mut end) = (0, 0);
    while let Some(&id) = queue.get(done) {
        done += 1;
        let finish = start[id] + tasks[id].days;
        end = end.max(finish);
        for &task in &tasks[id].blocks {
            start[task] = finish.max(start[task]);
            waiting[task] -= 1;
            if waiting[task] == 0 {
                queue.push(task);
            }
        }
    }
    end
}

pub fn run(n: usize) -> Value {
    let mut seeds = Random::new(109);
    let (mut total, mut longest) = (0, 0);
    for _ in 0..n {
        let days = duration(&plan(seeds.draw() + 1));
        total += days;
        longest = longest.max(days);
    }
    json!({ "total": total, "longest": longest })
}
