//! The tallest stack that can be built from each of `n` sets of boxes, with every box on a wider and deeper one.

use serde_json::{Value, json};
use twins::Random;

struct Block {
    width: usize,
    depth: usize,
    height: usize,
}

fn tallest(mut boxes: Vec<Block>) -> usize {
    boxes.sort_by_key(|block| block.width);
    // Each stack is the tallest that stands on one of the narrower boxes.
    let mut stacks: Vec<Block> = Vec::with_capacity(boxes.len());
    for block in boxes {
        let fitting = stacks.iter().filter(|stack| stack.width < block.width && stack.depth < block.depth);
        let above = fitting.map(|stack| stack.height).max().unwrap_or(0);
        stacks.push(Block { height: block.height + above, ..block });
    }
    stacks.iter().map(|stack| stack.height).max().unwrap_or(0)
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(14_142);
    let (mut total, mut record) = (0, 0);
    for _ in 0..n {
        let boxes = (0..80).map(|_| Block {
            width: 1 + random.below(100),
            depth: 1 + random.below(100),
            height: 1 + random.below(30),
        });
        let height = tallest(boxes.collect());
        total += height;
        record = record.max(height);
    }
    json!({ "total": total, "record": record })
}
