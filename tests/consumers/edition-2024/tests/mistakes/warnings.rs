#![deny(deprecated)]

fn main() {
    let _ = a0_macros::a0! {
        let spare = 1
        return "a" + 1
    };
    let _ = a0_macros::a0!("let spare = 1 return 2");
}
