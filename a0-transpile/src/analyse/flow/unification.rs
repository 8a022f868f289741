//! Unifying classes, and reading and writing what they hold.

use crate::analyse::simplify::is_large;
use crate::ir::{Cell, Class, ClassId, Classes, FunctionId, Key, Shape, Type};
use a0_runtime::Value;
use std::collections::BTreeSet;
use std::mem;

/// How often a range may grow exactly, before it is widened.
const EXACT_GROWTHS: u8 = 3;
/// With more shapes than this, a class no longer lists them.
const SHAPES: usize = 12;
/// A longer literal is a dictionary.
const KEYS: usize = 64;
/// A longer literal is no tuple.
const POSITIONS: usize = 8;

#[derive(Default)]
pub struct Heap {
    pub classes: Classes,
    /// The function that is being typed.
    pub reader: FunctionId,
    /// The functions that must be typed again.
    pub dirty: BTreeSet<FunctionId>,
    /// The pairs of classes that are still to be merged.
    pending: Vec<[ClassId; 2]>,
    is_merging: bool,
}

impl Heap {
    pub fn add(&mut self, is_list: bool) -> ClassId {
        self.classes.add(Class { is_list, shapes: Some(Vec::new()), ..Class::default() })
    }

    pub fn add_open(&mut self, is_list: bool) -> ClassId {
        self.classes.add(Class { is_list, is_open: true, ..Class::default() })
    }

    pub fn unknown(&mut self) -> Type {
        Type { list: Some(self.add_open(true)), record: Some(self.add_open(false)), ..Type::ANY }
    }

    pub fn join(&mut self, left: Type, right: Type) -> Type {
        self.queue(left, right);
        self.settle();
        left.join(right)
    }

    pub fn unify(&mut self, left: ClassId, right: ClassId) {
        self.pending.push([left, right]);
        self.settle();
    }

    /// Adds `ty` to a cell that is outside the heap, and says whether that has grown.
    pub fn grow(&mut self, cell: &mut Cell, ty: Type) -> bool {
        let has_grown = self.grow_later(cell, ty);
        self.settle();
        has_grown
    }

    /// The class as it stands. The reader is typed again when it changes.
    pub fn read(&mut self, id: ClassId) -> &Class {
        let class = &mut self.classes[id];
        class.readers.insert(self.reader);
        class
    }

    /// What the key holds, with `null` where it is missing.
    pub fn member(&mut self, id: ClassId, key: &Key) -> Type {
        if self.classes[id].is_open {
            self.set_member(id, key, Type::NEVER);
        }
        self.read(id).member(key)
    }

    /// What any place holds. From now on, the class is a list or a dictionary.
    pub fn item(&mut self, id: Option<ClassId>) -> Type {
        let Some(id) = id else { return Type::NEVER };
        self.set_item(id, Type::NEVER);
        self.read(id).item.map_or(Type::NEVER, |cell| cell.ty)
    }

    pub fn set_item(&mut self, id: ClassId, ty: Type) {
        let mut added = vec![ty];
        if self.classes[id].item.is_none() {
            let outside = self.outside(id);
            let class = &mut self.classes[id];
            added.extend(mem::take(&mut class.members).into_values().map(|cell| cell.ty).chain([outside]));
            (class.item, class.shapes) = (Some(Cell::default()), None);
            self.notify(id);
        }
        let mut cell = self.classes[id].item.unwrap_or_default();
        let ty = added.into_iter().fold(Type::NEVER, |all, ty| self.queue(all, ty));
        if self.grow_later(&mut cell, ty) {
            self.classes[id].item = Some(cell);
            self.notify(id);
        }
        self.settle();
    }

    pub fn set_member(&mut self, id: ClassId, key: &Key, ty: Type) {
        if self.classes[id].item.is_some() {
            return self.set_item(id, ty);
        }
        let known = self.classes[id].members.get(key).copied();
        let mut cell = known.unwrap_or_else(|| {
            // The classes of `ty` must be the ones that stay, or a recursive one would unroll for ever.
            let outside = self.outside(id);
            Cell { ty: self.queue(ty, outside), growths: 0 }
        });
        if self.grow_later(&mut cell, ty) || known.is_none() {
            self.classes[id].members.insert(key.clone(), cell);
            self.notify(id);
        }
        self.settle();
    }

    /// Adds a record of these keys and values to the class, or a list literal if the keys are its positions.
    pub fn construct(&mut self, id: ClassId, shape: &Shape, values: &[Type]) {
        let most = if self.classes[id].is_list { 1..=POSITIONS } else { 0..=KEYS };
        if most.contains(&shape.len()) {
            self.add_shape(id, shape);
        } else {
            self.set_item(id, Type::NEVER);
        }
        shape.iter().zip(values).for_each(|(key, ty)| self.set_member(id, key, *ty));
    }

