//! Validates a sign-up request with `a0!`, and reports every fault at once.
//!
//! ```sh
//! cargo run -p request-validation -- '{ "email": "ada@example.com", "plan": "team", "seats": 3 }'
//! ```

use a0_macros::a0;
use a0_runtime::{Error, Value, from_value};
use std::process::ExitCode;

const PLANS: [&str; 2] = ["solo", "team"];

#[derive(Debug, PartialEq, serde::Deserialize)]
struct SignUp {
    email: String,
    plan: String,
    seats: u32,
}

fn validate(body: &str, most_seats: u32) -> Result<SignUp, Error> {
    let request: Value = body.parse()?;
    let valid = a0! {
        assert { that: typeof { in: $request } == "record", msg: "the request must be an object" }
        let email = $request.email
        let plan = $request.plan ?? "solo"
        let seats = $request.seats ?? 1
        let plans = $PLANS |> join { sep: ", " }
        // A mistake in the pattern would be a compile error.
        let is_address = typeof { in: email } == "string" && regex.test { in: email, pattern: r"^[^@\s]+@[^@\s]+$" }

        // Unlike `assert`, a failed `check` lets the program go on.
        check { that: is_address, msg: "email must be an address" }
        check { that: plan in $PLANS, msg: $"plan must be one of {plans}" }
        check { that: seats in 1..=$most_seats && seats % 1 == 0, msg: "seats is out of range" }
        check { that: plan != "solo" || seats == 1, msg: "the solo plan has one seat" }
        return { email: email, plan: plan, seats: seats }
    }?;
    from_value(&valid)
}

/// The message of each failed `check`, or else that of the error.
fn faults(error: &Error) -> Vec<&str> {
    let failed = error.evidence().iter().filter(|evidence| !evidence["ok"].is_truthy());
    let messages: Vec<&str> = failed.filter_map(|evidence| evidence["msg"].as_str()).collect();
    if messages.is_empty() { vec![error.message()] } else { messages }
}

fn main() -> ExitCode {
    match validate(&std::env::args().nth(1).unwrap_or_default(), 50) {
        Ok(SignUp { email, plan, seats }) => {
            println!("{email} signs up for {plan}, with seats: {seats}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", faults(&error).join("\n"));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{SignUp, faults, validate};

    #[test]
    fn a_good_request_gets_its_defaults() {
        let expected = SignUp { email: "a@b".into(), plan: "solo".into(), seats: 1 };
        assert_eq!(validate(r#"{ "email": "a@b" }"#, 50).unwrap(), expected);
    }

    #[test]
    fn every_fault_is_reported() {
        let error = validate(r#"{ "email": 7, "plan": "gold", "seats": "many" }"#, 50).unwrap_err();
        let expected =
            ["email must be an address", "plan must be one of solo, team", "seats is out of range"];
        assert_eq!(faults(&error), expected);
        assert!(faults(&validate("[]", 50).unwrap_err())[0].contains("must be an object"));
    }
}
