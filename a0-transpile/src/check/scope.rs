//! The names that are visible. Variables and functions do not hide each other.

use super::modules::Reach;
use crate::syntax::ast::Name;
use crate::syntax::links::Interface;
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
    Function(&'a [Name], Reach),
    /// The alias of an `import`, without a module if none could be read.
    Module(Option<&'a Interface>),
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
            if matches!(self.role, Role::Function(..)) { Namespace::Functions } else { Namespace::Variables };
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
    /// The index of each alias, which a variable hides from fields but not from calls.
    aliases: HashMap<&'a str, usize>,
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
        if matches!(role, Role::Module(_)) {
            self.aliases.insert(&name.text, self.bindings.len());
        }
        self.bindings.push(binding);
    }

    /// Records what a function reaches, once its body has been checked.
    pub fn set_reach(&mut self, name: &'a str, found: Reach) {
        if let Some(index) = self.visible.get(&(Namespace::Functions, name))
            && let Role::Function(_, reach) = &mut self.bindings[*index].role
        {
            *reach = found;
        }
    }

    #[allow(clippy::option_option, reason = "an alias may be bound though its module is unread")]
    pub fn refer_to_module(&mut self, alias: &str) -> Option<Option<&'a Interface>> {
        let binding = &mut self.bindings[*self.aliases.get(alias)?];
        binding.is_used = true;
        if let Role::Module(module) = binding.role { Some(module) } else { None }
    }

    /// The name that was bound last, of those whose scope is open.
    #[cfg(feature = "cli")]
    pub fn latest(&self) -> Option<&'a Name> {
        self.bindings.last().map(|binding| binding.name)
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
