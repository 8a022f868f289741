//! Takeuchi's function on `n` triples of linked lists, which it compares by length.

use serde_json::{Value, json};
use twins::Random;

struct Node {
    value: usize,
    rest: Option<Box<Node>>,
}

type List<'a> = Option<&'a Node>;

fn chain(length: usize, random: &mut Random) -> Option<Box<Node>> {
    (0..length).fold(None, |rest, _| Some(Box::new(Node { value: random.below(100), rest })))
}

fn rest(list: List<'_>) -> List<'_> {
    list?.rest.as_deref()
}

fn shorter(a: List, b: List) -> bool {
    b.is_some() && (a.is_none() || shorter(rest(a), rest(b)))
}

fn tak<'a>(x: List<'a>, y: List<'a>, z: List<'a>) -> List<'a> {
    if shorter(y, x) { tak(tak(rest(x), y, z), tak(rest(y), z, x), tak(rest(z), x, y)) } else { z }
}

fn sum(list: List) -> usize {
    list.map_or(0, |node| node.value + sum(node.rest.as_deref()))
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(27_182);
    let (mut total, mut largest) = (0, 0);
    for _ in 0..n {
        let lengths = [11 + random.below(4), 7 + random.below(3), 3 + random.below(3)];
        let [x, y, z] = lengths.map(|length| chain(length, &mut random));
        let found = sum(tak(x.as_deref(), y.as_deref(), z.as_deref()));
        total += found;
        largest = largest.max(found);
    }
    json!({ "total": total, "largest": largest })
}
