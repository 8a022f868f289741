use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Deserialize)]
struct Order {
    id: String,
    customer: String,
    state: String,
    count: u64,
    cents: u64,
    note: String,
}

#[derive(Serialize)]
struct Total {
    id: String,
    customer: String,
    note: String,
    cents: u64,
}

pub fn run(_: usize) -> Value {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for order in csv::Reader::from_path("orders.csv").unwrap().deserialize() {
        let Order { id, customer, state, count, cents, note } = order.unwrap();
        if state != "cancelled" {
            writer.serialize(Total { id, customer, note, cents: cents * count }).unwrap();
        }
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap().into()
}
