//! Writes `n` formulas, cuts each into tokens, and evaluates it by recursive descent, modulo a prime.

use serde_json::{Value, json};
use twins::Random;

const MODULUS: u64 = 1_000_003;

#[derive(Clone, Copy)]
enum Token {
    Number(u64),
    Symbol(u8),
}

fn write_formula(text: &mut String, random: &mut Random, depth: u32) {
    let roll = random.draw();
    if depth == 0 || roll.is_multiple_of(8) {
        text.push_str(itoa::Buffer::new().format(roll % 1000));
        return;
    }
    let bracketed = roll % 5 < 2;
    if bracketed {
        text.push('(');
    }
    write_formula(text, random, depth - 1);
    text.push_str([" + ", " - ", " * "][roll % 3]);
    write_formula(text, random, depth - 1);
    if bracketed {
        text.push(')');
    }
}

fn tokenise(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut bytes = text.bytes().peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b' ' => {}
            b'0'..=b'9' => {
                let mut value = u64::from(byte - b'0');
                while let Some(digit) = bytes.next_if(u8::is_ascii_digit) {
                    value = value * 10 + u64::from(digit - b'0');
                }
                tokens.push(Token::Number(value));
            }
            symbol => tokens.push(Token::Symbol(symbol)),
        }
    }
    tokens
}

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
}

impl Parser<'_> {
    fn factor(&mut self) -> u64 {
        let token = self.tokens[self.at];
        self.at += 1;
        if let Token::Number(value) = token {
            return value;
        }
        let value = self.expression();
        self.at += 1;
        value
    }

    fn term(&mut self) -> u64 {
        let mut value = self.factor();
        while let Some(Token::Symbol(b'*')) = self.tokens.get(self.at) {
            self.at += 1;
            value = value * self.factor() % MODULUS;
        }
        value
    }

    fn expression(&mut self) -> u64 {
        let mut value = self.term();
        while let Some(&Token::Symbol(sign @ (b'+' | b'-'))) = self.tokens.get(self.at) {
            self.at += 1;
            let right = self.term();
            value = (value + if sign == b'+' { right } else { MODULUS - right }) % MODULUS;
        }
        value
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(3);
    let (mut count, mut checksum) = (0, 0);
    for _ in 0..n {
        let mut text = String::new();
        write_formula(&mut text, &mut random, 6);
        let tokens = tokenise(&text);
        count += tokens.len();
        checksum = (checksum * 31 + Parser { tokens: &tokens, at: 0 }.expression()) % MODULUS;
    }
    json!({ "tokens": count, "checksum": checksum })
}
