//! Finds operations that the types show must fail, for warnings.

use crate::builtins::{Kinds, Parameter};
use crate::ir::{Arithmetic, Expression, Node, Operation, Program, Site, Type};
use std::collections::BTreeMap;

/// An operation that fails whenever it is reached.
pub struct CertainFailure {
    /// Start line, start column, end line and end column.
    pub site: [u32; 4],
    /// What it needs and what it gets.
    pub message: String,
}

/// The operations of a typed program that fail in every specialisation that reaches them.
pub fn certain_failures(program: &Program) -> Vec<CertainFailure> {
    let mut failing: BTreeMap<Site, (usize, String)> = BTreeMap::new();
    let mut reached: BTreeMap<Site, usize> = BTreeMap::new();
    for function in program.functions.iter().filter(|function| !function.guesses) {
        // The operators of a chain share a site, so each function has one vote for it.
        let mut verdicts: BTreeMap<Site, Option<String>> = BTreeMap::new();
        function.body.walk(&mut |expression| {
            if let Node::Apply(operation, operands) = &expression.node {
                let verdict = verdicts.entry(expression.site).or_default();
                *verdict = verdict.take().or_else(|| reason(operation, operands));
            }
        });
        for (site, verdict) in verdicts {
            *reached.entry(site).or_default() += 1;
            if let Some(message) = verdict {
                failing.entry(site).or_insert((0, message)).0 += 1;
            }
        }
    }
    let certain = failing.into_iter().filter(|(site, (count, _))| reached.get(site) == Some(count));
    certain.map(|(site, (_, message))| CertainFailure { site, message }).collect()
}

fn reason(operation: &Operation, operands: &[Expression]) -> Option<String> {
    let all_may_be = |kinds| operands.iter().all(|operand| operand.ty.kinds.meets(kinds));
    let found =
        || operands.iter().map(|operand| operand.ty.kinds.describe()).collect::<Vec<_>>().join(" and ");
    let needs = |what: &str, expected: &str| Some(format!("{what} needs {expected}, but gets {}", found()));
    let is_zero = |operand: &Expression| {
        operand.ty.is_float() && operand.as_constant().is_some_and(|number| !number.is_truthy())
    };
    match operation {
        Operation::Plus | Operation::Arithmetic(Arithmetic::Add) | Operation::Compare(_)
            if !all_may_be(Kinds::NUMBER) && !all_may_be(Kinds::STRING) =>
        {
            needs(
                if matches!(operation, Operation::Compare(_)) { "this comparison" } else { "`+`" },
                "two numbers or two strings",
            )
        }
        Operation::Arithmetic(_) | Operation::Negate if !all_may_be(Kinds::NUMBER) => {
            needs("arithmetic", "numbers")
        }
        Operation::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder) if is_zero(&operands[1]) => {
            Some("the divisor is zero".to_owned())
        }
        Operation::Field(key) if !all_may_be(Kinds::RECORD) => needs(&format!("`.{key}`"), "a record"),
        Operation::At => {
            let [base, index] = [0, 1].map(|place| operands[place].ty.kinds);
            let fits = base.meets(Kinds::LIST | Kinds::STRING) && index.meets(Kinds::NUMBER)
                || base.meets(Kinds::RECORD) && index.meets(Kinds::STRING);
            needs("`[…]`", "a list or string and a number, or a record and a string").filter(|_| !fits)
        }
        Operation::Native(native)
            if native.name == "checked_length"
                && !all_may_be(Kinds::STRING | Kinds::LIST | Kinds::RECORD) =>
        {
            needs("`len`", "a string or a list or a record as `in`")
        }
        Operation::Times if !all_may_be(Kinds::NUMBER) => needs("`times`", "a number"),
        Operation::Expect(expected) if !all_may_be(Type::kinds_of(expected.kind())) => {
            needs(&expected.subject(), &Type::kinds_of(expected.kind()).describe())
        }
        Operation::Builtin(function) => {
            let name = function
                .name
                .strip_prefix("step.")
                .map_or(function.name, |step| if step == "distinct" { "unique" } else { step });
            let name = if name == "computed_key" { "[…]:" } else { name };
            let mut arguments = function.parameters.iter().zip(operands);
            let (parameter, (expected, found)) =
                arguments.find_map(|(parameter, operand)| Some((parameter, misfit(parameter, operand)?)))?;
            Some(format!("`{}` needs {expected} as `{}`, but gets {found}", name, parameter.name))
        }
        _ => None,
    }
}

/// What a parameter needs and what it gets, if the operand can never suit it.
fn misfit(parameter: &Parameter, operand: &Expression) -> Option<(String, String)> {
    if !operand.ty.kinds.meets(parameter.accepts) {
        return Some((parameter.accepts.describe(), operand.ty.kinds.describe()));
    }
    let ((least, most), constant) = (parameter.whole?, operand.as_constant()?);
    let number = constant.as_f64()?;
    let range = match (least.is_finite(), most.is_finite()) {
        (true, true) => format!(" from {least} to {most}"),
        (true, false) => format!(" from {least} up"),
        _ => String::new(),
    };
    let suits = number.fract() == 0.0 && (least..=most).contains(&number);
    (!suits).then(|| (format!("a whole number{range}"), constant.to_string()))
}
