//! What each function may do, itself or through those that it calls.

use super::effects::{acts, is_costly};
use crate::ir::{Expression, Function, FunctionId, Node, Operation, call_graph};

#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Reach {
    /// It calls a tool, or records evidence or a trace.
    pub acts: bool,
    pub calls_a_tool: bool,
    pub records_evidence: bool,
    /// It has a loop or a recursion.
    pub repeats: bool,
    /// It has a `loop`, whose rounds no list bounds.
    pub has_open_loop: bool,
    pub recurses: bool,
    /// Its time grows with its data.
    pub is_costly: bool,
}

impl Reach {
    /// Whether it may run for longer than anyone waits.
    pub fn may_not_end(self) -> bool {
        self.has_open_loop || self.recurses
    }
}

pub struct Reaches(Vec<Reach>);

impl Reaches {
    pub fn of(functions: &[Function]) -> Self {
        let mut reaches = Self(vec![Reach::default(); functions.len()]);
        for group in call_graph::callees_first(functions) {
            let recurses = functions[group[0]].cycle.is_some();
            let mut reach = Reach { repeats: recurses, recurses, is_costly: recurses, ..Reach::default() };
            for &id in &group {
                reaches.add(&functions[id].body, &mut reach);
            }
            for id in group {
                reaches.0[id] = reach;
            }
        }
        reaches
    }

    pub fn of_function(&self, function: FunctionId) -> Reach {
        self.0[function]
    }

    pub fn of_code(&self, code: &Expression) -> Reach {
        let mut reach = Reach::default();
        self.add(code, &mut reach);
        reach
    }

    /// Whether the time of this operation itself grows with its data.
    pub fn is_costly(&self, expression: &Expression) -> bool {
        is_costly(expression)
            || matches!(expression.node, Node::Apply(Operation::Call(callee), _) if self.0[callee].is_costly)
    }

    /// Whether nothing can tell that `code` ran once, and not again.
    pub fn may_skip_repeats(&self, code: &Expression, counts_rounds: bool) -> bool {
        let reach = self.of_code(code);
        !(reach.acts || counts_rounds && reach.repeats)
    }

    fn add(&self, code: &Expression, reach: &mut Reach) {
        code.walk(&mut |part| {
            let own = match &part.node {
                Node::Apply(Operation::Call(callee), _) => self.0[*callee],
                Node::Apply(operation, _) => Reach {
                    acts: acts(operation),
                    calls_a_tool: matches!(operation, Operation::Tool(..)),
                    records_evidence: matches!(operation, Operation::Evidence { .. }),
                    repeats: false,
                    has_open_loop: matches!(operation, Operation::Times),
                    recurses: false,
                    is_costly: is_costly(part),
                },
                Node::Pipeline(_) => Reach { repeats: true, is_costly: true, ..Reach::default() },
                _ => return,
            };
            *reach = Reach {
                acts: reach.acts || own.acts,
                calls_a_tool: reach.calls_a_tool || own.calls_a_tool,
                records_evidence: reach.records_evidence || own.records_evidence,
                repeats: reach.repeats || own.repeats,
                has_open_loop: reach.has_open_loop || own.has_open_loop,
                recurses: reach.recurses || own.recurses,
                is_costly: reach.is_costly || own.is_costly,
            };
        });
    }
}
