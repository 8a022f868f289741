//! Deforestation, as `foldr/build` fusion: where a list is built only to be folded, each `push` becomes a round of the
//! fold, and the list is never made.
//!
//! ```text
//! list = build with b                             total = loop[items] 0, xs with s, x
//!   loop[items] b, xs with b, x           =>        y = multiply x, x
//!     y = multiply x, x; b <- push b, y             s <- add s, y
//! total = loop[items] 0, list with s, y
//!   s <- add s, y
//! ```
//!
//! Without fusion, the first loop ends before the second starts. So if both may fail, the second's error is kept until
//! the first has ended, and so is the count of its rounds: see [`Operation::Deferred`].

use crate::builtins::Primitive;
use crate::ir::{
    Arithmetic, Block, Effects, Function, Jump, Operand, Operation, Program, Site, Source, Statement,
    Variable, Variables,
};
use std::collections::{BTreeSet, HashMap};

/// The most statements that fusion puts into one loop.
const WEIGHT: usize = 300;

/// Says whether it has fused any. Unless it `may_defer`, it leaves the pairs of which both may fail.
pub fn fuse(program: &mut Program, may_defer: bool) -> bool {
    let mut has_fused = false;
    for id in 0..program.functions.len() {
        let mut body = std::mem::take(&mut program.functions[id].body);
        let (uses, mut origins) = (body.uses(), HashMap::new());
        body.each_statement(&mut |statement| {
            if statement.operation.is_projection() || matches!(statement.operation, Operation::Record(_)) {
                origins.insert(statement.variable, statement.free());
            }
        });
        let mut fusion =
            Fusion { functions: &program.functions, variables: &mut program.variables, origins, may_defer };
        body.rewrite(&mut |block| {
            let mut place = 0;
            while let Some(statement) = block.statements.get(place) {
                let is_candidate =
                    statement.operation == Operation::Build && uses.get(&statement.variable) == Some(&1);
                let is_fused = is_candidate && fusion.fuse_producer(&mut block.statements, place);
                (has_fused, place) = (has_fused || is_fused, place + usize::from(!is_fused));
            }
        });
        program.functions[id].body = body;
    }
    has_fused
}

struct Fusion<'a> {
    functions: &'a [Function],
    variables: &'a mut Variables,
    /// What each part or record literal was made from.
    origins: HashMap<Variable, BTreeSet<Variable>>,
    may_defer: bool,
}

