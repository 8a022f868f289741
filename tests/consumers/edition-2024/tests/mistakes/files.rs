a0_macros::include_a0!(mod dates = "dates.a0");

#[derive(serde::Serialize, a0_macros::Fields)]
struct User {
    banned: bool,
}

fn rule(user: &User) {
    let _ = a0_macros::a0! { import "./users.a0" as users return users.banned { user: $user } };
}

fn main() {}
