fn main() {
    let _ = a0_macros::a0! {
        let day = "on 2024-01-31" |> regex.capture { pattern: r"(?<date>\S+)$" }
        return day.date |> regex.split { pattern: "-" }
    };
}
