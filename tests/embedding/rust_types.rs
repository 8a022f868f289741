//! Reading in place and converting in part give what a whole conversion gives, for seeded random values.

use a0_macros::{Fields, a0};
use a0_runtime::{Error, Value, to_value};
use fastrand::Rng;
use serde::{Serialize, Serializer};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Serialize, Fields)]
#[serde(rename_all = "camelCase", tag = "kind")]
struct Order<'a> {
    total_cents: u64,
    #[serde(rename(serialize = "content-type", deserialize = "other"))]
    format: Cow<'a, str>,
    r#type: Status,
    #[serde(skip_serializing_if = "Order::is_odd")]
    rank: i8,
    #[serde(skip)]
    #[expect(dead_code, reason = "the next field takes its name")]
    secret: u8,
    #[serde(rename = "secret")]
    shown: f32,
    buyer: Option<Box<Buyer>>,
    items: Vec<Item>,
    returns: Option<Box<[Option<Item>]>>,
    payment: Payment,
    events: Vec<Event>,
    stock: BTreeMap<u8, Item>,
    extras: Extras,
    stamp: Stamp,
    page: Page<i64>,
}

impl Order<'_> {
    #[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
    fn is_odd(rank: &i8) -> bool {
        rank % 2 != 0
    }
}

#[derive(Debug, Serialize, Fields)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
struct Buyer {
    full_name: String,
    banned: bool,
    referrer: Option<Box<Self>>,
}

#[derive(Debug, Serialize, Fields)]
struct Item {
    cents: u64,
    change: i64,
    count: Count,
    grams: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    rebate: Option<u16>,
    sku: Sku,
    status: Status,
    sizes: Vec<u8>,
    tags: BTreeSet<String>,
}

#[derive(Debug, Serialize, Fields)]
struct Count(u32);

#[derive(Debug, Serialize, Fields)]
#[serde(transparent)]
struct Sku {
    text: String,
}

#[derive(Debug, Serialize, Fields)]
#[serde(rename_all = "kebab-case")]
enum Status {
    Open,
    OnHold,
    #[serde(rename = "")]
    Unknown,
}

#[derive(Debug, Serialize, Fields)]
enum Payment {
    Cash,
    Card { digits: u16, name: String },
    Voucher(Count),
    Split(u8, u8),
}

#[derive(Debug, Serialize, Fields)]
#[serde(tag = "what", content = "with")]
enum Event {
    Made,
    Moved {
        to: String,
    },
    #[serde(untagged)]
    Note(String),
}

#[derive(Debug, Serialize, Fields)]
struct Extras {
    gift: bool,
    #[serde(flatten)]
    rest: BTreeMap<String, u8>,
}

#[derive(Debug, Serialize, Fields)]
struct Stamp {
    #[serde(serialize_with = "doubled")]
    hour: u8,
    #[serde(rename = "day")]
    old_day: u8,
    #[serde(rename = "day")]
    new_day: u8,
    zone: Zone,
}

#[derive(Clone, Debug, Serialize, Fields)]
#[serde(into = "String")]
struct Zone {
    offset: i8,
}

impl From<Zone> for String {
    fn from(zone: Zone) -> Self {
        format!("{:+}", zone.offset)
    }
}

#[derive(Debug, Serialize, Fields)]
struct Page<T> {
    rows: [T; 3],
}

#[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
fn doubled<S: Serializer>(hour: &u8, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u16(u16::from(*hour) * 2)
}

/// The same data without the derive.
#[derive(Serialize)]
struct Underived<T>(T);

fn text(rng: &mut Rng) -> String {
    let texts = ["", "tea", "gift", "é", "a name that is too long to be inline"];
    texts[rng.usize(..texts.len())].into()
}

fn some<T>(rng: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..4) > 0).then(|| make(rng))
}

/// Some lists are longer than a stride of a sum.
fn several<T, C: FromIterator<T>>(rng: &mut Rng, mut make: impl FnMut(&mut Rng) -> T) -> C {
    (0..[0, 1, 2, 3, 19][rng.usize(..5)]).map(|_| make(rng)).collect()
}

/// Some lie where a double stops being exact, or where a sum overflows.
fn integer(rng: &mut Rng) -> u64 {
    let edges = [1 << 52, (1 << 53) - 1, 1 << 53, 1 << 63, u64::MAX - 2];
    edges.get(rng.usize(..40)).map_or(0, |edge| *edge) + rng.u64(..3)
}

fn status(rng: &mut Rng) -> Status {
    rng.choice([Status::Open, Status::OnHold, Status::Unknown]).unwrap()
}

#[expect(clippy::unnecessary_box_returns, reason = "both fields hold a box")]
fn buyer(rng: &mut Rng) -> Box<Buyer> {
    Box::new(Buyer { full_name: text(rng), banned: rng.bool(), referrer: rng.bool().then(|| buyer(rng)) })
}

fn item(rng: &mut Rng) -> Item {
    Item {
        cents: integer(rng),
        change: integer(rng).cast_signed() / 2 - i64::from(rng.u8(..6) == 0),
        count: Count(if rng.u8(..20) == 0 { u32::MAX } else { rng.u32(..4) }),
        grams: rng.choice([0.1, -0.0, 2.0, 1e17, -7.25, f64::NAN]).unwrap(),
        rebate: some(rng, |rng| rng.u16(..3)),
        sku: Sku { text: text(rng) },
        status: status(rng),
        sizes: several(rng, |rng| rng.u8(..)),
        tags: several(rng, text),
    }
}

