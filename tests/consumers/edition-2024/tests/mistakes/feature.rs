fn main() {
    let _ = a0_macros::a0! {
        cap { http.get: true }
        return call? http.get { url: "data:,a" }
    };
}
