use a0_macros::{Fields, a0};

#[derive(serde::Serialize, Fields)]
#[serde(rename_all = "camelCase")]
struct Order {
    total_cents: u64,
    buyer: Option<Box<Buyer>>,
    items: Vec<Item>,
}

#[derive(serde::Serialize, Fields)]
struct Buyer {
    banned: bool,
    #[serde(skip)]
    password: String,
}

#[derive(serde::Serialize, Fields)]
struct Item {
    cents: u64,
}

fn rules(order: &Order, host: &a0_runtime::Host<'_>) {
    let _ = a0! { return $order.total_cents };
    let _ = a0! { return !$order.buyer.baned };
    let _ = a0! { return [$order, $order.buyer?.password] };
    let _ = a0! { return for { in: $order.items, as: "item" } { return item.cent } };
    let _ = a0! { return sum { in: $order.items, by: "cnts" } };
    let _ = a0! { return $order.totalCents + $order.items[0].cents };
    let _ = a0! {
        fn price { item } { return item.sents }
        return price { item: $order.items[0] }
    };
    let _ = a0! { async with host; return $order.byer };
}

fn main() {}
