//! Compresses `n` texts by Lempel and Ziv's sliding window, and expands them again.

use serde_json::{Value, json};
use twins::Random;

const REACH: usize = 96;
const LONGEST: usize = 18;
const WORDS: [&str; 12] =
    ["the", "then", "there", "other", "mother", "rain", "train", "strain", "in", "spain", "plain", "mainly"];

enum Token {
    Literal(u8),
    Copy { back: usize, length: usize },
}

/// How far back the first of the longest matches lies, and its length.
fn best_match(text: &[u8], at: usize) -> (usize, usize) {
    let wanted = &text[at..text.len().min(at + LONGEST)];
    let mut best = (0, 0);
    for from in at.saturating_sub(REACH)..at {
        let length = text[from..].iter().zip(wanted).take_while(|(a, b)| a == b).count();
        if length > best.1 {
            best = (at - from, length);
        }
    }
    best
}

fn compress(text: &[u8]) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let (back, length) = best_match(text, at);
        if length >= 3 {
            tokens.push(Token::Copy { back, length });
            at += length;
        } else {
            tokens.push(Token::Literal(text[at]));
            at += 1;
        }
    }
    tokens
}

fn expand(tokens: &[Token]) -> Vec<u8> {
    let mut text = Vec::new();
    for token in tokens {
        match *token {
            Token::Literal(byte) => text.push(byte),
            Token::Copy { back, length } => {
                for _ in 0..length {
                    text.push(text[text.len() - back]);
                }
            }
        }
    }
    text
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(33_166);
    let (mut characters, mut bits, mut restored) = (0, 0, 0);
    for _ in 0..n {
        let words: Vec<&str> = (0..100).map(|_| random.pick(&WORDS)).collect();
        let text = words.join(" ").into_bytes();
        let tokens = compress(&text);
        characters += text.len();
        bits +=
            tokens.iter().map(|token| if matches!(token, Token::Literal(_)) { 9 } else { 12 }).sum::<usize>();
        restored += usize::from(expand(&tokens) == text);
    }
    json!({ "characters": characters, "bits": bits, "restored": restored })
}
