//! Serves `POST /sign-ups`, on one thread however many requests are waiting.
//!
//! ```sh
//! cargo run -p request-validation --features service -- 127.0.0.1:3000
//! curl 127.0.0.1:3000/sign-ups -d '{ "email": "ada@example.com", "plan": "team", "seats": 3 }'
//! ```

use a0_runtime::{Code, Host, Value};
use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::post;
use request_validation::{Accounts, SignUp, faults, host, validate};
use std::sync::Arc;
use tokio::net::TcpListener;

struct Service {
    host: Host<'static>,
    accounts: Accounts,
}

fn router(accounts: Accounts, patience_ms: u64) -> Router {
    let service = Service { host: host(Arc::clone(&accounts), patience_ms), accounts };
    Router::new().route("/sign-ups", post(sign_up)).with_state(Arc::new(service))
}

async fn sign_up(State(service): State<Arc<Service>>, body: String) -> impl IntoResponse {
    let refusal = |faults: &[&str]| Value::from_iter([("faults", faults)]);
    let (status, answer) = match validate(&service.host, &body).await {
        // Another request may have taken the address since the rule asked.
        Ok(valid) if !service.accounts.write().await.insert(valid.email.clone()) => {
            (StatusCode::CONFLICT, refusal(&["email has an account already"]))
        }
        Ok(SignUp { email, plan, seats }) => {
            let fields = [("email", Value::from(email)), ("plan", plan.into()), ("seats", seats.into())];
            (StatusCode::CREATED, Value::from_iter(fields))
        }
        Err(error) if error.code() == Code::Budget => {
            (StatusCode::SERVICE_UNAVAILABLE, refusal(&["try again later"]))
        }
        Err(error) => (StatusCode::UNPROCESSABLE_ENTITY, refusal(&faults(&error))),
    };
    (status, [(header::CONTENT_TYPE, "application/json")], answer.to_string())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let listener = TcpListener::bind(std::env::args().nth(1).as_deref().unwrap_or("127.0.0.1:3000")).await?;
    println!("listening on {}", listener.local_addr()?);
    axum::serve(listener, router(Accounts::default(), 1000)).await
}

#[cfg(test)]
mod tests {
    use super::{Accounts, TcpListener, router};
    use std::net::SocketAddr;
    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    use tokio::net::TcpStream;

    async fn serve(accounts: &Accounts, patience_ms: u64) -> SocketAddr {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        tokio::spawn(axum::serve(listener, router(accounts.clone(), patience_ms)).into_future());
        address
    }

    async fn send(address: SocketAddr, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(address).await.unwrap();
        let head = format!("POST /sign-ups HTTP/1.0\r\ncontent-length: {}\r\n\r\n", body.len());
        stream.write_all((head + body).as_bytes()).await.unwrap();
        stream
    }

    /// The status and the body.
    async fn answer(mut stream: TcpStream) -> String {
        let mut text = String::new();
        stream.read_to_string(&mut text).await.unwrap();
        format!("{} {}", text.split(' ').nth(1).unwrap(), text.split_once("\r\n\r\n").unwrap().1)
    }

    const ADA: &str = r#"{ "email": "ada@example.com" }"#;

    #[tokio::test]
    async fn an_address_signs_up_once() {
        let address = serve(&Accounts::default(), 60_000).await;
        let created = r#"201 {"email":"ada@example.com","plan":"solo","seats":1}"#;
        assert_eq!(answer(send(address, ADA).await).await, created);
        assert_eq!(
            answer(send(address, ADA).await).await,
            r#"422 {"faults":["email has an account already"]}"#
        );
        assert!(answer(send(address, "{").await).await.starts_with("422 "));
    }

    #[tokio::test]
    async fn others_are_served_while_one_waits_for_the_accounts() {
        let accounts = Accounts::default();
        let (address, busy) = (serve(&accounts, 60_000).await, accounts.write().await);
        let waiting = send(address, ADA).await;
        assert_eq!(answer(send(address, "{}").await).await, r#"422 {"faults":["email must be an address"]}"#);
        drop(busy);
        assert!(answer(waiting).await.starts_with("201 "));
    }

    #[tokio::test]
    async fn the_time_budget_answers_if_the_accounts_do_not() {
        let accounts = Accounts::default();
        let (address, _busy) = (serve(&accounts, 50).await, accounts.write().await);
        assert_eq!(answer(send(address, ADA).await).await, r#"503 {"faults":["try again later"]}"#);
    }
}
