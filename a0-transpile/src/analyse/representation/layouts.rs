//! Decides which classes are `Value`s, and gives each of the others its layout.

use super::demands::{self, Form};
use crate::builtins::Kinds;
use crate::ir::call_graph::components;
use crate::ir::{Class, ClassId, Classes, Effects, Key, Layout, Operation, Program, Struct, Type};
use std::collections::{BTreeSet, HashMap};

/// A record of more members stays a `Value`.
const MEMBERS: usize = 32;
/// A struct of more words goes on the heap.
const WORDS: usize = 24;
/// rustc limits how deep types may nest.
const HEIGHT: usize = 8;

/// The layout of each class that is not boxed.
#[derive(Clone, Default)]
pub struct Layouts {
    of_class: HashMap<ClassId, Layout>,
}

impl Layouts {
    pub fn of(&self, ty: Type, classes: &Classes) -> Layout {
        let layout = match sort(ty) {
            Sort::Plain(layout) => layout,
            Sort::Class(id) if ty.is_builder => {
                let list = self.of_class.get(&classes.find(id));
                Layout::Builder(list.and_then(Layout::item).cloned().unwrap_or(Layout::Value).into())
            }
            Sort::Class(id) => self.of_class.get(&classes.find(id)).cloned().unwrap_or(Layout::Value),
        };
        if ty.may_be(Kinds::NULL) && !ty.is_builder { layout.or_null() } else { layout }
    }
}

/// What a type is, but for `null`.
enum Sort {
    Plain(Layout),
    Class(ClassId),
}

fn sort(ty: Type) -> Sort {
    let ty = ty.present();
    match (ty.kinds, ty.classes().next()) {
        (Kinds::LIST | Kinds::RECORD, Some(id)) => Sort::Class(id),
        (_, None) if ty.is_builder => Sort::Plain(Layout::Builder(Layout::Value.into())),
        (Kinds::NONE, _) => Sort::Plain(Layout::Unit),
        (Kinds::BOOLEAN, _) => Sort::Plain(Layout::Boolean),
        (Kinds::FLOAT, _) => Sort::Plain(if ty.is_integer() { Layout::Integer } else { Layout::Float }),
        (Kinds::STRING, _) if ty.bytes <= Type::WORD => Sort::Plain(Layout::Word),
        _ => Sort::Plain(Layout::Value),
    }
}

/// Sets which classes are boxed and which are updated, and defines the structs.
pub fn choose(program: &mut Program) -> Layouts {
    let (mut borders, mut ties) = (Vec::new(), Vec::new());
    demands::each(program, &mut |ty, demand, repeats| match demand.form {
        Form::Any => {}
        Form::QuicklyConverted if !repeats => borders.push((ty, Form::Converted)),
        form => borders.push((ty, form)),
    });
    let Program { functions, variables, classes, headers, structs } = program;
    let mut awaits = false;
    for function in functions.iter() {
        // Typed lists have plain counts, and a future may move between threads.
        let is_async = headers.is_async && function.effects.meets(Effects::CALLS_A_TOOL);
        awaits |= is_async;
        function.body.each_block(&mut |block| {
            let defined =
                block.statements.iter().map(|statement| statement.variable).chain(block.parameters.clone());
            let types = defined.chain([function.result]).map(|variable| variables[variable].ty);
            for ty in types.chain(block.operands().map(|operand| operand.ty)) {
                let is_mixed = matches!(sort(ty), Sort::Plain(_));
                if ty.classes().next().is_some() && (is_mixed || is_async) {
                    borders.push((ty, if is_mixed { Form::Boxed } else { Form::QuicklyConverted }));
                }
            }
            for statement in block.statements.iter().filter(|statement| statement.operation.is_update()) {
                let (old, new) = (statement.operands[0].ty, variables[statement.variable].ty);
                old.classes().for_each(|id| classes[id].is_updated = true);
                let reshapes = matches!(statement.operation, Operation::Update(_) | Operation::Merge);
                ties.extend(old.record.zip(new.record).filter(|_| reshapes));
            }
        });
    }
    let mut choice =
        Choice { classes, recursive: BTreeSet::new(), shared: BTreeSet::new(), awaits, has_changed: true };
    while std::mem::take(&mut choice.has_changed) {
        choice.box_unfit();
        choice.measure();
        for &(ty, form) in &borders {
            choice.meet_demand(ty, form);
        }
        for &(old, new) in &ties {
            if choice.classes[old].is_boxed || choice.classes[new].is_boxed {
                for id in [old, new] {
                    choice.make_boxed(id);
                }
            }
        }
    }
    choice.layouts(structs)
}

