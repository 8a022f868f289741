//! Replays each ticket's history to see whether it was answered and solved in time, counting only office hours.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    teams: HashMap<String, Team>,
    targets: HashMap<Priority, Target>,
    tickets: Vec<Ticket>,
}

#[derive(Deserialize)]
struct Team {
    offset: i64,
    opens: i64,
    closes: i64,
}

#[derive(Deserialize)]
struct Target {
    reply: i64,
    solve: i64,
}

#[derive(Deserialize, Eq, Hash, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Priority {
    Low,
    Normal,
    Urgent,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Status {
    Open,
    Waiting,
    Solved,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Author {
    Agent,
    Customer,
}

#[derive(Deserialize)]
struct Ticket {
    id: u64,
    team: String,
    opened: i64,
    priority: Priority,
    events: Vec<Event>,
}

#[derive(Deserialize)]
struct Event {
    at: i64,
    #[serde(flatten)]
    change: Change,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Change {
    Reply { by: Author },
    Status { to: Status },
    Priority { to: Priority },
    Assign { agent: String },
}

#[derive(Default, Serialize)]
pub struct Scorecard {
    tickets: u32,
    minutes: i64,
    reopened: u32,
    late_replies: u32,
    late_solutions: Vec<u64>,
}

impl Team {
    /// The office minutes up to a time in seconds since 1970, which began on a Thursday.
    fn worked_until(&self, time: i64) -> i64 {
        let local = time / 60 + self.offset + 3 * 1440;
        let (days, shift) = (local / 1440, self.closes - self.opens);
        let today = if days % 7 < 5 { (local % 1440 - self.opens).clamp(0, shift) } else { 0 };
        (days / 7 * 5 + (days % 7).min(5)) * shift + today
    }
}

pub fn run(input: Input) -> HashMap<String, Scorecard> {
    let mut cards: HashMap<String, Scorecard> = HashMap::new();
    for ticket in input.tickets {
        let team = &input.teams[&ticket.team];
        let (mut at, mut status, mut priority) = (ticket.opened, Status::Open, ticket.priority);
        let (mut spent, mut first_reply, mut reopened, mut owner) = (0, None, false, None);
        for event in ticket.events {
            if status == Status::Open {
                spent += team.worked_until(event.at) - team.worked_until(at);
            }
            at = event.at;
            match event.change {
                Change::Reply { by: Author::Agent } => first_reply = first_reply.or(Some(spent)),
                Change::Reply { by: Author::Customer } => {
                    reopened |= status == Status::Solved;
                    status = Status::Open;
                }
                Change::Status { to } => status = to,
                Change::Priority { to } => priority = to,
                Change::Assign { agent } => owner = Some(agent),
            }
        }
        let target = &input.targets[&priority];
        let card = cards.entry(owner.unwrap_or_else(|| "nobody".into())).or_default();
        card.tickets += 1;
        card.minutes += spent;
        card.reopened += u32::from(reopened);
        card.late_replies += u32::from(first_reply.unwrap_or(spent) > target.reply);
        if spent > target.solve {
            card.late_solutions.push(ticket.id);
        }
    }
    cards
}
