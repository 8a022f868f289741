//! What each function may do, itself or through those that it calls.

use super::{Expression, Function, Node, callees_first};
use crate::ir::{FunctionId, Operation};

#[derive(Clone, Copy, Default)]
pub struct Reach {
    pub calls_a_tool: bool,
    pub records_evidence: bool,
    /// It has a recursion, or a `loop`, whose rounds no list bounds.
    pub may_not_end: bool,
}

pub struct Reaches {
    functions: Vec<Reach>,
    recursive: Vec<bool>,
}

impl Reaches {
    pub fn of(functions: &[Function]) -> Self {
        let count = functions.len();
        let mut reaches = Self { functions: vec![Reach::default(); count], recursive: vec![false; count] };
        for (group, is_cycle) in callees_first(functions) {
            let mut reach = Reach { may_not_end: is_cycle, ..Reach::default() };
            for &id in &group {
                reaches.add(&functions[id].body, &mut reach);
            }
            for id in group {
                (reaches.functions[id], reaches.recursive[id]) = (reach, is_cycle);
            }
        }
        reaches
    }

    pub fn of_function(&self, function: FunctionId) -> Reach {
        self.functions[function]
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.recursive[function]
    }

    pub fn of_code(&self, code: &Expression) -> Reach {
        let mut reach = Reach::default();
        self.add(code, &mut reach);
        reach
    }

    fn add(&self, code: &Expression, reach: &mut Reach) {
        code.walk(&mut |part| match &part.node {
            Node::Apply(Operation::Call(callee), _) => {
                let own = self.functions[*callee];
                reach.calls_a_tool |= own.calls_a_tool;
                reach.records_evidence |= own.records_evidence;
                reach.may_not_end |= own.may_not_end;
            }
            Node::Apply(Operation::Tool(..), _) => reach.calls_a_tool = true,
            Node::Apply(Operation::Evidence { .. }, _) => reach.records_evidence = true,
            Node::Apply(Operation::Times, _) => reach.may_not_end = true,
            _ => {}
        });
    }
}