impl Fusion<'_> {
    fn effects(&self, statement: &Statement) -> Effects {
        Effects::of(statement, self.functions, self.variables)
    }

    /// Moves the `build` at `place` into the loop that takes its list, if nothing can tell.
    fn fuse_producer(&mut self, statements: &mut Vec<Statement>, place: usize) -> bool {
        let (before, after) = statements.split_at_mut(place + 1);
        let (producer, effects) = (&before[place], self.effects(&before[place]));
        // The producer must not keep alive what a statement that it passes would update in place.
        let may_pass = |statement: &Statement| {
            let own = self.effects(statement);
            !(own.meets(Effects::COSTLY) || statement.operation.is_update() || statement.callee().is_some())
                && !(effects.meets(Effects::ORDERED)
                    && (own.meets(Effects::ORDERED) || statement.jumps_out()))
        };
        let Some(consumer) = consumer(after, producer.variable, &may_pass) else { return false };
        if producer.jumps_out() || pushes(&producer.blocks[0]) != 1 {
            return false;
        }
        if consumer.operation.primitive() == Some(Primitive::Length) {
            *consumer = self.counting_loop(consumer);
        }
        let Some(defers) = self.defers(producer, consumer) else { return false };
        let mut body = std::mem::take(&mut before[place].blocks[0]);
        body.retarget(before[place].variable, consumer.variable);
        self.join(body, consumer, defers);
        statements.remove(place);
        true
    }

    /// Whether the consumer's rounds must be deferred, if the two can be fused at all.
    fn defers(&self, producer: &Statement, consumer: &Statement) -> Option<bool> {
        let (first, second, round) = (self.effects(producer), self.effects(consumer), &consumer.blocks[0]);
        let (mut read, mut state) =
            (producer.blocks[0].free(), BTreeSet::from([consumer.operands[0].variable]));
        producer.blocks[0].each_statement(&mut |rounds| {
            read.retain(|&each| {
                rounds.operation != Operation::Loop(Source::Count) || each != rounds.operands[1].variable
            });
        });
        self.add_origins(&mut read);
        self.add_origins(&mut state);
        // The state would be shared while the producer reads it, and so be copied by its first update.
        let shares_state = read.intersection(&state).any(|&each| self.variables[each].constant.is_none());
        let may_meet_limit =
            |own: &Statement| own.blocks.is_empty() && self.effects(own).meets(Effects::LIMIT);
        let acts_early = second.meets(Effects::ACTS) && producer.blocks[0].has(&may_meet_limit);
        if shares_state || acts_early || producer.blocks[0].weight() + round.weight() > WEIGHT {
            return None;
        }
        let leaves = round.jumps_to(consumer.variable) > 0 || consumer.jumps_out();
        if !first.meets(Effects::OBSERVABLE) || !second.meets(Effects::ORDERED) && !leaves {
            return Some(false);
        }
        let counts_more = |statement: &Statement| self.effects(statement).meets(Effects::COUNTS);
        let own_count =
            usize::from(round.statements.first().is_some_and(|own| own.operation == Operation::Count));
        let can_defer = self.may_defer
            && !leaves
            && !second.meets(Effects::ACTS | Effects::ENDLESS)
            && !round.statements[own_count..].iter().any(counts_more);
        can_defer.then_some(true)
    }

    fn add_origins(&self, variables: &mut BTreeSet<Variable>) {
        let mut pending: Vec<_> = variables.iter().copied().collect();
        while let Some(variable) = pending.pop() {
            pending.extend(
                self.origins.get(&variable).into_iter().flatten().filter(|&&each| variables.insert(each)),
            );
        }
    }

    /// `len` as a loop.
    fn counting_loop(&mut self, length: &Statement) -> Statement {
        let [count, item, next] = ["count", "item", ""].map(|name| self.variables.add(name));
        let [zero, one] = [0, 1].map(|number| Operand::from(self.variables.constant(number)));
        let step = Statement::new(
            next,
            Operation::Arithmetic(Arithmetic::Add),
            vec![count.into(), one],
            length.site,
        );
        let round = Block {
            parameters: vec![count, item],
            statements: vec![step.total()],
            exit: Some(Jump::to(count, next)),
        };
        let operands = vec![zero, length.operands[0]];
        Statement::new(length.variable, Operation::Loop(Source::Items), operands, length.site)
            .with_blocks([round])
            .total()
    }

    /// Makes `consumer` a scope with the producer's `body`, in which its rounds take the place of the `push`.
    fn join(&mut self, mut body: Block, consumer: &mut Statement, defers: bool) {
        let mut round = consumer.blocks.remove(0);
        let copy = |to, from: Operand| Statement::new(to, Operation::Copy, vec![from], Site::default());
        body.statements.insert(0, copy(body.parameters.remove(0), consumer.operands[0]));
        let pending = defers.then(|| self.variables.add("pending"));
        if let Some(pending) = pending {
            let count =
                round.statements.first().filter(|own| own.operation == Operation::Count).map(|own| own.site);
            round.statements.drain(..usize::from(count.is_some()));
            let (raise, site) = (Operation::Raise { counts: count.is_some() }, count.unwrap_or_default());
            body.statements
                .insert(0, Statement::new(pending, Operation::Pending, Vec::new(), Site::default()));
            body.statements.push(Statement::new(self.variables.add(""), raise, vec![pending.into()], site));
        }
        let parameters = std::mem::take(&mut round.parameters);
        if let Some(push) = push_mut(&mut body) {
            round.retarget(parameters[0], push.variable);
            round.statements.insert(0, copy(parameters[1], push.operands[1]));
            if let Some(pending) = pending {
                round.parameters.push(parameters[0]);
                (push.operation, push.operands[1]) = (Operation::Deferred, pending.into());
            } else {
                round.statements.insert(0, copy(parameters[0], push.operands[0]));
                (push.operation, push.operands) = (Operation::Scope, Vec::new());
            }
            push.blocks.push(round);
        }
        *consumer = Statement::new(consumer.variable, Operation::Scope, Vec::new(), consumer.site)
            .with_blocks([body]);
    }
}

/// The loop over `list` or its `len`, if that is sure to be reached, and only statements that `may_pass` come first.
fn consumer<'a>(
    statements: &'a mut [Statement],
    list: Variable,
    may_pass: &impl Fn(&Statement) -> bool,
) -> Option<&'a mut Statement> {
    let found =
        statements.iter_mut().find(|statement| statement.free().contains(&list) || !may_pass(statement))?;
    match &found.operation {
        Operation::Build | Operation::Scope => consumer(&mut found.blocks[0].statements, list, may_pass),
        Operation::Loop(Source::Items) if found.operands[1].variable == list => Some(found),
        operation
            if operation.primitive() == Some(Primitive::Length) && found.operands[0].variable == list =>
        {
            Some(found)
        }
        _ => None,
    }
}

/// How many statements add to the builder of the `build` whose body this is.
fn pushes(block: &Block) -> usize {
    let own = block.statements.iter().filter(|statement| statement.operation != Operation::Build);
    own.map(|each| {
        usize::from(each.operation == Operation::Push) + each.blocks.iter().map(pushes).sum::<usize>()
    })
    .sum()
}

fn push_mut(block: &mut Block) -> Option<&mut Statement> {
    let mut own = block.statements.iter_mut().filter(|statement| statement.operation != Operation::Build);
    own.find_map(|statement| match statement.operation {
        Operation::Push => Some(statement),
        _ => statement.blocks.iter_mut().find_map(push_mut),
    })
}
