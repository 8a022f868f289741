//! Prices an order by the A0 files in `rules`, which reach the database through one narrow tool.
//!
//! ```sh
//! cargo run -p pricing -- '{ "items": [{ "sku": "tea", "count": 12 }], "member": true }'
//! ```

use a0_runtime::{Budget, Host, ToolError, Value};
use rusqlite::{Connection, OptionalExtension};
use std::error::Error;
use std::sync::Mutex;

mod rules {
    include!(concat!(env!("OUT_DIR"), "/a0.rs"));
}

/// A host is shared between threads, and a connection cannot be.
struct Catalogue(Mutex<Connection>);

impl Catalogue {
    fn open() -> rusqlite::Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection.execute_batch(include_str!("../catalogue.sql"))?;
        Ok(Self(Mutex::new(connection)))
    }

    /// `{ cents, grams }` for `{ sku }`, or `null`.
    fn product(&self, arguments: &Value) -> Result<Value, ToolError> {
        let sku = arguments["sku"].as_str().ok_or("`sku` must be a string")?;
        let query = "SELECT cents, grams FROM product WHERE sku = ?1";
        let product = self.0.lock()?.query_row(query, [sku], |row| {
            Ok(Value::from_iter([("cents", row.get::<_, i64>(0)?), ("grams", row.get(1)?)]))
        });
        Ok(product.optional()?.into())
    }
}

fn price(catalogue: &Catalogue, order: &Value) -> Result<Value, a0_runtime::Error> {
    let host = Host::new()
        .tool("catalogue.product", |arguments| catalogue.product(arguments))
        .budget(Budget::new().max_tool_calls(100));
    let basket = rules::basket::run(&host, order)?;
    Ok(Value::from_iter([
        ("goods", basket["cents"].clone()),
        ("discount", rules::adjustments::bulk_discount::run(&host, order, &basket)?),
        ("shipping", rules::adjustments::shipping::run(&host, order, &basket)?),
    ]))
}

fn main() -> Result<(), Box<dyn Error>> {
    let order = std::env::args().nth(1).ok_or("pass the order as JSON")?.parse()?;
    println!("{:#}", price(&Catalogue::open()?, &order)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{Catalogue, price};

    fn priced(order: &str) -> String {
        let result = price(&Catalogue::open().unwrap(), &order.parse().unwrap());
        result.map_or_else(|error| error.to_string(), |prices| prices.to_string())
    }

    #[test]
    fn orders_are_priced() {
        assert_eq!(
            priced(r#"{ "items": [{ "sku": "tea", "count": 13 }], "member": true }"#),
            r#"{"goods":5850,"discount":-877,"shipping":0}"#
        );
        assert_eq!(
            priced(
                r#"{ "items": [{ "sku": "pot", "count": 2 }, { "sku": "cup", "count": 1 }], "country": "FR" }"#
            ),
            r#"{"goods":7200,"discount":0,"shipping":1500}"#
        );
    }

    #[test]
    fn an_unknown_product_is_named_with_the_rules_line() {
        let error = priced(r#"{ "items": [{ "sku": "' OR 1 --", "count": 1 }] }"#);
        assert!(
            error.contains("there is no product ' OR 1 --") && error.contains("rules/basket.a0:8:3"),
            "{error}"
        );
    }
}
