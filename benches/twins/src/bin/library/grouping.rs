use foldhash::fast::RandomState;
use indexmap::IndexMap;
use serde_json::{Value, json};
use std::cmp::Reverse;

struct Sale<'a> {
    id: usize,
    customer: &'a str,
    cents: usize,
}

pub fn run(n: usize) -> Value {
    let customers: Vec<String> = (0..5000).map(|id| format!("customer-{id}")).collect();
    let sale = |id: usize| Sale { id, customer: &customers[id * 7919 % 5000], cents: id * 48_271 % 99_991 };
    let mut groups: IndexMap<&str, Vec<Sale>, RandomState> = IndexMap::default();
    for sale in (0..n).map(sale) {
        groups.entry(sale.customer).or_default().push(sale);
    }
    let describe = |group: &[Sale]| {
        json!({
            "sales": group.len(),
            "cents": group.iter().map(|sale| sale.cents).sum::<usize>(),
            "largest": group.iter().min_by_key(|sale| Reverse(sale.cents)).map(|sale| sale.id),
        })
    };
    groups.iter().map(|(&customer, group)| (customer, describe(group))).collect()
}
