//! The comparison must notice the mistakes that an optimiser makes. These tests make them on purpose.

use crate::comparison::{Subject, verified};
use crate::on_large_stack;
use a0_tests::{KERNELS, Pass, Snapshot};
use a0_transpile::__private::builtins::Kinds;
use a0_transpile::__private::ir::{
    Block, ClassId, Classes, Effects, Layout, Operation, Program, Statement, Type, Variables,
};

/// What a mutation may change beside the statement.
struct Tables<'a> {
    variables: &'a mut Variables,
    classes: &'a mut Classes,
}

/// Damages a statement if it is of the right sort, and says whether it has.
type Mutation = fn(&mut Statement, &mut Tables<'_>) -> bool;

/// How many mutants of each sort must be caught. Many others change nothing that any input reaches.
const CAUGHT: usize = 3;

/// Damages one statement at a time in the programs after `pass`, until enough of them have met this complaint.
fn assert_caught(pass: Pass, mutation: Mutation, complaint: &str) {
    let seeds = (0..60).flat_map(|seed| [seed, KERNELS + seed]);
    let count = |seed| {
        let subject = Subject::generated(seed);
        let all = subject.compile().ok().filter(|_| subject.options.optimise)?;
        let (sound, trials) = (all.iter().rfind(|each| each.pass == pass)?, subject.trials(&all[0]).ok()?);
        subject.compare(sound, &trials).ok()?;
        let mutants = (0..8).map_while(|skipped| mutant(&sound.program, mutation, skipped));
        let mut differences = mutants
            .map(|program| Snapshot { pass, program })
            .filter_map(|mutant| verified(&mutant).and_then(|()| subject.compare(&mutant, &trials)).err());
        differences.find(|difference| difference.complaint.contains(complaint)).map(drop)
    };
    assert_eq!(on_large_stack(|| seeds.filter_map(count).take(CAUGHT).count()), CAUGHT);
}

/// The program with one damaged statement, after this many others that could have been.
fn mutant(sound: &Program, mutation: Mutation, mut skipped: usize) -> Option<Program> {
    let (mut program, mut is_done) = (sound.clone(), false);
    let (mut spare_variables, mut spare_classes) = (sound.variables.clone(), sound.classes.clone());
    let Program { functions, variables, classes, .. } = &mut program;
    let mut visit = |block: &mut Block| {
        for statement in &mut block.statements {
            if skipped > 0 {
                let mut spare = Tables { variables: &mut spare_variables, classes: &mut spare_classes };
                skipped -= usize::from(mutation(&mut statement.clone(), &mut spare));
            } else if !is_done {
                is_done = mutation(statement, &mut Tables { variables, classes });
            }
        }
    };
    for function in functions {
        function.body.rewrite(&mut visit);
    }
    is_done.then_some(program)
}

/// Sets `place` to `value` if `applies`, which it gives back.
fn set_if<T>(applies: bool, place: &mut T, value: T) -> bool {
    if applies {
        *place = value;
    }
    applies
}

#[test]
fn a_range_that_is_too_narrow() {
    let mutation: Mutation = |statement, tables| {
        let ty = &mut tables.variables[statement.variable].ty;
        let (applies, high) = (ty.is_integer() && ty.range.low < ty.range.high, ty.range.high - 1.0);
        set_if(applies, &mut ty.range.high, high)
    };
    assert_caught(Pass::Flow, mutation, "a value is outside its type");
}

#[test]
fn an_operand_that_is_taken_for_present() {
    let mutation: Mutation = |statement, _| {
        statement.operands.iter_mut().any(|operand| {
            let present = operand.ty.present();
            set_if(operand.ty.may_be(Kinds::NULL), &mut operand.ty, present)
        })
    };
    assert_caught(Pass::Flow, mutation, "an operand is outside its type");
}

fn class_of(statement: &Statement, tables: &Tables<'_>) -> Option<ClassId> {
    tables.variables[statement.variable].ty.classes().next()
}

#[test]
fn a_class_that_lacks_a_shape() {
    let mutation: Mutation = |statement, tables| {
        class_of(statement, tables).and_then(|id| tables.classes[id].shapes.as_mut()?.pop()).is_some()
    };
    assert_caught(Pass::Flow, mutation, "a value is outside its type");
}

#[test]
fn a_class_with_the_wrong_items() {
    let mutation: Mutation = |statement, tables| {
        let item = class_of(statement, tables).and_then(|id| tables.classes[id].item.as_mut());
        item.is_some_and(|item| set_if(item.ty != Type::BOOLEAN, &mut item.ty, Type::BOOLEAN))
    };
    assert_caught(Pass::Flow, mutation, "a value is outside its type");
}

#[test]
fn swapped_branches() {
    let mutation: Mutation = |statement, _| {
        let swapped = statement.blocks.iter().rev().cloned().collect();
        set_if(statement.operation == Operation::If, &mut statement.blocks, swapped)
    };
    assert_caught(Pass::Simplify, mutation, "the run differs");
}

#[test]
fn an_error_at_the_wrong_site() {
    let mutation: Mutation = |statement, _| {
        set_if(matches!(statement.operation, Operation::Field(_)), &mut statement.site, [1, 1, 1, 2])
    };
    assert_caught(Pass::Simplify, mutation, "the run differs");
}

#[test]
fn a_statement_that_is_wrongly_total() {
    let mutation: Mutation = |statement, tables| {
        let applies = statement.callee().is_none()
            && Effects::own(statement, &[], tables.variables).meets(Effects::FAILS);
        set_if(applies, &mut statement.is_total, true)
    };
    assert_caught(Pass::Flow, mutation, "a statement that cannot fail has failed");
}

/// Makes a statement do nothing.
fn erase_if(applies: bool, statement: &mut Statement) -> bool {
    set_if(
        applies,
        statement,
        Statement::new(statement.variable, Operation::Poll, Vec::new(), statement.site),
    )
}

#[test]
fn a_dropped_check() {
    let mutation: Mutation = |statement, _| {
        erase_if(matches!(statement.operation, Operation::Check(_) | Operation::Expect(_)), statement)
    };
    assert_caught(Pass::Ownership, mutation, "");
}

#[test]
fn a_dropped_count_of_rounds() {
    let mutation: Mutation = |statement, _| erase_if(statement.operation == Operation::Count, statement);
    assert_caught(Pass::Ownership, mutation, "maxIterations");
}

#[test]
fn a_fraction_in_an_integer() {
    let mutation: Mutation = |statement, tables| {
        let layout = &mut tables.variables[statement.variable].layout;
        set_if(*layout == Layout::Float, layout, Layout::Integer)
    };
    assert_caught(Pass::Representation, mutation, "does not fit its layout");
}

#[test]
fn a_move_before_the_last_use() {
    let mutation: Mutation = |statement, tables| {
        let is_whole = !statement.operation.is_projection();
        statement.operands.iter_mut().any(|operand| {
            let is_variable = tables.variables[operand.variable].constant.is_none();
            set_if(is_whole && is_variable && !operand.is_moved, &mut operand.is_moved, true)
        })
    };
    assert_caught(Pass::Ownership, mutation, "is used after a move");
}

#[test]
fn a_move_of_a_part_before_its_last_use() {
    let mutation: Mutation = |statement, tables| {
        let is_part =
            matches!(statement.operation, Operation::Field(_) | Operation::Lookup(_) | Operation::Member(_));
        statement.operands.first_mut().is_some_and(|base| {
            let is_variable = tables.variables[base.variable].constant.is_none();
            set_if(is_part && is_variable && !base.is_moved, &mut base.is_moved, true)
        })
    };
    assert_caught(Pass::Ownership, mutation, "a part is used after a move");
}
