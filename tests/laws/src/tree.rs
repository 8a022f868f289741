//! A syntax tree as text with every group in parentheses, so that two trees can be compared.

use a0_transpile::__private::ast::{Arm, Expression, ExpressionKind as Kind, HeaderKind, Iteration, Name};
use a0_transpile::__private::ast::{Key, Operator, Piece, Record, Selector, Statement, StatementKind, Step};
use a0_transpile::__private::{Source, parse};

/// `None` for bad syntax.
#[must_use]
pub fn tree(source: &str) -> Option<String> {
    let program = parse(&Source::new(source)).ok()?;
    let headers = program.headers.iter().map(|header| match &header.kind {
        HeaderKind::Cap(fields) => format!("cap{} ", record(fields)),
        HeaderKind::Budget(fields) => format!("budget{} ", record(fields)),
        HeaderKind::Tools(fields) => format!("tools{} ", record(fields)),
        HeaderKind::Rules(fields) => format!("rules{} ", record(fields)),
        HeaderKind::Input(inputs) => format!("input{:?} ", names(inputs)),
        HeaderKind::Export(exports) => format!("export{:?} ", names(exports)),
        HeaderKind::Import { path, alias } => format!("import {:?} {} ", path.text, alias.text),
    });
    Some(headers.collect::<String>() + &statements(&program.statements))
}

fn names(names: &[Name]) -> Vec<&str> {
    names.iter().map(|name| name.text.as_str()).collect()
}

fn statements(body: &[Statement]) -> String {
    let texts = body.iter().map(|statement| match &statement.kind {
        StatementKind::Function { name, parameters, body } => {
            format!("fn {}{:?} {{{}}}", name.text, names(parameters), statements(&body.statements))
        }
        StatementKind::Let { name, value } => format!("let {} {}", name.text, show(value)),
        StatementKind::Return(value) => format!("return {}", show(value)),
        StatementKind::Expression { value, target } if target.is_empty() => show(value),
        StatementKind::Expression { value, target } => format!("{} -> {:?}", show(value), names(target)),
    });
    texts.collect::<Vec<_>>().join("; ")
}

fn record(record: &Record) -> String {
    let entries = record.entries.iter().map(|entry| {
        let key = match &entry.key {
            Key::Name(key) => format!("{:?}: ", key.text),
            Key::Computed(key) => format!("[{}]: ", show(key)),
            Key::Spread => "...".to_owned(),
        };
        key + &show(&entry.value)
    });
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}

fn arm(arm: &Arm) -> String {
    format!("{} {{{}}}", arm.binding.text, statements(&arm.body.statements))
}

fn each(each: &Iteration) -> String {
    format!("{} {:?} {{{}}}", show(&each.input), each.binding.text, statements(&each.body.statements))
}

/// Only a `?.` makes it matter where a chain ends.
fn access(base: &Expression, steps: &[Step]) -> String {
    let chain = steps.iter().fold(show(base), |chain, step| {
        let mark = if step.is_optional { "?" } else { "" };
        match &step.selector {
            Selector::Field(name) => format!("{chain}{mark}.{}", name.text),
            Selector::Index(index) => format!("{chain}{mark}[{}]", show(index)),
        }
    });
    if steps.iter().any(|step| step.is_optional) { format!("({chain})") } else { chain }
}

fn show(expression: &Expression) -> String {
    match &expression.kind {
        Kind::Null => "null".to_owned(),
        Kind::Boolean(value) => value.to_string(),
        Kind::Number(text) | Kind::Variable(text) => text.clone(),
        Kind::String(text) => format!("{text:?}"),
        Kind::Embedded(index) => format!("${index}"),
        Kind::List(items) => {
            let items = items
                .iter()
                .map(|item| if item.is_spread { "..." } else { "" }.to_owned() + &show(&item.value));
            format!("[{}]", items.collect::<Vec<_>>().join(", "))
        }
        Kind::Interpolation(pieces) => {
            let pieces = pieces.iter().map(|piece| match piece {
                Piece::Text(text) => format!(" {text:?}"),
                Piece::Value(value) => format!(" {{{}}}", show(value)),
            });
            format!("(${})", pieces.collect::<String>())
        }
        Kind::Lambda(lambda) => format!("({:?} => {})", names(&lambda.parameters), show(&lambda.body)),
        Kind::Pipe { source, stages } => stages.iter().fold(show(source), |value, stage| {
            format!("({value} |> {}{})", stage.name.text, record(&stage.arguments))
        }),
        Kind::Record(fields) => record(fields),
        Kind::Access { base, steps } => access(base, steps),
        Kind::Call { name, arguments } => format!("{}{}", name.text, record(arguments)),
        Kind::Tool { effect, name, arguments } => {
            format!("(tool {effect} {}{})", name.text, record(arguments))
        }
        Kind::Evidence { fatal, arguments } => format!("(evidence {fatal} {})", record(arguments)),
        Kind::Prefix { operator, operand } => format!("({operator:?} {})", show(operand)),
        Kind::Chain { first, rest } if rest[0].operator == Operator::Coalesce => {
            let operands = [&**first].into_iter().chain(rest.iter().map(|link| &link.operand));
            operands.map(show).rev().reduce(|right, left| format!("({left} Coalesce {right})")).unwrap()
        }
        Kind::Chain { first, rest } => rest
            .iter()
            .fold(show(first), |left, link| format!("({left} {:?} {})", link.operator, show(&link.operand))),
        Kind::InRange(test) => {
            let (operator, dots) =
                (if test.negated { "!in" } else { "in" }, if test.inclusive { "..=" } else { ".." });
            format!("({} {operator} {}{dots}{})", show(&test.value), show(&test.from), show(&test.to))
        }
        Kind::Conditional { arms, otherwise } => arms.iter().rfold(show(otherwise), |rest, arm| {
            format!("({} ? {} : {rest})", show(&arm.condition), show(&arm.then))
        }),
        Kind::IfRecord(form) => {
            format!("(if {} {} {})", show(&form.condition), show(&form.then), show(&form.otherwise))
        }
        Kind::IfBlock { branches, otherwise } => {
            let branches = branches.iter().map(|branch| {
                format!("{} {{{}}} ", show(&branch.condition), statements(&branch.body.statements))
            });
            format!("(if {}{{{}}})", branches.collect::<String>(), statements(&otherwise.statements))
        }
        Kind::For(iteration) => format!("(for {})", each(iteration)),
        Kind::Filter(iteration) => format!("(filter {})", each(iteration)),
        Kind::Loop { iteration, times, test } => {
            let test = test.as_ref().map(|test| format!(" while {}", show(test))).unwrap_or_default();
            format!("(loop {}{test} {})", times.as_deref().map(show).unwrap_or_default(), each(iteration))
        }
        Kind::Match { subject, ok, err } => format!("(match {} {} {})", show(subject), arm(ok), arm(err)),
        Kind::Try { body, catch } => format!("(try {{{}}} {})", statements(&body.statements), arm(catch)),
    }
}
