//! Validates a sign-up request with `a0!`, and reports every fault at once. `main.rs` serves it over HTTP.

use a0_macros::a0;
use a0_runtime::{Budget, Error, Host, Value, from_value};
use std::collections::HashSet;
use std::sync::Arc;
use tokio::sync::RwLock;

const PLANS: [&str; 2] = ["solo", "team"];
const MOST_SEATS: u32 = 50;

/// The addresses that have an account. It stands for a database: to read it is to await.
pub type Accounts = Arc<RwLock<HashSet<String>>>;

/// A valid request.
#[derive(Debug, PartialEq, serde::Deserialize)]
pub struct SignUp {
    /// An address that has no account yet.
    pub email: String,
    /// The name of a plan.
    pub plan: String,
    /// How many people it is for.
    pub seats: u32,
}

/// The one host for all requests. Each may take `patience_ms`, its wait for `accounts` included.
#[must_use]
pub fn host(accounts: Accounts, patience_ms: u64) -> Host<'static> {
    Host::new().budget(Budget::new().time_ms(patience_ms)).async_tool(
        "accounts.exists",
        move |arguments: Value| {
            let accounts = Arc::clone(&accounts);
            async move {
                let email = arguments["email"].as_str().ok_or("`email` must be a string")?;
                Ok(accounts.read().await.contains(email).into())
            }
        },
    )
}

/// The request in `body`, with its defaults.
///
/// # Errors
/// What is wrong with it, or `E_BUDGET` if the accounts did not answer in time.
pub async fn validate(host: &Host<'_>, body: &str) -> Result<SignUp, Error> {
    let request: Value = body.parse()?;
    let valid = a0! { async with host;
        tools { accounts.exists: "read" }
        cap { accounts.exists: true }
        assert { that: typeof { in: $request } == "record", msg: "the request must be an object" }
        let email = $request.email
        let plan = $request.plan ?? "solo"
        let seats = $request.seats ?? 1
        let plans = $PLANS |> join { sep: ", " }
        // A mistake in the pattern would be a compile error.
        let is_address = typeof { in: email } == "string" && regex.test { in: email, pattern: r"^[^@\s]+@[^@\s]+$" }
        let is_taken = is_address && (call? accounts.exists { email: email })

        // Unlike `assert`, a failed `check` lets the program go on.
        check { that: is_address, msg: "email must be an address" }
        check { that: !is_taken, msg: "email has an account already" }
        check { that: plan in $PLANS, msg: $"plan must be one of {plans}" }
        check { that: seats in 1..=$MOST_SEATS && seats % 1 == 0, msg: "seats is out of range" }
        check { that: plan != "solo" || seats == 1, msg: "the solo plan has one seat" }
        return { email: email, plan: plan, seats: seats }
    }
    .await?;
    from_value(&valid)
}

/// The message of each failed `check`, or else that of the error.
#[must_use]
pub fn faults(error: &Error) -> Vec<&str> {
    let failed = error.evidence().iter().filter(|evidence| !evidence["ok"].is_truthy());
    let messages: Vec<&str> = failed.filter_map(|evidence| evidence["msg"].as_str()).collect();
    if messages.is_empty() { vec![error.message()] } else { messages }
}

#[cfg(test)]
mod tests {
    use super::{Accounts, Error, SignUp, faults, host, validate};

    async fn validated(body: &str) -> Result<SignUp, Error> {
        validate(&host(Accounts::default(), 60_000), body).await
    }

    #[tokio::test]
    async fn a_good_request_gets_its_defaults() {
        let expected = SignUp { email: "a@b".into(), plan: "solo".into(), seats: 1 };
        assert_eq!(validated(r#"{ "email": "a@b" }"#).await.unwrap(), expected);
    }

    #[tokio::test]
    async fn every_fault_is_reported() {
        let error = validated(r#"{ "email": 7, "plan": "gold", "seats": "many" }"#).await.unwrap_err();
        let expected =
            ["email must be an address", "plan must be one of solo, team", "seats is out of range"];
        assert_eq!(faults(&error), expected);
        assert!(faults(&validated("[]").await.unwrap_err())[0].contains("must be an object"));
    }
}
