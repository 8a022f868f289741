//! Uses of a result that go wrong if the compiler believes too much of it.

use super::{Type, Writer, callees};
use a0_transpile::__private::builtins::Kinds;

/// In each of these forms, `@` is the result.
const OF_ANY: &str =
    r#"(@ == $T)¦(@ == null)¦(@ ? 1 : 0)¦(@ ?? "none")¦typeof { in: @ }¦to_json { in: [@] }¦($B && @)"#;
const OF_NUMBER: &str = "(@ + 1)¦(@ * $W)¦(@ % 3)¦((@ - 1) % 3)¦(@ / 2)¦(- @)¦(@ < 0)¦(@ >= $W)¦[5, 6, 7][@]¦math.floor { in: @ }";
const OF_STRING: &str = r#"len { in: @ }¦(@ + "!")¦(@ == "")¦(@ < $C)¦@[0]¦@[-1]¦(@ in "abc")¦{ a: 1 }[@]"#;
const OF_LIST: &str =
    "len { in: @ }¦@[0]¦@[-1]¦@[$X]¦(@ == [])¦[...@, null]¦(@ |> map { fn: each => [each, !each] })";
const OF_RECORD: &str = r#"len { in: @ }¦@.a¦@.absent¦keys { in: @ }¦("a" in @)¦{ ...@, a: 0 }"#;

impl Writer {
    /// An expression that uses `value`, which is likely of this type, in a few ways.
    pub(super) fn used(&mut self, value: &str, ty: &Type) -> String {
        // An argument that is read again, before or after, must be unchanged and of the kind that it was.
        let variables: Vec<_> = self.scopes.iter().flat_map(|scope| scope.variables.clone()).collect();
        let mut uses: Vec<_> =
            variables.into_iter().map(|(name, _)| name).filter(|_| self.chance(40)).collect();
        // An optimiser may fuse a result with its only use, or move it there.
        if self.chance(35) {
            let value = if self.chance(30) { self.bind(value) } else { format!("({value})") };
            uses.push(if self.chance(30) { value } else { self.one_use(&value, ty) });
        } else {
            let name = self.bind(value);
            uses.extend([self.one_use(&name, ty), self.one_use(&name, ty), name]);
        }
        self.random.shuffle(&mut uses);
        format!("[{}]", uses.join(", "))
    }

    /// Uses `value` under a condition in a `try`. A test that is named before it must stay outside.
    pub(super) fn guarded(&mut self, value: &str, ty: &Type) -> String {
        let (name, number) =
            (self.bind(value), self.form("math.floor { in: $D }¦math.floor { in: data.n }", ty, 0));
        let number = self.bind(&number);
        let test = self.form("$C in $S && @ * @ > 9¦$B && @ * $W < 9¦len { in: [@ + @] } > 0", ty, 0);
        let test = self.bind(&test.replace('@', &number));
        let (first, used) = (self.value(&Type::Boolean, 0), self.one_use(&name, ty));
        format!("(try {{ return [{first} && {test}, {used}] }} catch {{ e }} {{ return e.code }})")
    }

    fn one_use(&mut self, value: &str, ty: &Type) -> String {
        let forms = match ty.kinds() {
            _ if self.chance(25) => OF_ANY,
            Kinds::NUMBER => OF_NUMBER,
            Kinds::STRING => OF_STRING,
            Kinds::LIST => OF_LIST,
            Kinds::RECORD => OF_RECORD,
            _ => OF_ANY,
        };
        let text = if self.chance(15) {
            self.passed_on(value, ty)
        } else if let Type::List(item) = ty
            && self.chance(25)
        {
            self.one_use(&format!("{value}[0]"), item)
        } else {
            self.form(forms, ty, 1).replace('@', value)
        };
        if self.chance(15) { format!("(try {{ return {text} }} catch {{ e }} {{ return e }})") } else { text }
    }

    /// A second call, which takes `value` first.
    fn passed_on(&mut self, value: &str, ty: &Type) -> String {
        let takers = callees::all().filter(|callee| {
            callee.feature.is_none()
                && callee.parameters.first().is_some_and(|first| first.accepts.meets(ty.kinds()))
        });
        let callee = self.pick(&takers.collect::<Vec<_>>());
        self.call(callee, Some((0, value, ty))).0
    }
}
