//! Each test breaks a valid program in one way.

use super::verify;
use crate::{Pass, assert_has, default_options, snapshots};
use a0_transpile::__private::ir::{Block, Jump, Layout, MAIN, Operation, Program, Statement};

const SOURCE: &str = r#"
input { data }
fn depth { n } {
  return n > 0 ? 1 + depth { n: n - 1 } * depth { n: n - 2 } : 0
}
let text = to_json { in: data }
let rows = for { in: data.rows, as: "row" } {
  return row.on ? [text, row] : [row]
}
let extended = try {
  return append { in: rows, value: data.last }
} catch { error } {
  return rows
}
return [extended, depth { n: 3 }, text]
"#;

/// The complaint about the program after `pass`, once `damage` has been done to it.
fn complaint(pass: Pass, damage: impl FnOnce(&mut Program)) -> String {
    let mut snapshot =
        snapshots(SOURCE, &default_options()).into_iter().rfind(|each| each.pass == pass).unwrap();
    assert_eq!(verify(&snapshot), Ok(()));
    damage(&mut snapshot.program);
    verify(&snapshot).unwrap_err()
}

fn main(program: &mut Program) -> &mut Block {
    &mut program.functions[MAIN].body
}

/// Changes each statement that `is_chosen`.
fn change(program: &mut Program, is_chosen: fn(&Statement) -> bool, mut damage: impl FnMut(&mut Statement)) {
    for function in &mut program.functions {
        function.body.rewrite(&mut |block| {
            block.statements.iter_mut().filter(|statement| is_chosen(statement)).for_each(&mut damage);
        });
    }
}

fn is_if(statement: &Statement) -> bool {
    statement.operation == Operation::If
}

fn is_call(statement: &Statement) -> bool {
    statement.callee().is_some()
}

#[test]
fn a_variable_is_defined_once() {
    let twice = |program: &mut Program| {
        let first = main(program).statements[0].clone();
        main(program).statements.insert(0, first);
    };
    assert_has(&complaint(Pass::Normalise, twice), &["is defined twice"]);
}

#[test]
fn a_use_follows_its_definition() {
    assert_has(
        &complaint(Pass::Simplify, |program| main(program).statements.reverse()),
        &["used out of scope"],
    );
}

#[test]
fn a_variable_ends_with_its_block() {
    let escape = |program: &mut Program| {
        let mut item = None;
        change(program, Statement::is_loop, |rounds| item = Some(rounds.blocks[0].parameters[1]));
        main(program).exit.as_mut().unwrap().value = item.unwrap().into();
    };
    assert_has(&complaint(Pass::Flow, escape), &["used out of scope"]);
}

#[test]
fn a_jump_goes_to_what_is_around_it() {
    let stray = |program: &mut Program| {
        let body = main(program);
        body.exit = Some(Jump { target: body.statements[0].variable, ..body.exit.unwrap() });
    };
    assert_has(&complaint(Pass::Normalise, stray), &["which is not around it"]);
}

#[test]
fn an_operation_has_its_operands_and_blocks() {
    let extra = |program: &mut Program| change(program, is_if, |own| own.operands.push(own.operands[0]));
    assert_has(&complaint(Pass::Normalise, extra), &["If has 2 operands"]);
    let lacking = |program: &mut Program| change(program, is_if, |own| own.blocks.truncate(1));
    assert_has(&complaint(Pass::Normalise, lacking), &["If has blocks with [0] parameters"]);
}

#[test]
fn a_call_matches_its_callee() {
    let lacking = |program: &mut Program| change(program, is_call, |call| call.operands.clear());
    assert_has(&complaint(Pass::Simplify, lacking), &["has 0 operands"]);
    let stray = |program: &mut Program| change(program, is_call, |call| call.operation = Operation::Call(99));
    assert_has(&complaint(Pass::Simplify, stray), &["names no function"]);
}

#[test]
fn layouts_agree() {
    let result =
        |program: &mut Program| program.variables[program.functions[MAIN].result].layout = Layout::Word;
    assert_has(&complaint(Pass::Representation, result), &["a jump gives the layout Value"]);
    let argument = |program: &mut Program| {
        let boxed = program.variables.constant("boxed");
        change(program, is_call, |call| call.operands[0] = boxed.into());
    };
    assert_has(&complaint(Pass::Representation, argument), &["a call gives the layout Value"]);
}

/// Makes each use of the variable `name` move it, in the statements that are chosen.
fn move_in(program: &mut Program, name: &str, is_chosen: fn(&Statement) -> bool) {
    let variables = program.variables.clone();
    change(program, is_chosen, |statement| {
        for operand in &mut statement.operands {
            operand.is_moved |= &*variables[operand.variable].name == name;
        }
    });
}

#[test]
fn a_move_is_the_last_use() {
    let early = |program: &mut Program| {
        move_in(program, "data", |own| matches!(own.operation, Operation::Builtin(_)));
    };
    assert_has(&complaint(Pass::Ownership, early), &["is used after a move,"]);
}

#[test]
fn a_round_moves_nothing_that_the_next_needs() {
    let early = |program: &mut Program| move_in(program, "text", |own| own.operation == Operation::List);
    assert_has(&complaint(Pass::Ownership, early), &["is used after a move in the round before"]);
}

#[test]
fn an_attempt_moves_nothing_that_its_handler_needs() {
    let early = |program: &mut Program| move_in(program, "rows", |own| own.operation.is_update());
    let complaint = complaint(Pass::Ownership, early);
    assert_has(&complaint, &["`rows`"]);
    assert_has(&complaint, &["is used after a move,"]);
}
