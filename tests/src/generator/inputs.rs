//! The inputs of generated programs. A run costs far less than a compilation, so each program gets many.

use fastrand::Rng;
use serde_json::Value;

const MUTATIONS: usize = 30;

/// The input that the programs are written for.
const USUAL: &str = r#"{"count":3,"data":{"id":9007199254740993,"name":"a","rows":[{"a":2,"b":"x"},{"a":0,"b":"a text of more than fifteen bytes"}],
    "sizes":[3,1.5,-0],"odd":{"a":[1]},"n":3,"ints":[4,0,2],"grid":[[1,2],[0,5]],"reals":[0.5,2],"real":1.5,"flag":true,"text":"b,a","words":["b","a","b"]}}"#;

/// An input with many surprises at once, and with its keys in another order.
const UNUSUAL: &str = r#"{"count":3,"data":{"odd":4,"sizes":[],"rows":[{"b":"","a":1,"c":null}],"name":"k1","id":2,
    "n":-0,"ints":[1,2251799813685248,null],"grid":[[1,2.5],"ab"],"reals":[9007199254740993,1],"real":2,"flag":0,"text":"é","words":[""]}}"#;

const OTHER_KINDS: &str = r#"[null,null,true,false,0,7,"","1","é",[],[1],["a",null],{},{"a":1}]"#;
const NUMBERS: &str = "[0,-0.0,1,-1,2,5,-7,0.5,-2.5,1e-7,94906267,1e19,1e308]";
const STRINGS: &str = r#"["","a","b","0","-1","é","😀","añb😀","a.b","[0]"," a\n","a text that is long, with ñ in its second half"]"#;

/// The inputs for the program `source` of this seed, each a line of JSON with `data` and `count`.
/// The usual one comes first.
#[must_use]
pub fn inputs(seed: u64, source: &str) -> Vec<String> {
    let (mut random, usual) = (Rng::with_seed(seed), crate::json(USUAL));
    // A mutation is wasted on a field that the program never reads.
    let fields = usual["data"].as_object().unwrap().keys();
    let mut read: Vec<_> = fields.filter(|field| source.contains(&format!("data.{field}"))).collect();
    read.sort();
    let mutations = (0..MUTATIONS).map(|_| {
        let mut input = usual.clone();
        for _ in 0..random.usize(1..=2) {
            match random.choice(&read) {
                Some(&field) if random.u8(..10) > 0 => mutate(&mut input["data"][field], &mut random),
                _ => mutate(&mut input["count"], &mut random),
            }
        }
        input["data"].as_object_mut().unwrap().retain(|_, field| !field.is_null() || random.bool());
        input.to_string()
    });
    [USUAL, UNUSUAL].map(|input| input.replace("\n    ", "")).into_iter().chain(mutations).collect()
}

/// Changes `value`, or one thing inside it.
fn mutate(value: &mut Value, random: &mut Rng) {
    let choice = random.u8(..10);
    match value {
        _ if choice < 2 => *value = one_of(OTHER_KINDS, random),
        Value::Array(items) if !items.is_empty() => {
            let place = random.usize(..items.len());
            match choice {
                2 => items.truncate(place),
                3 => items.push(items[place].clone()),
                _ => mutate(&mut items[place], random),
            }
        }
        Value::Object(fields) if !fields.is_empty() => {
            let key = fields.keys().nth(random.usize(..fields.len())).unwrap().clone();
            match choice {
                2 | 3 => _ = fields.remove(&key),
                4 => _ = fields.insert("A".into(), 1.into()),
                _ => mutate(&mut fields[&key], random),
            }
        }
        Value::Number(_) if choice < 6 => {
            let edge = 1_i128 << random.choice([31, 32, 51, 53, 63]).unwrap();
            *value = crate::json(&(random.choice([edge, -edge]).unwrap() + random.i128(-2..=1)).to_string());
        }
        Value::Number(_) => *value = one_of(NUMBERS, random),
        Value::String(_) => *value = one_of(STRINGS, random),
        _ => *value = one_of(OTHER_KINDS, random),
    }
}

fn one_of(list: &str, random: &mut Rng) -> Value {
    random.choice(crate::json(list).as_array().unwrap()).unwrap().clone()
}
