//! Inserts 500 keys into each of `n` AVL trees, and totals their heights and the depths of their keys.

use serde_json::{Value, json};
use std::cmp::Ordering;
use twins::Random;

type Tree = Option<Box<Node>>;

struct Node {
    left: Tree,
    key: usize,
    right: Tree,
    height: i32,
}

fn height(tree: &Tree) -> i32 {
    tree.as_ref().map_or(0, |node| node.height)
}

impl Node {
    fn measure(&mut self) {
        self.height = height(&self.left).max(height(&self.right)) + 1;
    }

    fn lean(&self) -> i32 {
        height(&self.left) - height(&self.right)
    }
}

fn rotate_right(mut node: Box<Node>) -> Box<Node> {
    let Some(mut top) = node.left.take() else { return node };
    node.left = top.right.take();
    node.measure();
    top.right = Some(node);
    top.measure();
    top
}

fn rotate_left(mut node: Box<Node>) -> Box<Node> {
    let Some(mut top) = node.right.take() else { return node };
    node.right = top.left.take();
    node.measure();
    top.left = Some(node);
    top.measure();
    top
}

fn insert(tree: Tree, key: usize) -> Box<Node> {
    let Some(mut node) = tree else {
        return Box::new(Node { left: None, key, right: None, height: 1 });
    };
    match key.cmp(&node.key) {
        Ordering::Equal => return node,
        Ordering::Less => node.left = Some(insert(node.left.take(), key)),
        Ordering::Greater => node.right = Some(insert(node.right.take(), key)),
    }
    node.measure();
    match node.lean() {
        2.. => {
            node.left = node.left.take().map(|left| if left.lean() < 0 { rotate_left(left) } else { left });
            rotate_right(node)
        }
        ..-1 => {
            node.right =
                node.right.take().map(|right| if right.lean() > 0 { rotate_right(right) } else { right });
            rotate_left(node)
        }
        _ => node,
    }
}

fn depths(tree: &Tree, depth: usize) -> usize {
    tree.as_ref().map_or(0, |node| depth + depths(&node.left, depth + 1) + depths(&node.right, depth + 1))
}

pub fn run(n: usize) -> Value {
    let mut seeds = Random::new(79);
    let (mut heights, mut total) = (0, 0);
    for _ in 0..n {
        let mut random = Random::new(seeds.draw() + 1);
        let tree = (0..500).fold(None, |tree, _| Some(insert(tree, random.below(2000))));
        heights += height(&tree);
        total += depths(&tree, 1);
    }
    json!({ "heights": heights, "depths": total })
}
