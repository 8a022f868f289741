//! Builds `n` trees of shelves with bins at their leaves, and takes stock of each.

use serde_json::{Value, json};
use twins::Random;

enum Node {
    Bin(Vec<usize>),
    Shelf(Vec<Node>),
}

#[derive(Default)]
struct Stock {
    shelves: usize,
    items: usize,
    weight: usize,
}

fn build(depth: usize, random: &mut Random) -> Node {
    if depth == 0 {
        let drawn = random.draw();
        let first = drawn % 97;
        Node::Bin((first..first + drawn % 10 + 1).collect())
    } else {
        Node::Shelf((0..4).map(|_| build(depth - 1, random)).collect())
    }
}

fn take_stock(stock: &mut Stock, node: &Node) {
    match node {
        Node::Bin(items) => {
            stock.items += items.len();
            stock.weight += items.iter().sum::<usize>();
        }
        Node::Shelf(parts) => {
            stock.shelves += 1;
            for part in parts {
                take_stock(stock, part);
            }
        }
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(8128);
    let mut stock = Stock::default();
    for _ in 0..n {
        take_stock(&mut stock, &build(5, &mut random));
    }
    json!({ "shelves": stock.shelves, "items": stock.items, "weight": stock.weight })
}
