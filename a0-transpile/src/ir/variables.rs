//! The table of variables.

use super::{Key, Layout, Type};
use a0_runtime::Value;
use std::collections::HashMap;
use std::ops::{Index, IndexMut};

/// No function defines one twice, so shadowing needs no thought after lowering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub(super) usize);

impl Variable {
    /// Its place in the table.
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone)]
pub struct Definition {
    pub name: Key,
    /// The source gave it that name, so generated code keeps its `let`.
    pub is_named: bool,
    pub constant: Option<Value>,
    pub ty: Type,
    pub layout: Layout,
    /// It holds a reference to a value that something else owns.
    pub is_borrowed: bool,
    /// It is a borrowed parameter that its function may change, and then changes back.
    pub is_lent: bool,
}

#[derive(Clone, Default)]
pub struct Variables {
    all: Vec<Definition>,
    /// Equal scalars are one variable, so that value numbering sees that they are equal.
    scalars: HashMap<(String, Option<u64>), Variable>,
}

impl Variables {
    /// A temporary.
    pub fn add(&mut self, name: &str) -> Variable {
        self.define(Definition {
            name: name.into(),
            is_named: false,
            constant: None,
            ty: Type::ANY,
            layout: Layout::Value,
            is_borrowed: false,
            is_lent: false,
        })
    }

    /// A variable of the source.
    pub fn declare(&mut self, name: &str) -> Variable {
        let variable = self.add(name);
        self[variable].is_named = true;
        variable
    }

    /// A new variable that is like `original`.
    pub fn copy(&mut self, original: Variable) -> Variable {
        self.define(self[original].clone())
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Variable {
        let value = value.into();
        // JSON tells neither the zeros nor the infinities apart.
        let key = (value.as_list().is_none() && value.as_record().is_none())
            .then(|| (value.to_string(), value.as_f64().map(f64::to_bits)));
        if let Some(known) = key.as_ref().and_then(|key| self.scalars.get(key)) {
            return *known;
        }
        let variable = self.add("");
        self[variable].constant = Some(value);
        self.scalars.extend(key.map(|key| (key, variable)));
        variable
    }

    /// Gives `variable` the name of `original`, whose place it takes, unless it has a better one.
    pub fn inherit_name(&mut self, variable: Variable, original: Variable) {
        let is_scalar = |value: &Value| value.as_list().is_none() && value.as_record().is_none();
        if !self[variable].is_named && !self[variable].constant.as_ref().is_some_and(is_scalar) {
            let Definition { name, is_named, .. } = self[original].clone();
            if is_named || !name.is_empty() && self[variable].name.is_empty() {
                (self[variable].name, self[variable].is_named) = (name, is_named);
            }
        }
    }

    pub fn text(&self, variable: Variable) -> Option<&str> {
        self[variable].constant.as_ref()?.as_str()
    }

    pub fn is_null(&self, variable: Variable) -> bool {
        self[variable].constant.as_ref().is_some_and(Value::is_null)
    }

    fn define(&mut self, definition: Definition) -> Variable {
        self.all.push(definition);
        Variable(self.all.len() - 1)
    }
}

impl Index<Variable> for Variables {
    type Output = Definition;

    fn index(&self, variable: Variable) -> &Definition {
        &self.all[variable.0]
    }
}

impl IndexMut<Variable> for Variables {
    fn index_mut(&mut self, variable: Variable) -> &mut Definition {
        &mut self.all[variable.0]
    }
}
