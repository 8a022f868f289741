//! Counts ranked ballots in each district, dropping the last candidate until one has a majority. A voter's last ballot counts.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    districts: Vec<District>,
    ballots: Vec<Ballot>,
}

#[derive(Deserialize)]
struct District {
    name: String,
    candidates: Vec<String>,
}

#[derive(Deserialize)]
struct Ballot {
    voter: String,
    district: String,
    marks: Vec<Mark>,
}

#[derive(Deserialize)]
struct Mark {
    candidate: String,
    rank: u8,
}

#[derive(Serialize)]
struct Count {
    name: String,
    votes: usize,
}

#[derive(Serialize)]
struct Round {
    tally: Vec<Count>,
    exhausted: usize,
}

#[derive(Serialize)]
pub struct Outcome {
    district: String,
    invalid: usize,
    winner: String,
    rounds: Vec<Round>,
}

/// A ballot is read down to the first rank that has two marks.
fn preferences<'a>(ballot: &'a Ballot, candidates: &[String]) -> Vec<&'a String> {
    let mut marks: Vec<&Mark> = ballot.marks.iter().collect();
    marks.sort_by_key(|mark| mark.rank);
    marks
        .chunk_by(|a, b| a.rank == b.rank)
        .take_while(|marks| marks.len() == 1)
        .map(|marks| &marks[0].candidate)
        .filter(|name| candidates.contains(name))
        .collect()
}

fn runoff(ballots: &[Vec<&String>], mut standing: Vec<String>) -> (String, Vec<Round>) {
    let mut rounds = Vec::new();
    loop {
        let mut votes = vec![0; standing.len()];
        for ballot in ballots {
            if let Some(place) =
                ballot.iter().find_map(|&name| standing.iter().position(|other| other == name))
            {
                votes[place] += 1;
            }
        }
        let total: usize = votes.iter().sum();
        let tally =
            standing.iter().zip(&votes).map(|(name, &votes)| Count { name: name.clone(), votes }).collect();
        rounds.push(Round { tally, exhausted: ballots.len() - total });
        if let Some(first) = votes.iter().position(|count| count * 2 > total || standing.len() == 1) {
            return (standing.swap_remove(first), rounds);
        }
        let last = (0..standing.len()).min_by_key(|&place| votes[place]).expect("someone stands");
        standing.remove(last);
    }
}

pub fn run(input: Input) -> Vec<Outcome> {
    let latest: HashMap<&String, &Ballot> =
        input.ballots.iter().map(|ballot| (&ballot.voter, ballot)).collect();
    let mut boxes: HashMap<&str, Vec<&Ballot>> = HashMap::new();
    for ballot in latest.into_values() {
        boxes.entry(&ballot.district).or_default().push(ballot);
    }
    let count = |District { name, candidates }| {
        let cast = boxes.remove(name.as_str()).unwrap_or_default();
        let valid: Vec<_> = cast
            .iter()
            .map(|ballot| preferences(ballot, &candidates))
            .filter(|names| !names.is_empty())
            .collect();
        let (winner, rounds) = runoff(&valid, candidates);
        Outcome { district: name, invalid: cast.len() - valid.len(), winner, rounds }
    };
    input.districts.into_iter().map(count).collect()
}
