//! Rules over Rust's own types, beside the same in Rust, for a count of instructions.
//!
//! Without arguments it lists the rules. `fields RULE SIDE CALLS` makes that many calls, and prints their allocations.

use a0_macros::{Fields, a0};
use a0_runtime::{Error, Host, Value};
use serde::Serialize;
use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Serialize, Fields)]
#[serde(rename_all = "camelCase")]
struct Order {
    total_cents: u64,
    buyer: Buyer,
    items: Vec<Item>,
    parts: Vec<Part>,
}

#[derive(Serialize, Fields)]
struct Buyer {
    banned: bool,
    age: Option<u8>,
    country: String,
    email: String,
}

#[derive(Serialize, Fields)]
struct Item {
    sku: String,
    cents: u64,
    quantity: u32,
    grams: f64,
    taxed: bool,
}

/// So narrow that rustc adds up several at once.
#[derive(Serialize, Fields)]
struct Part {
    cents: u64,
}

/// The same order, with only `Serialize`.
#[derive(Serialize)]
struct Underived<'a>(&'a Order);

fn order(count: u32) -> Order {
    let item = |number: u32| Item {
        sku: format!("an item with the number {number}"),
        cents: (100 + number % 7).into(),
        quantity: 1 + number % 3,
        grams: f64::from(number) / 4.0,
        taxed: !number.is_multiple_of(4),
    };
    Order {
        total_cents: 250,
        buyer: Buyer {
            banned: false,
            age: Some(30),
            country: "DE".into(),
            email: "someone.or.other@example.com".into(),
        },
        items: (0..count).map(item).collect(),
        parts: (0..count).map(|number| Part { cents: number.into() }).collect(),
    }
}

struct Rule {
    title: &'static str,
    items: u32,
    ours: fn(&Order, &Host<'_>) -> Result<Value, Error>,
    theirs: fn(&Order) -> Value,
}

fn two_fields(order: &Order) -> Value {
    (!order.buyer.banned && order.total_cents < 1000).into()
}

fn cents(order: &Order) -> Value {
    order.items.iter().map(|item| item.cents).sum::<u64>().into()
}

fn small_rules() -> Vec<Rule> {
    let underived = |order: &Order, _: &Host<'_>| {
        let order = Underived(order);
        a0! { return !$order.buyer.banned && $order.totalCents < 1000 }
    };
    vec![
        Rule {
            title: "Two fields",
            items: 1000,
            ours: |order, _| a0! { return !$order.buyer.banned && $order.totalCents < 1000 },
            theirs: two_fields,
        },
        Rule {
            title: "Six fields with strings, under a host",
            items: 1000,
            ours: |order, host| {
                a0! { with host;
                    let buyer = $order.buyer
                    return !buyer.banned && (buyer.age ?? 0) >= 18 && buyer.country in ["FR", "DE"]
                        && buyer.email != "someone.or.other@example.org" && $order.totalCents < 1000
                        && len { in: $order.items } > 0
                }
            },
            theirs: |Order { buyer, total_cents, items, .. }| {
                let is_eligible =
                    !buyer.banned && buyer.age.unwrap_or(0) >= 18 && matches!(&*buyer.country, "FR" | "DE");
                (is_eligible
                    && buyer.email != "someone.or.other@example.org"
                    && *total_cents < 1000
                    && !items.is_empty())
                .into()
            },
        },
        Rule {
            title: "Two fields through `Serialize`, 10 unread items",
            items: 10,
            ours: underived,
            theirs: two_fields,
        },
        Rule { title: "The same, 10,000 unread items", items: 10_000, ours: underived, theirs: two_fields },
    ]
}

fn sums() -> Vec<Rule> {
    let sum = |title, ours, theirs| Rule { title, items: 1000, ours, theirs };
    vec![
        sum("`sum` over 1,000 items", |order, _| a0! { return sum { in: $order.items, by: "cents" } }, cents),
        sum(
            "`reduce` with a function",
            |order, _| {
                a0! {
                    fn add { total, item } { return total + item.cents }
                    return reduce { in: $order.items, fn: "add", init: 0 }
                }
            },
            cents,
        ),
        sum(
            "`map` into `sum`",
            |order, _| a0! { return $order.items |> map { fn: item => item.cents } |> sum {} },
            cents,
        ),
        sum(
            "`sum` over items of one field",
            |order, _| a0! { return sum { in: $order.parts, by: part => part.cents } },
            |order| order.parts.iter().map(|part| part.cents).sum::<u64>().into(),
        ),
        sum(
            "`sum` of doubles",
            |order, _| a0! { return sum { in: pluck { in: $order.items, key: "grams" } } },
            |order| order.items.iter().map(|item| item.grams).sum::<f64>().into(),
        ),
        sum(
            "`filter` into a `sum` of products",
            |order, _| {
                a0! {
                    let taxed = filter { in: $order.items, as: "item" } { return item.taxed }
                    return sum { in: taxed, by: item => item.cents * item.quantity }
                }
            },
            |order| {
                let taxed = order.items.iter().filter(|item| item.taxed);
                taxed.map(|item| item.cents * u64::from(item.quantity)).sum::<u64>().into()
            },
        ),
        sum(
            "`any`, a loop that is no sum",
            |order, _| a0! { return any { in: $order.items, fn: item => item.quantity > 5 } },
            |order| order.items.iter().any(|item| item.quantity > 5).into(),
        ),
    ]
}

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: it leaves all the work to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rules: Vec<_> = small_rules().into_iter().chain(sums()).collect();
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [title, side, calls] = &arguments[..] else {
        rules.iter().for_each(|rule| println!("{}", rule.title));
        return Ok(());
    };
    let rule = black_box(rules.iter().find(|rule| rule.title == title).ok_or("no such rule")?);
    let (order, host, is_ours) = (order(rule.items), Host::new(), side == "a0");
    assert_eq!((rule.ours)(&order, &host)?, (rule.theirs)(&order));
    let before = ALLOCATIONS.load(Ordering::Relaxed);
    for _ in 0..calls.parse()? {
        black_box(if is_ours { (rule.ours)(&order, &host)? } else { (rule.theirs)(&order) });
    }
    println!("{}", ALLOCATIONS.load(Ordering::Relaxed) - before);
    Ok(())
}
