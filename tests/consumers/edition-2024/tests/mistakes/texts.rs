use a0_macros::{a0, include_a0};

include_a0!(mod broken = "broken.a0");
include_a0!(mod missing = "missing.a0");
include_a0!("missing.a0");

fn main() -> Result<(), a0_runtime::Error> {
    let host = a0_runtime::Host::new();
    broken::run(&host, &1.into())?;
    missing::run(&host)?;
    a0!(r#"
        let names = ["a"]
        return names[0, 1]
    "#)?;
    Ok(())
}
