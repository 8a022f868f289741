//! Gives each meeting the smallest free room that suits it, urgent ones first, and moves it later if it may be moved.

use serde::{Deserialize, Serialize};
use std::{collections::HashMap, ops::Range};

#[derive(Deserialize)]
pub struct Input {
    rooms: Vec<Room>,
    meetings: Vec<Meeting>,
}

#[derive(Deserialize)]
struct Room {
    id: String,
    site: String,
    seats: u32,
    equipment: Vec<String>,
}

#[derive(Deserialize)]
struct Meeting {
    id: String,
    site: String,
    day: String,
    start: u32,
    latest: Option<u32>,
    minutes: u32,
    people: u32,
    needs: Vec<String>,
    priority: u8,
}

#[derive(Serialize)]
struct Refusal {
    id: String,
    reason: &'static str,
}

#[derive(Default, Serialize)]
pub struct Report {
    minutes: HashMap<String, u32>,
    notes: Vec<String>,
    refused: Vec<Refusal>,
}

/// The slots that are taken, by room and day.
type Calendar<'a> = HashMap<(&'a str, &'a str), Vec<Range<u32>>>;

fn place<'a>(calendar: &Calendar, meeting: &Meeting, rooms: &[&'a Room]) -> Option<(&'a Room, Range<u32>)> {
    (meeting.start..=meeting.latest.unwrap_or(meeting.start)).step_by(30).find_map(|start| {
        let end = start + meeting.minutes;
        let room = rooms.iter().find(|room| {
            let taken = calendar.get(&(room.id.as_str(), meeting.day.as_str()));
            taken.into_iter().flatten().all(|slot| slot.end <= start || slot.start >= end)
        })?;
        Some((*room, start..end))
    })
}

pub fn run(mut input: Input) -> Report {
    input.rooms.sort_by_key(|room| room.seats);
    input.meetings.sort_by_key(|meeting| meeting.priority);
    let mut sites: HashMap<&str, Vec<&Room>> = HashMap::new();
    for room in &input.rooms {
        sites.entry(&room.site).or_default().push(room);
    }
    let (mut calendar, mut report) = (Calendar::new(), Report::default());
    for meeting in &input.meetings {
        assert!(meeting.minutes > 0, "a meeting takes some time");
        let suits = |room: &&Room| {
            room.seats >= meeting.people && meeting.needs.iter().all(|need| room.equipment.contains(need))
        };
        let rooms: Vec<&Room> = sites[meeting.site.as_str()].iter().copied().filter(suits).collect();
        let Some((room, slot)) = place(&calendar, meeting, &rooms) else {
            let reason = if rooms.is_empty() { "no such room" } else { "all taken" };
            report.refused.push(Refusal { id: meeting.id.clone(), reason });
            continue;
        };
        if slot.start != meeting.start {
            let (hour, minute) = (slot.start / 60, slot.start % 60);
            report.notes.push(format!("{} is moved to {hour:02}:{minute:02} in {}", meeting.id, room.id));
        }
        calendar.entry((&room.id, &meeting.day)).or_default().push(slot);
    }
    for ((room, _), slots) in calendar {
        *report.minutes.entry(room.into()).or_default() +=
            slots.iter().map(|slot| slot.end - slot.start).sum::<u32>();
    }
    report
}
