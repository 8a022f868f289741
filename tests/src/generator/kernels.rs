//! Pure loops over a state of numbers, characters and lists, which reach the unboxed forms.
//!
//! Each type has a table of forms. A capital in braces stands for an expression of that type.

use fastrand::Rng;

/// Its letter, a field of the state, the forms without operands, and the others.
type Table = (char, &'static str, &'static str, &'static str);

const TYPES: [Table; 14] = [
    (
        'I',
        "whole",
        "0¦1¦2¦3¦7¦-1¦-4¦10¦count¦255¦data.n¦data.rows[0].a",
        "({I} + {I})¦({I} - {I})¦({I} * {I} % 1009)¦({I} % 5)¦(-{I})¦({I} * {I})¦({I} % (1 + math.abs { in: {I} }))¦len { in: {L} }¦len { in: {T} }¦\
      {L}[{X}]¦({L}[{I}] ?? {I})¦at { list: {L}, index: {X} }¦(at { list: {L}, index: {I} } ?? 0)¦{G}[{X}][{X}]¦({G}[{I}]?.[{I}] ?? 9)¦\
      (at { list: at { list: {G}, index: {I} }, index: {I} } ?? 1)¦{R}[{X}].x¦({R}[{I}]?.y ?? 2)¦{P}[0]¦({M}[{I}] ?? -1)¦\
      math.max { in: [{I}, {I}] }¦math.min { in: {L} }¦math.floor { in: {I} / 2 }¦math.floor { in: {I} / -3 }¦math.floor { in: {F} }¦math.ceil { in: {F} }¦\
      math.round { in: {F} }¦half { n: {I} }¦sum { in: {L} }¦({L} |> count { fn: v => v > {I} })¦(index_of { in: {L}, value: {I} } ?? -1)¦({D}[{C}] ?? 0)¦\
      ({L} |> reduce { init: {I}, fn: (a, v) => (a * 3 + v) % 97 })¦(({L} |> find { fn: v => v > {I} }) ?? 0)¦(math.pow { in: {I}, exponent: 2 } % 7)¦\
      (loop { in: {I} % 9, as: \"k\", times: 5, while: k => k > 0 } { return k - 2 })¦down { n: {I} % 4, list: {L} }¦(try { return {L}[{I}] + 1 } catch { e } { return 5 })¦\
      (({R} |> max_by { by: \"x\" })?.y ?? 0)¦({L} |> map { fn: v => v * {I} } |> math.max)¦({L} |> filter { fn: v => v > {I} } |> math.min)¦\
      (get { in: {R}, path: str.concat { parts: [\"[\", {I}, \"].own[\", {X}, \"]\"] } } ?? 3)¦(get { in: { rows: {G} }, path: \"rows[\" + to_string { in: {I} } + \"][0]\" } ?? 4)¦\
      (get { in: data, path: str.template { in: \"sizes[{i}]\", vars: { i: {I} } } } ?? 5)¦worth { node: {N} }¦weigh { tree: {S} }¦({S}?.left?.key ?? 0)¦\
      (({I} % 4294967296 * 1664525 + 1013904223) % 4294967296)¦({I} * 1103515245 % 2147483648)¦(({I} + {I} - {I} + {I}) % 7)¦({L}[{I} + {I} - {I}] ?? 0)¦\
      (get { in: {G}, path: str.concat { parts: [{I}, \".\", {X}] } } ?? 6)¦worth { ...{ node: {N}, more: {L} } }¦(get { in: {L}, path: paths[{I} % 7] } ?? 8)¦\
         ((2251799813685247 - (loop { in: 2251799813685245, as: \"k\", times: count } { return k + 2 }) + {I}) % 7)¦len { in: slice { in: {C}, from: {X} } }¦\
         (index_of { in: {L} |> map { fn: v => { a: v } }, value: (data.rows |> map { fn: r => { a: r.a } })[{I}] } ?? -1)¦\
         (({L} |> max_by { by: v => [v % 2, v * 5] }) ?? 0)¦late { size: {I}, text: {T} }¦wander { grid: {G}, n: {I} % 3 }",
    ),
    ('X', "place", "0¦1¦0¦1¦-1", "(math.abs { in: {I} } % 2)"),
    (
        'F',
        "fraction",
        "0.5¦-0.25¦2¦1e3¦-0",
        "({F} + {I})¦({F} * {F})¦({I} / 4)¦({F} - {F} % 1)¦({F} % 3)¦{Q}[{X}]¦math.max { in: [{F}, {I}] }¦math.max { in: {Q} }¦{P}[1]¦\
      ({Q} |> map { fn: v => v * {F} } |> math.min)¦math.sqrt { in: {I} }¦math.pow { in: {I}, exponent: -1 }¦(mean { in: {Q} } ?? 0)",
    ),
    (
        'B',
        "flag",
        "true¦false",
        "({I} < {I})¦({I} == {I})¦({F} >= {I})¦({L}[{I}] == {I})¦({C} < {C})¦({T}[{I}] == {C})¦({L}[{I}] == null)¦({M}[{X}] != null)¦(?{M}[{I}])¦(!{B})¦\
      ({B} && {B})¦({B} | {B})¦({I} in {L})¦({L}[{I}] in {L})¦({C} in \"ab\")¦({L} == {L})¦({L} == [])¦({P} == {P})¦({ a: {I}, t: {T} } != { a: {F}, t: {C} })¦({ a: {I} } in ({L} |> map { fn: v => { a: v } }))¦\
      ([{I}, 1] in ({L} |> map { fn: v => [v, 1] }))¦(({L} |> map { fn: v => { a: v, t: {T} } })[{I}] == { a: {I}, t: \"abc\" })¦({R}[{X}] in {R})¦\
         ((data.rows |> map { fn: r => { t: r.b } })[{I}] in ({L} |> map { fn: v => { t: \"x\" + {T} } }))¦({I} + {I} < {I} * {I})¦({C} in letters)¦({I} in 0..{I})¦({L} |> any { fn: v => v == {I} })¦({C} in {D})¦\
      (typeof { in: {L}[{I}] } == \"number\")¦({L} |> map { fn: v => v > {I} })[{X}]",
    ),
    (
        'C',
        "letter",
        "\"a\"¦\"b\"¦\"é\"¦\"😂\"",
        "{T}[{X}]¦({T}[{I}] ?? \"z\")¦str.split { in: {T}, sep: \"\" }[{X}]¦[\"x\", \"y\", {C}][{X}]",
    ),
    (
        'T',
        "text",
        "\"abc\"¦\"añb\"¦\"a text that is long, with ñ in its second half\"",
        "({T} + {C})¦$\"{ {I} }:{ {C} }\"¦join { in: {L}, sep: \"-\" }¦join { in: [{C}, {I}], sep: {C} }¦(slice { in: {T}, to: {I} } + \"ab\")¦\
      (str.split { in: {T}, sep: \"\" } |> reverse |> join)¦to_json { in: {G} }¦$\"{ {I} + {I} },{ {F} }\"¦data.rows[0].b¦(slice { in: {C}, to: {X} } + \"ab\")",
    ),
    (
        'L',
        "wholes",
        "[3, 1, 2]¦[0, 5]¦range { from: 0, to: 4 }¦repeat { in: 1, times: count }¦data.ints¦ints¦put { in: [1, 2, count, 4, 5], path: paths[count - 2], value: 9 }",
        "[{I}, {I}]¦[{I}, {I}, 4, 5, 6]¦[...{L}, {I}]¦[{I}, ...{L}]¦set { in: {L}, key: {X}, value: {I} }¦with { list: {L}, index: {X} + 1, value: {I} }¦swap { list: {L}, i: {X}, j: 1 }¦\
      [...slice { in: {L}, from: 1 }, {I}]¦[...slice { in: {L}, to: -1 }, {I}]¦[{I}, ...slice { in: [...{L}, ...range { from: 0, to: 40 }], from: {I}, to: -38 }]¦\
      (loop { in: {L}, as: \"q\", times: 3 } { return [...q, len { in: q }] })¦concat { a: {L}, b: {L} }¦[...slice { in: {L}, from: {I}, to: {I} }, 1, 2]¦reverse { in: {L} }¦sort { in: {L} }¦({L} |> sort { by: v => v % 3 })¦({L} |> sort { by: v => [v % 2, v * 5] })¦[...unique { in: {L} }, 0]¦{G}[{X}]¦\
      ({L} |> map { fn: v => v + {I} })¦[...({L} |> filter { fn: v => v != {I} }), 7, 8]¦(for { in: range { from: {X}, to: 3 }, as: \"v\" } { return {L}[{X}] })¦seek { list: {L}, at: {X}, seen: {L} }¦explore { list: {L}, n: {I} % 4, other: {L} }¦flat { in: {G} }¦\
      pluck { in: {R}, key: \"x\" }¦({L} |> enumerate |> map { fn: e => e.index * e.value })¦(zip { a: {L}, b: {L} } |> map { fn: p => p[0] - p[1] })¦{R}[{X}].own¦\
      ({L} |> reduce { init: {L}, fn: (all, v) => v > {I} ? all : set { in: all, key: {X}, value: v } })¦(try { return set { in: {L}, key: {I}, value: 0 } } catch { e } { return {L} })¦\
      [1, 0, ...({L} |> flat_map { fn: v => v > {I} ? [v, {I}] : [] })]¦({G} |> flat_map { fn: row => row |> map { fn: v => v + {I} } })¦\
      [...({L} |> flat_map { fn: v => {B} ? {L} : [v % 2] } |> unique), 2]",
    ),
    (
        'Q',
        "fractions",
        "[0.5, -0, 0]¦[1, 2]¦data.reals",
        "{L}¦[{F}, {I}]¦[...{Q}, {F}]¦set { in: {Q}, key: {X}, value: {F} }¦sort { in: {Q} }¦({L} |> map { fn: v => v / 2 })",
    ),
    (
        'M',
        "maybes",
        "repeat { in: null, times: 3 }¦[null, 1]",
        "set { in: {M}, key: {X}, value: {I} }¦[...{M}, null]¦[{L}[{I}], null]¦({M} |> map { fn: v => v && v + 1 })",
    ),
    (
        'G',
        "grid",
        "[[1, 2], [3, 4]]¦repeat { in: repeat { in: 0, times: 2 }, times: 3 }¦data.grid",
        "[{L}, {L}]¦[...{G}, {L}]¦set { in: {G}, key: {X}, value: {L} }¦poke { grid: {G}, y: {X}, x: {X}, value: {I} }¦({G} |> map { fn: row => [...row, {I}] })¦\
      put { in: {G}, path: str.concat { parts: [\"[\", 1, \"][\", {X} + 1, \"]\"] }, value: {I} }¦shift { grid: {G}, from: {X}, to: {X} }¦[{L}, ...slice { in: {G}, from: {X} }]¦\
      put { in: { rows: {G} }, path: join { in: [\"rows[\", {X}, \"][\", {X} + 1, \"]\"], sep: \"\" }, value: {I} }.rows¦chunk { in: [...{L}, 1, 2, 3, 4], size: 3 }¦\
      mark { grid: {G}, y: {X}, x: {X} }¦put { in: {G}, path: str.concat { parts: [{X}, \".\", {X}] }, value: {I} }¦({L} |> flat_map { fn: v => [[v, {I}]] })",
    ),
    (
        'R',
        "points",
        "[{ x: 1, y: 2, own: [1, 1] }, { x: 0, y: 5, own: [2, 3] }]",
        "[...{R}, { x: {I}, y: {I}, own: {L} }]¦({R} |> map { fn: p => { ...p, x: p.y + {I} } })¦nudge { points: {R}, i: {X}, by: {I} }¦sort { in: {R}, by: [\"y\", \"x\"] }¦\
      ({L} |> map { fn: v => { x: v, y: {I}, own: [v, 0] } })¦set { in: {R}, key: {X}, value: {R}[{X}] }¦\
      put { in: {R}, path: str.concat { parts: [\"[\", {X}, \"].y\"] }, value: {I} }¦put { in: {R}, path: \"[0].own[1]\", value: {I} }¦[...slice { in: {R}, from: 1 }, {R}[0]]",
    ),
    ('P', "pair", "[1, 0.5]", "[{I}, {F}]¦[{P}[0] + 1, {P}[1]]¦split { n: {I} }"),
    (
        'N',
        "node",
        "{ kind: \"leaf\" }¦{ kind: \"number\", value: 2 }",
        "{ kind: \"number\", value: {I} }¦{ kind: \"sum\", left: {N}, right: {N} }¦{ value: {I}, kind: \"number\" }¦{ ...{N}, value: {I} }¦({N}.left ?? {N})",
    ),
    (
        'S',
        "tree",
        "null¦{ key: 1, left: null, right: null }",
        "plant { tree: {S}, key: {I} }¦{ key: {I}, left: {S}, right: {S} }¦{S}?.right¦{ left: {S}, key: {I}, right: null }¦turn { tree: {S} }",
    ),
];

const DICTIONARY: Table = (
    'D',
    "counts",
    "{}¦{ a: 1 }",
    "{ ...{D}, [{C}]: {I} }¦bump { counts: {D}, key: {C} }¦omit { in: {D}, keys: [{C}] }¦({L} |> count_by)",
);

/// Around the ends of 32 bits, of exact doubles and of 64 bits, and what is no whole number at all.
const EDGES: &str = "2147483647¦2147483648¦-2147483649¦4294967296¦9007199254740991¦9007199254740992¦-9007199254740992¦9007199254740993¦2251799813685247¦-2251799813685248¦2251799813685249¦4503599627370495¦4503599627370497¦94906267¦\
    9223372036854775807¦-9223372036854775808¦1e19¦(0 * -1)¦-0¦(1e308 * 10)¦(1e308 * 10 - 1e308 * 10)¦1.5¦data.id¦data.odd¦null¦\"1\"";

const HELPERS: &str = r#"input { data, count }
let letters = "abcdefghijklmnopqrstuvwxyzé"
let ints = data.ints
let paths = ["0", "[1]", ".2", "[-1]", "1.0", "x", "[10]"]
fn mark { grid, y, x } { return set { in: grid, key: y, value: set { in: grid[y], key: x, value: 1 } } }
fn plant { tree, key } {
  return if (tree == null) { return { key: key, left: null, right: null } } else if (key < tree.key) {
    return { ...tree, left: plant { tree: tree.left, key: key } }
  } else { return { key: tree.key, left: tree.left, right: plant { tree: tree.right, key: key } } }
}
fn turn { tree } {
  let top = tree?.left
  return top ? { key: top.key, left: top.left, right: { key: tree.key, left: top.right, right: tree.right } } : tree
}
fn weigh { tree } { return tree ? tree.key + 2 * weigh { tree: tree.left } - weigh { tree: tree.right } : 0 }
fn at { list, index } { return get { in: list, path: str.concat { parts: ["[", index, "]"] } } }
fn with { list, index, value } { return put { in: list, path: str.concat { parts: ["[", index, "]"] }, value: value } }
fn swap { list, i, j } { return list |> set { key: i, value: list[j] } |> set { key: j, value: list[i] } }
fn poke { grid, y, x, value } {
  let row = grid[y]
  return row[x] == value ? grid : set { in: grid, key: y, value: set { in: row, key: x, value: value } }
}
fn nudge { points, i, by } {
  return set { in: points, key: i, value: { ...points[i], x: points[i].x + by, own: [...points[i].own, by] } }
}
fn bump { counts, key } {
  let more = { ...counts, [key]: (counts[key] ?? 0) + 1 }
  return len { in: counts } > 3 ? counts : more
}
fn shift { grid, from, to } {
  return grid |> set { key: from, value: [0, ...slice { in: grid[from], to: -1 }] } |> set { key: to, value: [...grid[to], grid[from][-1]] }
}
fn worth { node } {
  return if (node.kind == "number") { return node.value } else if (node.kind == "sum") {
    return worth { node: node.left } + worth { node: node.right }
  } else { return node.value ?? 1 }
}
fn late { size, text } {
  let large = "a" in text && size * size > 100
  return try { return size > 0 && large ? 1 : 0 } catch { e } { return 2 }
}
fn half { n } { return n % 2 == 0 ? n / 2 : (n - n % 3) / 3 }
fn seek { list, at, seen } { return at >= len { in: list } || list[at] > 2 ? seen : seek { list: list, at: at + 1, seen: [...seen, at] } }
fn explore { list, n, other } {
  return n < 1 ? list : reduce { in: [0, 1, -1], init: other, fn: (best, i) => if (list[i] == n) { return best } else {
    let next = list |> set { key: i, value: n } |> set { key: n % 2, value: list[0] }
    let found = explore { list: next, n: n - 1, other: i == 1 ? list : best }
    return found[0] > next[1] ? found : i < 0 ? next : best
  } }
}
fn wander { grid, n } {
  let rest = set { in: grid, key: n % 2, value: [...grid[n % 2], n] }
  return n < 1 ? len { in: rest[0] } : sum { in: rest[0], by: v => v > 2 ? v : try { return wander { grid: rest, n: n - 1 - v % 2 } } catch { e } { return len { in: rest[1] } } }
}
fn split { n } { return [n % 7, n / 8] }
fn down { n, list } { return n > 0 ? down { n: n - 1, list: [...list, n] } + list[0] : len { in: list } }
"#;

pub fn generate(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let state = tables().filter(|table| table.0 == 'I' || table.0 != 'X' && random.u8(..5) < 2).collect();
    let edges = [0, 0, 2, 8][random.usize(..4)];
    Kernel { random, state, variables: Vec::new(), edges }.program()
}

fn tables() -> impl Iterator<Item = Table> {
    TYPES.into_iter().chain([DICTIONARY])
}

struct Kernel {
    random: Rng,
    state: Vec<Table>,
    variables: Vec<(char, String)>,
    /// How many of a hundred whole numbers come from `EDGES`.
    edges: u8,
}

impl Kernel {
    fn program(mut self) -> String {
        let initial = self.fields(1, 100);
        self.variables.extend(self.state.iter().map(|table| (table.0, format!("s.{}", table.1))));
        self.variables.push(('I', "round".into()));
        let mut lets = String::new();
        for number in 0..self.random.usize(..4) {
            let letter = self.state[self.random.usize(..self.state.len())].0;
            lets += &["  let v", &number.to_string(), " = ", &self.expression(letter, 2), "\n"].concat();
            self.variables.push((letter, format!("v{number}")));
        }
        let (test, some, all) = (self.expression('B', 1), self.fields(2, 40), self.fields(2, 100));
        let last = self.state[self.random.usize(..self.state.len())].1;
        let end = [
            "end",
            &format!("[end.{last}, end.whole]"),
            &format!("check {{ that: true, details: {{ it: end.{last} }} }}"),
        ][self.random.usize(..3)]
        .to_owned();
        format!(
            "{HELPERS}fn step {{ s, round }} {{\n{lets}  return {test} ? {{ ...s, {some} }} : {{ {all} }}\n}}\n\
             let end = reduce {{ in: range {{ from: 0, to: count }}, fn: \"step\", init: {{ {initial} }} }}\nreturn {end}\n"
        )
    }

    fn fields(&mut self, depth: u32, percent: u8) -> String {
        let chosen: Vec<Table> =
            self.state.iter().copied().filter(|_| self.random.u8(..100) < percent).collect();
        chosen
            .iter()
            .map(|table| format!("{}: {}", table.1, self.expression(table.0, depth)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn one_of(&mut self, options: &'static str) -> &'static str {
        let options: Vec<_> = options.split('¦').collect();
        options[self.random.usize(..options.len())]
    }

    fn expression(&mut self, letter: char, depth: u32) -> String {
        let (_, _, leaves, forms) = tables().find(|table| table.0 == letter).unwrap();
        if letter == 'I' && self.random.u8(..100) < self.edges {
            return format!("({})", self.one_of(EDGES));
        }
        if depth == 0 || self.random.u8(..5) == 0 {
            let variables: Vec<_> = self.variables.iter().filter(|variable| variable.0 == letter).collect();
            return match variables.get(self.random.usize(..=variables.len() * 5 / 4)) {
                Some(variable) => variable.1.clone(),
                None => format!("({})", self.one_of(leaves)),
            };
        }
        if self.random.u8(..12) == 0 {
            let [test, then, otherwise] =
                ['B', letter, letter].map(|letter| self.expression(letter, depth - 1));
            return format!("({test} ? {then} : {otherwise})");
        }
        let (mut rest, mut text) = (self.one_of(forms), String::new());
        while let Some(start) =
            rest.as_bytes().windows(3).position(|hole| matches!(hole, [b'{', b'A'..=b'Z', b'}']))
        {
            text += &rest[..start];
            text += &self.expression(rest.as_bytes()[start + 1].into(), depth - 1);
            rest = &rest[start + 3..];
        }
        text + rest
    }
}
