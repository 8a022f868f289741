//! Writes `n` numbers as Roman numerals, and reads each back a letter at a time.

use serde_json::{Value, json};
use twins::Random;

const SIGNS: [(usize, &str); 13] = [
    (1000, "M"),
    (900, "CM"),
    (500, "D"),
    (400, "CD"),
    (100, "C"),
    (90, "XC"),
    (50, "L"),
    (40, "XL"),
    (10, "X"),
    (9, "IX"),
    (5, "V"),
    (4, "IV"),
    (1, "I"),
];

fn write(mut rest: usize) -> String {
    let mut numeral = String::new();
    for (value, text) in SIGNS {
        for _ in 0..rest / value {
            numeral.push_str(text);
        }
        rest %= value;
    }
    numeral
}

fn read(numeral: &str) -> usize {
    let (mut total, mut last) = (0, 0);
    for letter in numeral.bytes() {
        let value = match letter {
            b'I' => 1,
            b'V' => 5,
            b'X' => 10,
            b'L' => 50,
            b'C' => 100,
            b'D' => 500,
            _ => 1000,
        };
        total += if last < value { value - 2 * last } else { value };
        last = value;
    }
    total
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(1453);
    let (mut total, mut letters, mut longest) = (0, 0, String::new());
    for _ in 0..n {
        let numeral = write(random.below(3999) + 1);
        total += read(&numeral);
        letters += numeral.len();
        if numeral.len() > longest.len() {
            longest = numeral;
        }
    }
    json!({ "total": total, "letters": letters, "longest": longest })
}
