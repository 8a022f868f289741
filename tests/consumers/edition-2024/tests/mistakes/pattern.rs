fn main() {
    let _ = a0_macros::a0! { return regex.test { in: "1", pattern: r"(\d" } };
}
