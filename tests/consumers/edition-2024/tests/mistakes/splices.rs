struct Order;

fn main() {
    let order = Order;
    let _ = a0_macros::a0! { return $order.total };
    let _ = a0_macros::a0! { return $unknown };
    let _ = a0_macros::a0! { with order; return 1 };
}
