use a0_macros::{Fields, a0, include_a0};
use a0_runtime::{Error, Host, Value};

#[derive(serde::Serialize, Fields)]
#[serde(rename_all = "camelCase")]
struct Order { total_cents: u64, buyer: Buyer, items: Vec<Item> }

#[derive(serde::Serialize, Fields)]
struct Buyer { banned: bool }

#[derive(serde::Serialize, Fields)]
struct Item { cents: u64 }

include_a0!(mod discount = "rules/discount.a0");
include_a0!(async mod restock = "rules/restock.a0");

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    let order = Order { total_cents: 250, buyer: Buyer { banned: false }, items: vec![Item { cents: 250 }] };

    // Only the two fields are read, where they lie. `$order.buyer.baned` would not compile.
    let allowed = a0! { return !$order.buyer.banned && $order.totalCents < 1000 }?;
    assert_eq!(allowed, Value::from(true));

    // `call` is `run` for Rust types, in and out. It converts only what the program reads.
    let cents: u64 = discount::call(&Host::new(), &order)?;
    assert_eq!(cents, 25);

    // A tool may await. The run is then a future: `Send`, tied to no executor, and holding no thread while it waits.
    let host = Host::new().async_tool("stock.count", |arguments: Value| async move {
        tokio::task::yield_now().await;
        Ok(arguments["id"].clone())
    });
    let left = a0! { async with host;
        tools { stock.count: "read" }
        cap { stock.count: true }
        return call? stock.count { id: 7 }
    }
    .await?;
    assert_eq!(left, Value::from(7));
    assert_eq!(restock::run(&host).await?, Value::from(3));
    Ok(())
}
