//! What flow analysis knows of each mention of a variable, for an editor.

use crate::analyse::flow;
use crate::builtins::Kinds;
use crate::ir::{ClassId, Classes, Key, Operation, Program, Site, Type};
use std::collections::HashMap;
use std::rc::Rc;

/// How many levels of lists and records a description follows.
const DEPTH: usize = 6;

/// A type, which can be looked into.
#[derive(Clone)]
pub struct Description {
    ty: Type,
    classes: Rc<Classes>,
    /// The classes on the way to it, at which a recursive type ends.
    path: Vec<ClassId>,
}

/// The type at each site of a program that has kept its mentions. Nothing is inlined or pruned, which would lose some.
pub fn variable_types(mut program: Program) -> HashMap<Site, Description> {
    flow::infer(&mut program);
    let (classes, mut known) = (Rc::new(program.classes), HashMap::new());
    for function in &program.functions {
        function.body.each_statement(&mut |statement| {
            if statement.operation == Operation::Copy {
                let ty = statement.operands[0].ty;
                known.insert(statement.site, Description { ty, classes: classes.clone(), path: Vec::new() });
            }
        });
    }
    known
}

impl Description {
    pub fn kinds(&self) -> Kinds {
        self.ty.kinds
    }

    /// A value of which nothing is known.
    pub fn unknown(&self) -> Self {
        Self { ty: Type::ANY, ..self.clone() }
    }

    /// What reading that field gives.
    pub fn field(&self, key: &str) -> Self {
        self.part(self.ty.record, |class| if class.is_open { Type::ANY } else { class.member(key) })
    }

    /// Any item of a list.
    pub fn item(&self) -> Self {
        self.part(self.ty.list, |class| class.parts().reduce(Type::join).unwrap_or(Type::ANY))
    }

    /// The fields that it may have when it is a record.
    pub fn fields(&self) -> Vec<(Key, Self)> {
        let keys = self.ty.record.into_iter().flat_map(|id| &self.classes[id].keys);
        keys.map(|key| (key.clone(), self.field(key))).collect()
    }

    /// Whether spelling it out would go on too long, or for ever.
    pub fn is_deep(&self) -> bool {
        self.path.len() > DEPTH || self.ty.classes().any(|id| self.path.contains(&self.classes.find(id)))
    }

    /// The same type, from which spelling starts anew.
    pub fn at_top(self) -> Self {
        Self { path: Vec::new(), ..self }
    }

    fn part(&self, class: Option<ClassId>, read: impl FnOnce(&crate::ir::Class) -> Type) -> Self {
        let Some(id) = class else { return self.unknown() };
        let path = [&self.path[..], &[self.classes.find(id)]].concat();
        Self { ty: read(&self.classes[id]), classes: self.classes.clone(), path }
    }
}
