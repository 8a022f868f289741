//! Writes `n` chemical formulas with nested brackets, parses each into a tree, and weighs it.

use serde_json::{Value, json};
use twins::Random;

const ELEMENTS: [&str; 10] = ["H", "C", "N", "O", "Na", "Mg", "S", "Cl", "Ca", "Fe"];

enum Part<'a> {
    Atom(&'a str, usize),
    Group(Vec<Part<'a>>, usize),
}

fn mass_of(symbol: &str) -> usize {
    match symbol {
        "H" => 1,
        "C" => 12,
        "N" => 14,
        "O" => 16,
        "Na" => 23,
        "Mg" => 24,
        "S" => 32,
        "Cl" => 35,
        "Ca" => 40,
        "Fe" => 56,
        _ => 0,
    }
}

fn write(text: &mut String, depth: usize, random: &mut Random) {
    for _ in 0..random.below(4) + 2 {
        let times = random.below(12) + 1;
        let choice = random.draw();
        if depth > 0 && choice.is_multiple_of(3) {
            text.push('(');
            write(text, depth - 1, random);
            text.push(')');
        } else {
            text.push_str(ELEMENTS[choice % 10]);
        }
        if times > 1 {
            text.push_str(itoa::Buffer::new().format(times));
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn times(&mut self) -> usize {
        let mut times = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            times = times * 10 + usize::from(digit - b'0');
            self.at += 1;
        }
        times.max(1)
    }

    fn parts(&mut self) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        while let Some(letter) = self.peek().filter(|&letter| letter != b')') {
            let start = self.at;
            self.at += 1;
            if letter == b'(' {
                let inner = self.parts();
                self.at += 1;
                parts.push(Part::Group(inner, self.times()));
            } else {
                self.at += usize::from(matches!(self.peek(), Some(b'a'..=b'z')));
                let symbol = &self.text[start..self.at];
                parts.push(Part::Atom(symbol, self.times()));
            }
        }
        parts
    }
}

fn weigh(parts: &[Part]) -> usize {
    parts
        .iter()
        .map(|part| match part {
            Part::Atom(symbol, times) => times * mass_of(symbol),
            Part::Group(inner, times) => times * weigh(inner),
        })
        .sum()
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(1869);
    let (mut letters, mut total, mut heaviest) = (0, 0, 0);
    for _ in 0..n {
        let mut text = String::new();
        write(&mut text, 3, &mut random);
        let mass = weigh(&Reader { text: &text, at: 0 }.parts());
        letters += text.len();
        total += mass;
        heaviest = heaviest.max(mass);
    }
    json!({ "letters": letters, "mass": total, "heaviest": heaviest })
}
