//! Builds a Huffman tree for each of `n` messages, encodes the message, and decodes it again.

use serde_json::{Value, json};
use twins::Random;

const ALPHABET: usize = 24;

enum Node {
    Leaf(usize),
    Fork(Box<[Node; 2]>),
}

fn grow(mut forest: Vec<(usize, Node)>) -> Node {
    while forest.len() > 1 {
        forest.sort_by_key(|(weight, _)| *weight);
        let (light, left) = forest.remove(0);
        let (heavy, right) = forest.remove(0);
        forest.push((light + heavy, Node::Fork(Box::new([left, right]))));
    }
    forest.remove(0).1
}

fn assign(node: &Node, path: &mut Vec<u8>, codes: &mut [Vec<u8>]) {
    match node {
        Node::Leaf(symbol) => codes[*symbol].clone_from(path),
        Node::Fork(children) => {
            for (bit, child) in (0..).zip(children.iter()) {
                path.push(bit);
                assign(child, path, codes);
                path.pop();
            }
        }
    }
}

fn unpack(tree: &Node, bits: &[u8]) -> Vec<usize> {
    let mut symbols = Vec::new();
    let mut node = tree;
    for &bit in bits {
        if let Node::Fork(children) = node {
            node = &children[usize::from(bit)];
        }
        if let Node::Leaf(symbol) = node {
            symbols.push(*symbol);
            node = tree;
        }
    }
    symbols
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(1952);
    let (mut length, mut ones, mut intact) = (0, 0, 0);
    for _ in 0..n {
        let message: Vec<usize> = (0..400)
            .map(|_| {
                let limit = random.below(ALPHABET) + 1;
                random.below(limit)
            })
            .collect();
        let mut weights = [0; ALPHABET];
        for &symbol in &message {
            weights[symbol] += 1;
        }
        let leaves = (0..ALPHABET)
            .filter(|&symbol| weights[symbol] > 0)
            .map(|symbol| (weights[symbol], Node::Leaf(symbol)));
        let tree = grow(leaves.collect());
        let mut codes = vec![Vec::new(); ALPHABET];
        assign(&tree, &mut Vec::new(), &mut codes);
        let mut bits = Vec::new();
        for &symbol in &message {
            bits.extend_from_slice(&codes[symbol]);
        }
        length += bits.len();
        ones += bits.iter().map(|&bit| usize::from(bit)).sum::<usize>();
        intact += usize::from(unpack(&tree, &bits) == message);
    }
    json!({ "bits": length, "ones": ones, "intact": intact })
}
