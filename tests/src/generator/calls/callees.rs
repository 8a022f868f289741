//! What the programs call, and how often.

use a0_transpile::__private::builtins::{Cost, Failure, Function, Kinds, Parameter, Returns, functions};
use std::sync::LazyLock;

const ANY: Kinds = Kinds::ANY;
const NUMBER: Kinds = Kinds::NUMBER;
const STRING: Kinds = Kinds::STRING;
const LIST: Kinds = Kinds::LIST;
const RECORD: Kinds = Kinds::RECORD;

/// The language's own operations, with the kinds of `@a` and `@b`. One of the forms between bars is taken.
const OPERATORS: [(&str, [Kinds; 2], Returns); 12] = [
    ("(@a + @b)¦(@a - @b)¦(@a * @b)¦(- @a * @b)", [NUMBER, NUMBER], Returns::Float),
    ("(@a / @b)¦(@a % @b)", [NUMBER, NUMBER], Returns::Float),
    ("(@a < @b)¦(@a >= @b)¦(@a in 0..@b)", [NUMBER, NUMBER], Returns::Boolean),
    ("(@a + @b)", [STRING, STRING], Returns::Value(STRING)),
    ("(@a < @b)¦(@a >= @b)", [STRING, STRING], Returns::Boolean),
    ("(@a == @b)¦(@a != @b)", [ANY, ANY], Returns::Boolean),
    ("(@b in @a)¦(@b !in @a)", [LIST.or(STRING).or(RECORD), ANY], Returns::Boolean),
    ("(@a && @b)¦(@a || @b)¦(@a ?? @b)", [ANY, ANY], Returns::Argument(1)),
    ("(@a)[@b]¦(@a)?.[@b]", [LIST.or(STRING), NUMBER], Returns::ItemOf(0)),
    ("(@a)[@b]¦(@a)?.[@b]", [RECORD, STRING], Returns::Value(ANY)),
    ("[...@a, @b]¦[@b, ...@a]", [LIST, ANY], Returns::Argument(0)),
    ("{ ...@a, a: @b }¦{ b: @b, ...@a }", [RECORD, ANY], Returns::Value(RECORD)),
];

/// The library's functions, and each operator declared as a function whose name is its forms.
pub fn all() -> impl Iterator<Item = &'static Function> + Clone {
    static DECLARED: LazyLock<[Function; OPERATORS.len()]> = LazyLock::new(|| OPERATORS.map(declared));
    functions().chain(DECLARED.iter())
}

/// How many functions and operators there are to call.
#[must_use]
pub fn count() -> u64 {
    all().count() as u64
}

/// The callee of the program with this number. Each round takes those that still have turns left.
pub fn scheduled(number: u64) -> &'static Function {
    static SCHEDULE: LazyLock<Vec<&Function>> = LazyLock::new(|| {
        let rounds = 0..all().map(turns).max().unwrap();
        rounds.flat_map(|round| all().filter(move |callee| turns(callee) > round)).collect()
    });
    SCHEDULE[usize::try_from(number).unwrap() % SCHEDULE.len()]
}

/// A callee gets more turns the more representations its arguments can have.
fn turns(callee: &Function) -> usize {
    let choices = |parameter: &Parameter| match parameter.accepts {
        ANY => 4,
        kinds => 1 + usize::from(kinds.meets(LIST | RECORD)) + usize::from(kinds.meets(LIST | NUMBER)),
    };
    callee.parameters.iter().map(choices).product::<usize>().min(12)
}

fn declared((name, [a, b], returns): (&'static str, [Kinds; 2], Returns)) -> Function {
    let parameter = |name, accepts| Parameter {
        name,
        accepts,
        updated: false,
        unread: false,
        lambda: None,
        prepared: None,
        whole: None,
    };
    Function {
        name,
        parameters: Vec::leak(vec![parameter("@a", a), parameter("@b", b)]),
        returns,
        failure: Failure::OnKinds,
        cost: Cost::Linear,
        primitive: None,
        extension: false,
        lowered: true,
        warns: false,
        feature: None,
        summary: "",
        sample: ("", ""),
    }
}
