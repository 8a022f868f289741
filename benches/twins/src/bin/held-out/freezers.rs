//! Decodes the messages of cold stores' sensors, smooths the readings, and lists each spell that was too warm.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    devices: Vec<Device>,
    messages: Vec<Message>,
}

#[derive(Deserialize)]
struct Device {
    id: String,
    limit: f64,
}

#[derive(Deserialize)]
struct Message {
    topic: String,
    at: u64,
    payload: String,
}

#[derive(Deserialize)]
enum Unit {
    C,
    F,
}

#[derive(Deserialize)]
struct Body {
    value: f64,
    unit: Unit,
    battery: Option<u8>,
}

struct Reading {
    at: u64,
    celsius: f64,
    battery: Option<u8>,
}

#[derive(Serialize)]
struct Spell {
    from: u64,
    to: Option<u64>,
    peak: f64,
}

#[derive(Serialize)]
pub struct Report {
    device: String,
    broken: usize,
    gaps: usize,
    low_battery: bool,
    spells: Vec<Spell>,
}

fn decode(message: &Message) -> Option<Reading> {
    let body: Body = serde_json::from_str(&message.payload).ok()?;
    let celsius = match body.unit {
        Unit::C => body.value,
        Unit::F => (body.value - 32.0) / 1.8,
    };
    Some(Reading { at: message.at, celsius, battery: body.battery })
}

/// An alarm ends only a degree below its limit, so that it does not flicker.
fn spells(readings: &[Reading], limit: f64) -> Vec<Spell> {
    let mut spells: Vec<Spell> = Vec::new();
    for (place, reading) in readings.iter().enumerate() {
        let recent = &readings[place.saturating_sub(4)..=place];
        let level = recent.iter().map(|reading| reading.celsius).sum::<f64>() / recent.len() as f64;
        match spells.last_mut().filter(|spell| spell.to.is_none()) {
            Some(alarm) if level < limit - 1.0 => alarm.to = Some(reading.at),
            Some(alarm) => alarm.peak = alarm.peak.max(level),
            None if level > limit => spells.push(Spell { from: reading.at, to: None, peak: level }),
            None => {}
        }
    }
    for spell in &mut spells {
        spell.peak = (spell.peak * 10.0).floor() / 10.0;
    }
    spells
}

pub fn run(input: Input) -> Vec<Report> {
    let mut messages: HashMap<&str, Vec<&Message>> = HashMap::new();
    for message in &input.messages {
        messages.entry(message.topic.rsplit('/').next().unwrap_or_default()).or_default().push(message);
    }
    let report = |device: Device| {
        let own = messages.remove(device.id.as_str()).unwrap_or_default();
        let readings: Vec<Reading> = own.iter().copied().filter_map(decode).collect();
        Report {
            device: device.id,
            broken: own.len() - readings.len(),
            gaps: readings.windows(2).filter(|pair| pair[1].at - pair[0].at > 900).count(),
            low_battery: readings.iter().any(|reading| reading.battery.is_some_and(|percent| percent < 15)),
            spells: spells(&readings, device.limit),
        }
    };
    input.devices.into_iter().map(report).collect()
}
