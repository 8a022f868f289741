//! Replays a season of team games to rate the players by Elo's method, and lists the best of each region.

use serde::{Deserialize, Serialize};
use std::{cmp::Reverse, collections::HashMap};

#[derive(Deserialize)]
pub struct Season {
    players: Vec<Player>,
    games: Vec<Game>,
}

#[derive(Deserialize)]
struct Player {
    id: String,
    name: String,
    region: String,
}

#[derive(Deserialize)]
struct Game {
    home: Vec<Seat>,
    away: Vec<Seat>,
    result: Outcome,
}

#[derive(Deserialize)]
struct Seat {
    player: String,
    points: u32,
    #[serde(default)]
    left_early: bool,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Outcome {
    Win { winner: Side },
    Draw,
    Void,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Home,
    Away,
}

#[derive(Clone, Copy, Serialize)]
struct Standing {
    rating: i32,
    games: u32,
    wins: u32,
    streak: u32,
    best_streak: u32,
    points: u32,
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    #[serde(flatten)]
    standing: Standing,
}

type Table<'a> = HashMap<&'a str, Standing>;

const NEWCOMER: Standing = Standing { rating: 1500, games: 0, wins: 0, streak: 0, best_streak: 0, points: 0 };

fn strength(table: &Table, team: &[Seat]) -> f64 {
    let total: i32 =
        team.iter().map(|seat| table.get(seat.player.as_str()).unwrap_or(&NEWCOMER).rating).sum();
    f64::from(total) / team.len() as f64
}

fn credit<'a>(table: &mut Table<'a>, team: &'a [Seat], score: f64, expected: f64) {
    let won = score == 1.0;
    for seat in team {
        let standing = table.entry(&seat.player).or_insert(NEWCOMER);
        let pace = if standing.games < 10 { 48.0 } else { 24.0 };
        let change = (pace * (score - expected) + 0.5).floor() as i32;
        standing.rating += if seat.left_early { change.min(0) - 10 } else { change };
        standing.games += 1;
        standing.wins += u32::from(won);
        standing.streak = if won { standing.streak + 1 } else { 0 };
        standing.best_streak = standing.best_streak.max(standing.streak);
        standing.points += seat.points;
    }
}

pub fn run(season: Season) -> HashMap<String, Vec<Row>> {
    let mut table = Table::new();
    for game in &season.games {
        let score = match game.result {
            Outcome::Win { winner: Side::Home } => 1.0,
            Outcome::Win { winner: Side::Away } => 0.0,
            Outcome::Draw => 0.5,
            Outcome::Void => continue,
        };
        assert_eq!(game.home.len(), game.away.len(), "the teams are of one size");
        let gap = strength(&table, &game.away) - strength(&table, &game.home);
        let expected = 1.0 / (1.0 + 10_f64.powf(gap / 400.0));
        credit(&mut table, &game.home, score, expected);
        credit(&mut table, &game.away, 1.0 - score, 1.0 - expected);
    }
    let mut regions: HashMap<String, Vec<Row>> = HashMap::new();
    for Player { id, name, region } in season.players {
        if let Some(&standing) = table.get(id.as_str()).filter(|standing| standing.games >= 5) {
            regions.entry(region).or_default().push(Row { name, standing });
        }
    }
    for rows in regions.values_mut() {
        rows.sort_by_key(|row| Reverse(row.standing.rating));
        rows.truncate(100);
    }
    regions
}