    pub fn add_shape(&mut self, id: ClassId, shape: &Shape) {
        self.note_keys(id, shape);
        let Class { shapes: Some(shapes), is_list, .. } = &mut self.classes[id] else { return };
        if !shapes.contains(shape) {
            shapes.push(shape.clone());
            if shapes.len() > if *is_list { 1 } else { SHAPES } {
                self.forget_shapes(id);
            }
            self.notify(id);
        }
    }

    fn note_keys(&mut self, id: ClassId, added: &[Key]) {
        let keys = &mut self.classes[id].keys;
        for key in added {
            keys.extend((keys.len() < KEYS && !keys.contains(key)).then(|| key.clone()));
        }
    }

    pub fn forget_shapes(&mut self, id: ClassId) {
        if self.classes[id].shapes.take().is_some() {
            self.notify(id);
        }
        if self.classes[id].is_list && !self.classes[id].members.is_empty() {
            self.set_item(id, Type::NEVER);
        }
    }

    /// From now on, any part of it may be any value.
    pub fn open(&mut self, id: ClassId) {
        if !self.classes[id].is_open {
            let unknown = self.add_open(self.classes[id].is_list);
            self.unify(id, unknown);
        }
    }

    pub fn constant(&mut self, value: &Value) -> Type {
        let ty = self.literal(value);
        ty.classes().for_each(|id| self.classes[id].is_boxed = is_large(value));
        ty
    }

    fn literal(&mut self, value: &Value) -> Type {
        let (shape, values): (Shape, Vec<_>) = match (value.as_list(), value.as_record()) {
            (Some(items), _) => (positions(items.len()), items.iter().collect()),
            (_, Some(record)) => (
                record.iter().map(|(key, _)| key.into()).collect(),
                record.iter().map(|(_, value)| value).collect(),
            ),
            _ => return Type::of(value),
        };
        let mut types: Vec<_> = values.into_iter().map(|value| self.literal(value)).collect();
        let id = self.add(value.as_list().is_some());
        if types.len() > POSITIONS && value.as_list().is_some() {
            // One at a time, the items would widen their range.
            types = vec![types.into_iter().fold(Type::NEVER, |all, ty| self.join(all, ty))];
        }
        self.construct(id, &shape, &types);
        if value.as_list().is_some() { Type::list(id) } else { Type::record(id) }
    }

    /// What a new place of the class may hold before the program writes there.
    fn outside(&mut self, id: ClassId) -> Type {
        if self.classes[id].is_open { self.unknown() } else { Type::NEVER }
    }

    fn notify(&mut self, id: ClassId) {
        self.dirty.extend(&self.classes[id].readers);
    }

    /// Joins two types, and leaves their classes to be merged by [`Self::settle`].
    fn queue(&mut self, left: Type, right: Type) -> Type {
        let pairs = [left.list.zip(right.list), left.record.zip(right.record)];
        self.pending.extend(pairs.into_iter().flatten().map(<[_; 2]>::from));
        left.join(right)
    }

    fn grow_later(&mut self, cell: &mut Cell, ty: Type) -> bool {
        let (before, mut after) = (cell.ty, self.queue(cell.ty, ty));
        if after.range != before.range && !before.range.is_empty() {
            cell.growths = cell.growths.saturating_add(1);
            if cell.growths > EXACT_GROWTHS {
                after.range = after.range.widened(before.range);
            }
        }
        cell.ty = after;
        after != before
    }

    /// A merge can ask for more of them, which would otherwise recurse as deep as the types go.
    fn settle(&mut self) {
        if mem::replace(&mut self.is_merging, true) {
            return;
        }
        while let Some([kept, absorbed]) = self.pending.pop() {
            if self.classes.find(kept) != self.classes.find(absorbed) {
                self.merge(kept, absorbed);
            }
        }
        self.is_merging = false;
    }

    fn merge(&mut self, kept: ClassId, absorbed: ClassId) {
        let other = self.classes.merge(kept, absorbed);
        self.note_keys(kept, &other.keys);
        let class = &mut self.classes[kept];
        class.readers.extend(other.readers);
        class.is_boxed |= other.is_boxed;
        if other.is_open && !mem::replace(&mut class.is_open, true) {
            let (keys, is_uniform): (Vec<_>, _) =
                (class.members.keys().cloned().collect(), class.item.is_some());
            for key in keys.iter().chain(is_uniform.then(Key::default).as_ref()) {
                let unknown = self.unknown();
                self.set_member(kept, key, unknown);
            }
        }
        other.members.iter().for_each(|(key, cell)| self.set_member(kept, key, cell.ty));
        other.item.into_iter().for_each(|cell| self.set_item(kept, cell.ty));
        match other.shapes {
            Some(shapes) if self.classes[kept].shapes.is_some() => {
                for shape in &shapes {
                    self.add_shape(kept, shape);
                }
            }
            _ => self.forget_shapes(kept),
        }
        self.notify(kept);
    }
}

/// The keys of a tuple. Those of a longer list do not matter.
pub fn positions(length: usize) -> Shape {
    (0..length)
        .map(|position| if position < POSITIONS { position.to_string().into() } else { Key::default() })
        .collect()
}
