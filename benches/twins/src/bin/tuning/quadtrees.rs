//! Draws `n` pairs of pictures as quadtrees, lays a quarter turn of one over the other, and measures the ink.

use serde_json::{Value, json};
use twins::Random;

const LEVELS: usize = 5;

#[derive(PartialEq)]
enum Tree {
    Blank,
    Ink(usize),
    /// The quarters, clockwise from the north-west.
    Split(Box<[Tree; 4]>),
}

impl Tree {
    fn draw(random: &mut Random, depth: usize) -> Self {
        let roll = random.below(10);
        if depth == 0 || (depth < LEVELS && roll < 3) {
            match random.below(8) {
                0..4 => Self::Blank,
                shade => Self::Ink(shade - 3),
            }
        } else {
            Self::Split(Box::new(std::array::from_fn(|_| Self::draw(random, depth - 1))))
        }
    }

    fn turn(&mut self) {
        if let Self::Split(quarters) = self {
            quarters.rotate_right(1);
            quarters.iter_mut().for_each(Self::turn);
        }
    }

    /// Four equal leaves become one.
    fn combine(quarters: [Self; 4]) -> Self {
        match quarters {
            [nw @ (Self::Blank | Self::Ink(_)), ne, se, sw] if nw == ne && nw == se && nw == sw => nw,
            _ => Self::Split(Box::new(quarters)),
        }
    }

    fn overlay(self, bottom: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = match (self, bottom) {
            (Self::Blank, bottom) => return bottom,
            (top @ Self::Ink(_), _) | (top, Self::Blank) => return top,
            (Self::Split(top), Self::Ink(shade)) => (*top, [shade; 4].map(Self::Ink)),
            (Self::Split(top), Self::Split(bottom)) => (*top, *bottom),
        };
        Self::combine([a.overlay(e), b.overlay(f), c.overlay(g), d.overlay(h)])
    }

    fn ink(&self, area: usize) -> usize {
        match self {
            Self::Blank => 0,
            Self::Ink(shade) => shade * area,
            Self::Split(quarters) => quarters.iter().map(|quarter| quarter.ink(area / 4)).sum(),
        }
    }

    fn leaves(&self) -> usize {
        match self {
            Self::Split(quarters) => quarters.iter().map(Self::leaves).sum(),
            _ => 1,
        }
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(31_622);
    let (mut ink, mut leaves) = (0, 0);
    for _ in 0..n {
        let mut first = Tree::draw(&mut random, LEVELS);
        let second = Tree::draw(&mut random, LEVELS);
        first.turn();
        let picture = first.overlay(second);
        ink += picture.ink(1024);
        leaves += picture.leaves();
    }
    json!({ "ink": ink, "leaves": leaves })
}
