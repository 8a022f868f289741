use a0_macros::a0;

fn main() -> Result<(), a0_runtime::Error> {
    let limit = 1;
    let misspelt = a0! { let total = 1 return totl + $limit }?;
    let _: Option<f64> = misspelt["a"].as_f64();
    a0! { return limit }?;
    a0! { return len([1]) }?;
    a0! { let x = 1; return x }?;
    a0! { return 1 # one }?;
    a0! { return 1_000 }?;
    a0! { return [1u8] }?;
    a0! { return call? fs.read { path: "a" } }?;
    a0! { let x = 1 }?;
    a0! { return $ }?;
    a0! {}?;
    Ok(())
}
