//! Writes `n` files of settings, with sections, comments and quoted strings, and reads each a character at a time.

use foldhash::HashMap;
use serde_json::{Value, json};
use std::mem::take;
use twins::Random;

const SECTIONS: [&str; 4] = ["server", "client", "cache", "log"];
const NAMES: [&str; 8] = ["host", "port", "retries", "timeout", "path", "level", "owner", "limit"];
const PHRASES: [&str; 6] = ["localhost", "two words", r#"say \"hi\""#, r"C:\\temp", "a # b", "x = y"];

enum Setting {
    Number(usize),
    Text(String),
}

#[derive(Clone, Copy)]
enum Mode {
    Key,
    Value,
    String,
    Escape,
    Section,
    Comment,
}

type Config = HashMap<String, HashMap<String, Setting>>;

fn write_file(random: &mut Random) -> String {
    let mut text = String::new();
    for _ in 0..40 {
        let (kind, name, value) = (random.below(8), random.draw(), random.draw());
        let key = NAMES[name % NAMES.len()];
        match kind {
            0 => text.extend(["[", SECTIONS[name % SECTIONS.len()], "]"]),
            1 => text.extend(["# about ", key]),
            2..5 => text.extend([key, " = ", itoa::Buffer::new().format(value % 10_000)]),
            _ => text.extend([key, " = \"", PHRASES[value % PHRASES.len()], "\""]),
        }
        text.push('\n');
    }
    text
}

fn store(config: &mut Config, section: &str, key: String, setting: Setting) {
    if let Some(settings) = config.get_mut(section) {
        settings.insert(key, setting);
    } else {
        config.insert(section.to_owned(), HashMap::from_iter([(key, setting)]));
    }
}

fn read(file: &str) -> Config {
    let mut config = Config::default();
    let mut mode = Mode::Key;
    let (mut section, mut key, mut text) = (String::from("main"), String::new(), String::new());
    for char in file.chars() {
        match (mode, char) {
            (Mode::Key, ' ' | '\n') | (Mode::Value, ' ') => {}
            (Mode::Key, '[') => {
                section.clear();
                mode = Mode::Section;
            }
            (Mode::Key, '#') => mode = Mode::Comment,
            (Mode::Key, '=') => mode = Mode::Value,
            (Mode::Key, _) => key.push(char),
            (Mode::Value, '\n') => {
                let number = text.parse().expect("a bare value is a number");
                store(&mut config, &section, take(&mut key), Setting::Number(number));
                text.clear();
                mode = Mode::Key;
            }
            (Mode::Value, '"') => mode = Mode::String,
            (Mode::String, '"') => {
                store(&mut config, &section, take(&mut key), Setting::Text(take(&mut text)));
                mode = Mode::Key;
            }
            (Mode::String, '\\') => mode = Mode::Escape,
            (Mode::Value | Mode::String, _) => text.push(char),
            (Mode::Escape, _) => {
                text.push(char);
                mode = Mode::String;
            }
            (Mode::Section, ']') | (Mode::Comment, '\n') => mode = Mode::Key,
            (Mode::Section, _) => section.push(char),
            (Mode::Comment, _) => {}
        }
    }
    config
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(22_360);
    let (mut settings, mut numbers, mut letters) = (0_usize, 0, 0);
    for _ in 0..n {
        for setting in read(&write_file(&mut random)).values().flat_map(HashMap::values) {
            settings += 1;
            match setting {
                Setting::Number(number) => numbers += number,
                Setting::Text(text) => letters += text.len(),
            }
        }
    }
    json!({ "settings": settings, "numbers": numbers, "letters": letters })
}