struct Choice<'a> {
    classes: &'a mut Classes,
    recursive: BTreeSet<ClassId>,
    shared: BTreeSet<ClassId>,
    awaits: bool,
    has_changed: bool,
}

impl Choice<'_> {
    fn roots(&self) -> Vec<ClassId> {
        self.classes.ids().filter(|&id| self.classes.find(id) == id).collect()
    }

    /// The class of a type that is not a `Value`.
    fn typed(&self, ty: Type) -> Option<ClassId> {
        let Sort::Class(id) = sort(ty) else { return None };
        (!self.classes[id].is_boxed).then(|| self.classes.find(id))
    }

    /// All that a `Value` holds is a `Value`.
    fn make_boxed(&mut self, id: ClassId) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut self.classes[id].is_boxed, true) {
                self.has_changed = true;
                pending.extend(self.classes[id].parts().flat_map(Type::classes));
            }
        }
    }

    /// Boxes the classes that can have no other layout, or would gain nothing from one.
    fn box_unfit(&mut self) {
        for id in self.roots() {
            let class = &self.classes[id];
            let is_empty = |ty: Type| matches!(sort(ty), Sort::Plain(Layout::Unit));
            let is_scalar = |ty: Type| {
                matches!(sort(ty), Sort::Plain(layout) if layout != Layout::Value) && !is_empty(ty)
            };
            let is_fit = match class.item {
                Some(item) => self.typed(item.ty).is_some() || class.is_list && is_scalar(item.ty),
                None => {
                    class.shapes.is_some() && class.members.len() <= MEMBERS && !class.parts().all(is_empty)
                }
            };
            let is_boxed = class.is_boxed || class.is_open || !is_fit;
            let parts = class.parts().filter(|part| is_boxed || matches!(sort(*part), Sort::Plain(_)));
            let boxed: Vec<_> = parts.flat_map(Type::classes).chain(is_boxed.then_some(id)).collect();
            for id in boxed {
                self.make_boxed(id);
            }
        }
    }

    /// The typed classes in groups that hold each other, each after those that it holds, and whether it is a cycle.
    fn groups(&self) -> Vec<(Vec<ClassId>, bool)> {
        let typed: Vec<_> = self.roots().into_iter().filter(|&id| !self.classes[id].is_boxed).collect();
        let place = |id| typed.partition_point(|other| *other < id);
        let parts = |&id| self.classes[id].parts().filter_map(|part| self.typed(part)).map(place).collect();
        let groups = components(&typed.iter().map(parts).collect::<Vec<_>>()).into_iter();
        groups
            .map(|(group, is_cycle)| (group.into_iter().map(|place| typed[place]).collect(), is_cycle))
            .collect()
    }

    /// Finds the structs that go on the heap, and boxes what is too deep or holds itself with no struct between.
    fn measure(&mut self) {
        (self.recursive, self.shared) = Default::default();
        // The words and the height of each class.
        let mut sizes: HashMap<ClassId, (usize, usize)> = HashMap::new();
        for (group, is_cycle) in self.groups() {
            let has_struct = group.iter().any(|&id| self.classes[id].item.is_none());
            for &id in &group {
                let size = |part: Type| {
                    let plain =
                        if matches!(sort(part), Sort::Plain(Layout::Value) | Sort::Class(_)) { 2 } else { 1 };
                    self.typed(part).and_then(|id| sizes.get(&id).copied()).unwrap_or((plain, 0))
                };
                let (words, heights): (Vec<_>, Vec<_>) = self.classes[id].parts().map(size).unzip();
                let (words, height) =
                    (words.iter().sum::<usize>(), heights.iter().max().map_or(1, |most| most + 1));
                let is_struct = self.classes[id].item.is_none();
                let is_shared = is_struct && (is_cycle || words > WORDS);
                if height > HEIGHT || is_cycle && !has_struct || is_shared && !is_cycle && self.awaits {
                    self.make_boxed(id);
                }
                self.shared.extend(is_shared.then_some(id));
                self.recursive.extend(is_cycle.then_some(id));
                sizes.insert(id, (if is_struct && !is_shared { words } else { 2 }, height));
            }
        }
    }

    /// Converting or comparing a recursive type could overflow the stack, so such a use boxes it.
    fn meet_demand(&mut self, ty: Type, form: Form) {
        if ty.classes().all(|id| self.classes[id].is_boxed) {
            return;
        }
        let reached = if form == Form::Boxed { ty.classes().collect() } else { self.classes.reachable(ty) };
        for id in reached {
            let class = &self.classes[id];
            let must = match form {
                Form::Boxed => true,
                Form::QuicklyConverted => class.item.is_some(),
                Form::Compared => class.item.is_some() && !class.is_list || has_shapes_in_two_orders(class),
                Form::Any | Form::Converted => false,
            };
            if must || self.recursive.contains(&id) {
                self.make_boxed(id);
            }
        }
    }

    fn layouts(&mut self, structs: &mut Vec<Struct>) -> Layouts {
        let (mut layouts, mut known) = (Layouts::default(), HashMap::new());
        for (group, is_recursive) in self.groups() {
            let (own, lists): (Vec<_>, Vec<_>) =
                group.into_iter().partition(|&id| self.classes[id].item.is_none());
            for &id in own.iter().filter(|_| is_recursive) {
                layouts.of_class.insert(id, Layout::Struct(structs.len()));
                structs.push(Struct::default());
            }
            for id in lists {
                self.lay_out_list(id, &mut layouts);
            }
            for id in own {
                self.classes[id].is_updated = false;
                let definition = self.definition(id, &layouts, structs);
                if let Some(&Layout::Struct(number)) = layouts.of_class.get(&id) {
                    structs[number] = definition;
                    continue;
                }
                let number = *known.entry(definition.clone()).or_insert(structs.len());
                structs.extend((number == structs.len()).then_some(definition));
                layouts.of_class.insert(id, Layout::Struct(number));
            }
        }
        layouts
    }

    fn lay_out_list(&self, id: ClassId, layouts: &mut Layouts) {
        let Some(item) = self.classes[id].item.filter(|_| !layouts.of_class.contains_key(&id)) else {
            return;
        };
        self.typed(item.ty).into_iter().for_each(|inner| self.lay_out_list(inner, layouts));
        let item = layouts.of(item.ty, self.classes).into();
        layouts
            .of_class
            .insert(id, if self.classes[id].is_list { Layout::List(item) } else { Layout::Dictionary(item) });
    }

    fn definition(&self, id: ClassId, layouts: &Layouts, structs: &[Struct]) -> Struct {
        let (class, mut members) = (&self.classes[id], Vec::<(Key, Layout)>::new());
        let shapes = class.shapes.clone().unwrap_or_default();
        for key in shapes.iter().flat_map(|shape| shape.iter()) {
            if members.iter().all(|(known, _)| known != key) {
                members.push((key.clone(), layouts.of(class.member(key), self.classes)));
            }
        }
        let (is_shared, is_recursive) = (self.shared.contains(&id), self.recursive.contains(&id));
        let is_copy = !is_shared && members.iter().all(|(_, member)| member.is_copy(structs));
        Struct { members, shapes, is_tuple: class.is_list, is_shared, is_recursive, is_copy }
    }
}

/// Records that differ only in the order of their keys are equal, though the numbers of their shapes are not.
fn has_shapes_in_two_orders(class: &Class) -> bool {
    let shapes = class.shapes.iter().flatten();
    let sets: BTreeSet<BTreeSet<_>> = shapes.clone().map(|shape| shape.iter().collect()).collect();
    sets.len() < shapes.count()
}
