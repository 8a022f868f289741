//! Finds operations that the types show must fail, for warnings.

use crate::analyse::flow;
use crate::builtins::{Kinds, Parameter};
use crate::ir::{Arithmetic, Operation, Program, Range, Site, Type};
use std::collections::BTreeMap;

/// An operation that fails whenever it is reached.
pub struct CertainFailure {
    /// Start line, start column, end line and end column.
    pub site: [u32; 4],
    /// What it needs and what it gets.
    pub message: String,
}

/// The operations of a program that fail for all the values that reach them.
pub fn certain_failures(mut program: Program) -> Vec<CertainFailure> {
    flow::infer(&mut program);
    // The operators of a chain share a site.
    let mut failing: BTreeMap<Site, String> = BTreeMap::new();
    for function in &program.functions {
        function.body.each_statement(&mut |statement| {
            let types: Vec<_> = statement.operands.iter().map(|operand| operand.ty).collect();
            if let Some(message) =
                reason(&statement.operation, &types).filter(|_| statement.site != Site::default())
            {
                failing.entry(statement.site).or_insert(message);
            }
        });
    }
    failing.into_iter().map(|(site, message)| CertainFailure { site, message }).collect()
}

fn reason(operation: &Operation, operands: &[Type]) -> Option<String> {
    let all_may_be = |kinds| operands.iter().all(|operand| operand.may_be(kinds));
    let found = || operands.iter().map(|operand| operand.kinds.describe()).collect::<Vec<_>>().join(" and ");
    let needs = |what: &str, expected: &str| Some(format!("{what} needs {expected}, but gets {}", found()));
    let is_zero = |operand: &Type| operand.is_within(Kinds::FLOAT) && operand.range.without(0.0).is_empty();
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
            let [base, index] = [0, 1].map(|place| operands[place].kinds);
            let fits = base.meets(Kinds::LIST | Kinds::STRING) && index.meets(Kinds::NUMBER)
                || base.meets(Kinds::RECORD) && index.meets(Kinds::STRING);
            needs("`[…]`", "a list or string and a number, or a record and a string").filter(|_| !fits)
        }
        Operation::Times if !all_may_be(Kinds::NUMBER) => needs("`times`", "a number"),
        Operation::Expect(expected) if !all_may_be(Kinds::of(expected.kind())) => {
            needs(&expected.subject(), &Kinds::of(expected.kind()).describe())
        }
        Operation::Builtin(function) => {
            let name = function
                .name
                .strip_prefix("step.")
                .map_or(function.name, |step| if step == "distinct" { "unique" } else { step });
            let name = if name == "computed_key" { "[…]:" } else { name };
            let mut arguments = function.parameters.iter().zip(operands);
            let (parameter, (expected, found)) =
                arguments.find_map(|(parameter, operand)| Some((parameter, misfit(parameter, *operand)?)))?;
            Some(format!("`{}` needs {expected} as `{}`, but gets {found}", name, parameter.name))
        }
        _ => None,
    }
}

/// What a parameter needs and what it gets, if the operand can never suit it.
fn misfit(parameter: &Parameter, operand: Type) -> Option<(String, String)> {
    if !operand.kinds.meets(parameter.accepts) {
        return Some((parameter.accepts.describe(), operand.kinds.describe()));
    }
    let ((least, most), Range { low: number, high, has_nan, .. }) = (parameter.whole?, operand.range);
    if !operand.is_within(Kinds::FLOAT) || number < high || has_nan {
        return None;
    }
    let range = match (least.is_finite(), most.is_finite()) {
        (true, true) => format!(" from {least} to {most}"),
        (true, false) => format!(" from {least} up"),
        _ => String::new(),
    };
    let suits = number.fract() == 0.0 && (least..=most).contains(&number);
    (!suits).then(|| (format!("a whole number{range}"), a0_runtime::Value::from(number).to_string()))
}