fn order(rng: &mut Rng) -> Order<'static> {
    let payments = [
        Payment::Cash,
        Payment::Card { digits: rng.u16(..), name: text(rng) },
        Payment::Voucher(Count(rng.u32(..))),
        Payment::Split(1, 2),
    ];
    let event = |rng: &mut Rng| {
        let events = [Event::Made, Event::Moved { to: text(rng) }, Event::Note(text(rng))];
        rng.choice(events).unwrap()
    };
    Order {
        total_cents: integer(rng),
        format: text(rng).into(),
        r#type: status(rng),
        rank: rng.i8(..),
        secret: rng.u8(..),
        shown: rng.f32(),
        buyer: some(rng, buyer),
        items: several(rng, item),
        returns: some(rng, |rng| several(rng, |rng| some(rng, item))),
        payment: rng.choice(payments).unwrap(),
        events: several(rng, event),
        stock: several(rng, |rng| (rng.u8(..3), item(rng))),
        extras: Extras { gift: rng.bool(), rest: several(rng, |rng| (text(rng), rng.u8(..))) },
        stamp: Stamp { hour: rng.u8(..), old_day: 1, new_day: 2, zone: Zone { offset: rng.i8(..) } },
        page: Page { rows: [(); 3].map(|()| integer(rng).cast_signed()) },
    }
}

/// The value, or all that an error says.
fn outcome(result: Result<Value, Error>) -> String {
    result.map_or_else(
        |error| format!("{} {} {:?} {:?}", error.code(), error.message(), error.span(), error.details()),
        |value| value.to_string(),
    )
}

/// A test for each program. In a list, a value is out of the compiler's sight, so the last form reads nothing in place.
macro_rules! agree {
    ($order:ident: $($name:ident { $($program:tt)* })*) => {$(
        #[test]
        fn $name() {
            let mut outcomes = BTreeSet::new();
            for seed in 0..150 {
                let derived = order(&mut Rng::with_seed(seed));
                let (underived, whole) = (Underived(&derived), to_value(&derived).unwrap());
                let [in_place, in_part, expected] = [
                    a0! { let $order = $derived $($program)* },
                    a0! { let $order = $underived $($program)* },
                    a0! { let $order = get { in: [$whole], path: "[0]" } $($program)* },
                ]
                .map(outcome);
                assert_eq!([&in_place, &in_part], [&expected; 2], "seed {seed}: {derived:?}");
                outcomes.insert(expected);
            }
            assert!(outcomes.iter().filter(|outcome| !outcome.starts_with("E_")).count() > 2, "{outcomes:?}");
        }
    )*};
}

agree! { order:
    names { return [order.totalCents, order["content-type"], order.type, order.rank, order.secret] }
    attributes_for_serde {
        return [order.kind, order.stamp.hour, order.stamp.day, order.stamp.zone, order.extras.gift, order.extras.tea]
    }
    options {
        return [order.buyer?.REFERRER?.FULL_NAME, order.returns == null, order.buyer.REFERRER.BANNED]
    }
    texts {
        let format = order["content-type"]
        return [
            format == "é", order.type in ["on-hold", ""], !order.type, "ea" in format, typeof { in: order.rank },
            str.starts { in: order.buyer?.FULL_NAME ?? "", value: "a " }, str.ends { in: order.stamp.zone, value: "1" }
        ]
    }
    enums_and_maps {
        let paid = typeof { in: order.payment } == "record" ? [order.payment.Card?.digits, order.payment.Split] : null
        return [paid, order.stock["1"]?.sku, len { in: order.stock }, pluck { in: order.events, key: "with" }]
    }
    sums {
        return [
            sum { in: order.items, by: "cents" }, sum { in: order.items, by: "change" }, sum { in: order.page.rows },
            sum { in: order.items, by: "grams" }, sum { in: order.items, by: "rebate" }, sum { in: order.returns, by: "count" }
        ]
    }
    sums_of_terms {
        fn add { total, item } { return total + item.count * item.cents }
        let least = order.rank ?? 1
        let open = filter { in: order.items, as: "item" } { return item.status == "open" && item.change < least }
        let some = sum { in: open, by: item => (item.change + 1) * item.count + (item.rebate ?? 2) }
        return [
            some, reduce { in: order.items, fn: "add", init: 7 }, count { in: order.items, fn: item => item.cents > 1 },
            order.items |> map { fn: item => item.cents - item.grams / 4 } |> sum {}
        ]
    }
    errors_in_loops {
        let shares = try { return sum { in: order.items, by: item => item.rebate / item.count } } catch { error } { return error }
        return [shares, for { in: order.returns, as: "item" } { return item.sku }]
    }
    nested_loops {
        let kept = filter { in: order.items, fn: item => item.sku }
        return for { in: kept, as: "item" } {
            return [len { in: item.sizes }, sum { in: item.sizes }, count { in: kept, fn: other => other.cents < item.cents }]
        }
    }
    loops_that_need_serde {
        return [
            for { in: order.items, as: "item" } { return [item.tags, item.count] },
            filter { in: order.returns ?? [], fn: item => item?.rebate }
        ]
    }
    searches {
        return [
            "tea" in order.extras, "2" in order.stock, "o" in order.type, "a" in order.buyer?.FULL_NAME,
            count { in: order.items, fn: item => "tea" in item.tags || "1" in item.sizes }
        ]
    }
    items_by_position {
        let last = try { return order.returns[-1].sku } catch { error } { return error }
        let letter = try { return order.stamp.zone[0].sign } catch { error } { return error }
        return [last, letter, order.items[1].cents, order.items[-2].status == "open"]
    }
    recursion {
        fn depth { buyer } { return buyer == null ? 0 : 1 + depth { buyer: buyer.REFERRER } }
        fn size { extra } { return len { in: order.items } + extra }
        return size { extra: depth { buyer: order.buyer } }
    }
}
