//! The names that are visible. Variables and functions do not hide each other.

use crate::syntax::ast::Name;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Variables,
    Functions,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    /// From `let`, `->` or `input`.
    Variable,
    /// A name that the syntax demands, whether or not it is needed: a parameter, or that of `as`, an arm or `catch`.
    Parameter,
    Function(&'a [Name]),
}

pub struct Binding<'a> {
    pub name: &'a Name,
    pub role: Role<'a>,
    pub is_used: bool,
    /// The binding of the same name that this one hides.
    hidden: Option<usize>,
}

impl<'a> Binding<'a> {
    fn key(&self) -> (Namespace, &'a str) {
        let namespace =
            if matches!(self.role, Role::Function(_)) { Namespace::Functions } else { Namespace::Variables };
        (namespace, &self.name.text)
    }
}

#[derive(Default)]
pub struct Scopes<'a> {
    bindings: Vec<Binding<'a>>,
    /// The index of the innermost binding of each name.
    visible: HashMap<(Namespace, &'a str), usize>,
    /// The index of the first binding of each open scope.
    starts: Vec<usize>,
    /// Names whose scope has closed, to explain a later use.
    closed: HashMap<(Namespace, &'a str), &'a Name>,
}

impl<'a> Scopes<'a> {
    pub fn open(&mut self) {
        self.starts.push(self.bindings.len());
    }

    pub fn is_top_level(&self) -> bool {
        self.starts.len() == 1
    }

    /// Ends the innermost scope, and gives its bindings.
    pub fn close(&mut self) -> Vec<Binding<'a>> {
        let ended = self.bindings.split_off(self.starts.pop().unwrap_or_default());
        for binding in ended.iter().rev() {
            self.closed.insert(binding.key(), binding.name);
            match binding.hidden {
                Some(index) => self.visible.insert(binding.key(), index),
                None => self.visible.remove(&binding.key()),
            };
        }
        ended
    }

    pub fn bind(&mut self, name: &'a Name, role: Role<'a>) {
        let mut binding = Binding { name, role, is_used: false, hidden: None };
        binding.hidden = self.visible.insert(binding.key(), self.bindings.len());
        self.bindings.push(binding);
    }

    pub fn find(&self, namespace: Namespace, name: &'a str) -> Option<&Binding<'a>> {
        self.visible.get(&(namespace, name)).map(|index| &self.bindings[*index])
    }

    /// The variable or function of this name in the innermost scope.
    pub fn find_here(&self, name: &'a str) -> Option<&Binding<'a>> {
        let indexes = [Namespace::Variables, Namespace::Functions]
            .map(|namespace| self.visible.get(&(namespace, name)));
        let index = indexes.into_iter().flatten().find(|index| Some(*index) >= self.starts.last())?;
        Some(&self.bindings[*index])
    }

    pub fn find_closed(&self, namespace: Namespace, name: &'a str) -> Option<&'a Name> {
        self.closed.get(&(namespace, name)).copied()
    }

    /// Finds a name and marks it as used.
    pub fn refer(&mut self, namespace: Namespace, name: &'a str) -> Option<Role<'a>> {
        let binding = &mut self.bindings[*self.visible.get(&(namespace, name))?];
        binding.is_used = true;
        Some(binding.role)
    }

    pub fn names(&self, namespace: Namespace) -> impl Iterator<Item = &'a str> {
        self.bindings.iter().map(Binding::key).filter(move |key| key.0 == namespace).map(|key| key.1)
    }
}
