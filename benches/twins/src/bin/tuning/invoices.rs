//! Prices `n` orders in cents, with discounts, shipping and tax, and totals them by country.

use serde_json::{Value, json};
use twins::Random;

#[derive(PartialEq)]
enum Category {
    Books,
    Food,
    Tools,
    Toys,
}

#[derive(Clone, Copy, PartialEq)]
enum Country {
    Germany,
    France,
    Denmark,
    UnitedStates,
}

#[derive(Clone, Copy, PartialEq)]
enum Tier {
    Basic,
    Silver,
    Gold,
}

struct Product {
    category: Category,
    price: usize,
    grams: usize,
}

struct Line {
    product: &'static Product,
    quantity: usize,
}

struct Order {
    country: Country,
    tier: Tier,
    lines: Vec<Line>,
}

static CATALOGUE: [Product; 7] = [
    Product { category: Category::Books, price: 1299, grams: 400 },
    Product { category: Category::Books, price: 4550, grams: 1100 },
    Product { category: Category::Food, price: 349, grams: 500 },
    Product { category: Category::Food, price: 1875, grams: 750 },
    Product { category: Category::Tools, price: 2499, grams: 900 },
    Product { category: Category::Tools, price: 12900, grams: 3200 },
    Product { category: Category::Toys, price: 799, grams: 150 },
];

fn percent(amount: usize, rate: usize) -> usize {
    (amount * rate + 50) / 100
}

fn make_order(random: &mut Random) -> Order {
    let roll = random.draw();
    let lines = (0..1 + roll % 5).map(|_| {
        let value = random.draw();
        Line { product: &CATALOGUE[value % CATALOGUE.len()], quantity: 1 + value % 12 }
    });
    Order {
        country: [Country::Germany, Country::France, Country::Denmark, Country::UnitedStates][roll % 4],
        tier: [Tier::Basic, Tier::Silver, Tier::Gold][roll % 3],
        lines: lines.collect(),
    }
}

fn invoice(order: &Order) -> usize {
    let (standard, reduced) = match order.country {
        Country::Germany => (19, 7),
        Country::France => (20, 5),
        Country::Denmark => (25, 25),
        Country::UnitedStates => (0, 0),
    };
    let loyalty = match order.tier {
        Tier::Basic => 0,
        Tier::Silver => 3,
        Tier::Gold => 8,
    };
    let (mut goods, mut tax, mut grams) = (0, 0, 0);
    for &Line { product, quantity } in &order.lines {
        let gross = product.price * quantity;
        let bulk = if quantity >= 10 { 10 } else { 0 };
        let discount = if product.category == Category::Books { 0 } else { loyalty + bulk };
        let net = gross - percent(gross, discount);
        let is_reduced = matches!(product.category, Category::Books | Category::Food);
        goods += net;
        tax += percent(net, if is_reduced { reduced } else { standard });
        grams += product.grams * quantity;
    }
    if goods >= 20_000 || order.tier == Tier::Gold {
        return goods + tax;
    }
    let base = if order.country == Country::UnitedStates { 1500 } else { 490 };
    goods + tax + if grams > 5000 { base * 2 } else { base }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(99);
    let (mut reviews, mut revenue) = (0, [0; 4]);
    for _ in 0..n {
        let order = make_order(&mut random);
        let total = invoice(&order);
        reviews += usize::from(total > 100_000 && order.tier == Tier::Basic);
        revenue[order.country as usize] += total;
    }
    json!({ "reviews": reviews, "revenue": { "DE": revenue[0], "FR": revenue[1], "DK": revenue[2], "US": revenue[3] } })
}
