//! Tarjan's strongly connected components of `n` directed graphs.

use serde_json::{Value, json};
use twins::Random;

const SIZE: usize = 200;

struct Search {
    clock: usize,
    order: [Option<usize>; SIZE],
    low: [usize; SIZE],
    open: [bool; SIZE],
    stack: Vec<usize>,
    sizes: Vec<usize>,
}

impl Search {
    fn visit(&mut self, edges: &[Vec<usize>], node: usize) {
        let (base, entered) = (self.stack.len(), self.clock);
        self.clock += 1;
        self.order[node] = Some(entered);
        self.low[node] = entered;
        self.open[node] = true;
        self.stack.push(node);
        for &target in &edges[node] {
            match self.order[target] {
                None => {
                    self.visit(edges, target);
                    self.low[node] = self.low[node].min(self.low[target]);
                }
                Some(order) if self.open[target] => self.low[node] = self.low[node].min(order),
                Some(_) => {}
            }
        }
        if self.low[node] == entered {
            self.sizes.push(self.stack.len() - base);
            for member in self.stack.drain(base..) {
                self.open[member] = false;
            }
        }
    }
}

fn component_sizes(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut search = Search {
        clock: 0,
        order: [None; SIZE],
        low: [0; SIZE],
        open: [false; SIZE],
        stack: Vec::new(),
        sizes: Vec::new(),
    };
    for node in 0..SIZE {
        if search.order[node].is_none() {
            search.visit(edges, node);
        }
    }
    search.sizes
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(17_320);
    let (mut components, mut cyclic, mut largest) = (0, 0, 0);
    for _ in 0..n {
        let edges: Vec<Vec<usize>> =
            (0..SIZE).map(|_| (0..random.below(4)).map(|_| random.below(SIZE)).collect()).collect();
        for members in component_sizes(&edges) {
            components += 1;
            cyclic += usize::from(members > 1);
            largest = largest.max(members);
        }
    }
    json!({ "components": components, "cyclic": cyclic, "largest": largest })
}
