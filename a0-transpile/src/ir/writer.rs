//! Writing statements one after another, for the passes that build code.

use super::{Block, Jump, Operand, Operation, Site, Source, Statement, Variable, Variables};
use crate::source::stack::deeper;
use a0_runtime::Value;
use std::mem;

pub trait Writer: Sized {
    fn variables(&mut self) -> &mut Variables;

    /// Those of the block that is being written.
    fn statements(&mut self) -> &mut Vec<Statement>;

    /// The site that new statements get.
    fn site(&self) -> Site;

    /// Writes `statement`, or something with the same meaning, and gives the variable that has its value.
    fn write(&mut self, statement: Statement) -> Variable {
        let variable = statement.variable;
        self.statements().push(statement);
        variable
    }

    /// Runs `work` on an inner block. What the writer learns there does not hold afterwards.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        work(self)
    }

    fn constant(&mut self, value: impl Into<Value>) -> Variable {
        self.variables().constant(value)
    }

    fn statement(&mut self, operation: Operation, operands: &[Variable]) -> Statement {
        let variable = self.variables().add(operation.result_name());
        Statement::new(
            variable,
            operation,
            operands.iter().copied().map(Operand::from).collect(),
            self.site(),
        )
    }

    fn apply(&mut self, operation: Operation, operands: &[Variable]) -> Variable {
        let statement = self.statement(operation, operands);
        self.write(statement)
    }

    /// [`Self::apply`] for operands that the operation is known to accept.
    fn apply_total(&mut self, operation: Operation, operands: &[Variable]) -> Variable {
        let statement = self.statement(operation, operands);
        self.write(statement.total())
    }

    fn block(&mut self, parameters: Vec<Variable>, body: impl FnOnce(&mut Self) -> Option<Jump>) -> Block {
        let outer = mem::take(self.statements());
        let exit = deeper(|| self.scoped(body));
        Block { parameters, statements: mem::replace(self.statements(), outer), exit }
    }

    /// A block that gives `target` the value of `body`.
    fn giving(&mut self, target: Variable, body: impl FnOnce(&mut Self) -> Variable) -> Block {
        self.block(Vec::new(), |this| Some(Jump::to(target, body(this))))
    }

    fn choice(
        &mut self,
        condition: Variable,
        then: impl FnOnce(&mut Self) -> Variable,
        otherwise: impl FnOnce(&mut Self) -> Variable,
    ) -> Variable {
        let statement = self.statement(Operation::If, &[condition]);
        let blocks = [self.giving(statement.variable, then), self.giving(statement.variable, otherwise)];
        self.write(statement.with_blocks(blocks))
    }

    /// Jumps if `condition` is `when`, and otherwise goes on.
    fn jump_if(&mut self, condition: Variable, when: bool, jump: impl FnOnce(&mut Self) -> Jump) {
        let statement = self.statement(Operation::If, &[condition]);
        let leaving = self.block(Vec::new(), |this| Some(jump(this)));
        let staying = self.giving(statement.variable, |this| this.constant(Value::NULL));
        self.write(statement.with_blocks(if when { [leaving, staying] } else { [staying, leaving] }));
    }

    /// A loop whose rounds a list bounds. `round` gets its variable, its state and its item, and gives the next state.
    fn fold(
        &mut self,
        source: Source,
        operands: &[Variable],
        round: impl FnOnce(&mut Self, [Variable; 3]) -> Variable,
    ) -> Variable {
        let statement = self.statement(Operation::Loop(source), operands).total();
        let [state, item] = ["state", if source == Source::Count { "index" } else { "item" }]
            .map(|name| self.variables().add(name));
        let variables = [statement.variable, state, item];
        let body = self.block(vec![state, item], |this| Some(Jump::to(state, round(this, variables))));
        self.write(statement.with_blocks([body]))
    }

    /// A list. `fill` gets an empty builder, and gives the full one.
    fn build(&mut self, fill: impl FnOnce(&mut Self, Variable) -> Variable) -> Variable {
        let (statement, builder) = (self.statement(Operation::Build, &[]), self.variables().add("list"));
        let body = self.block(vec![builder], |this| Some(Jump::to(statement.variable, fill(this, builder))));
        self.write(statement.with_blocks([body]))
    }

    /// The list of what `output` gives for each item of a source.
    fn collect(
        &mut self,
        source: Source,
        operands: &[Variable],
        output: impl FnOnce(&mut Self, Variable) -> Variable,
    ) -> Variable {
        self.build(|this, builder| {
            this.fold(source, &[&[builder], operands].concat(), |this, [_, list, item]| {
                let output = output(this, item);
                this.apply(Operation::Push, &[list, output])
            })
        })
    }
}
