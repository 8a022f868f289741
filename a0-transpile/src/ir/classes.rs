//! Classes of lists and of records. All that can end up in one variable, field or item are in one class, and so
//! have one layout.

use super::{FunctionId, Key, Type};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub usize);

/// The keys of a record in their order. Those of a tuple are its positions.
pub type Shape = Rc<[Key]>;

/// A type that grows as inference finds more values for it.
#[derive(Clone, Copy)]
pub struct Cell {
    pub ty: Type,
    /// How often its range has grown.
    pub growths: u8,
}

impl Default for Cell {
    fn default() -> Self {
        Self { ty: Type::NEVER, growths: 0 }
    }
}

#[derive(Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Class {
    pub is_list: bool,
    /// Each shape that its values have, if they are few and known.
    pub shapes: Option<Vec<Shape>>,
    /// The first keys that the program has given its records, for an editor to offer.
    pub keys: Vec<Key>,
    /// What each key holds where it is present.
    pub members: BTreeMap<Key, Cell>,
    /// What every place holds, in a list or a dictionary. It then has no members.
    pub item: Option<Cell>,
    /// Some of its values come from outside, and may hold anything. Its members are the keys that are read.
    pub is_open: bool,
    /// Its values are `Value`s.
    pub is_boxed: bool,
    /// The program may read any part of it.
    pub is_whole: bool,
    pub is_updated: bool,
    pub is_compared: bool,
    /// The functions whose types depend on it.
    pub readers: BTreeSet<FunctionId>,
}

impl Class {
    /// The types of all that it holds.
    pub fn parts(&self) -> impl Iterator<Item = Type> {
        self.members.values().chain(&self.item).map(|cell| cell.ty)
    }

    pub fn only_shape(&self) -> Option<&Shape> {
        if let [shape] = self.shapes.as_deref()? { Some(shape) } else { None }
    }

    /// Whether some of its values lack the key, and whether some have it.
    pub fn presence(&self, key: &str) -> [bool; 2] {
        let Some(shapes) = &self.shapes else { return [true; 2] };
        [false, true].map(|has| shapes.iter().any(|shape| shape.iter().any(|own| **own == *key) == has))
    }

    /// What reading the key gives, with `null` where it is missing. An open class must have that member.
    pub fn member(&self, key: &str) -> Type {
        let ty = self.item.as_ref().or(self.members.get(key)).map_or(Type::NEVER, |cell| cell.ty);
        if self.presence(key)[0] { ty.or_null() } else { ty }
    }
}

/// A union-find forest. Indexing gives the class that an id has been merged into.
#[derive(Clone, Default)]
pub struct Classes {
    parents: Vec<std::cell::Cell<ClassId>>,
    classes: Vec<Class>,
}

impl Classes {
    pub fn add(&mut self, class: Class) -> ClassId {
        let id = ClassId(self.classes.len());
        self.parents.push(id.into());
        self.classes.push(class);
        id
    }

    pub fn find(&self, mut id: ClassId) -> ClassId {
        while self.parents[id.0].get() != id {
            let grandparent = self.parents[self.parents[id.0].get().0].get();
            self.parents[id.0].set(grandparent);
            id = grandparent;
        }
        id
    }

    /// Makes `absorbed` another name for `kept`, and gives what it was.
    pub fn merge(&mut self, kept: ClassId, absorbed: ClassId) -> Class {
        let absorbed = self.find(absorbed);
        self.parents[absorbed.0].set(self.find(kept));
        std::mem::take(&mut self.classes[absorbed.0])
    }

    /// Every id, merged or not.
    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len()).map(ClassId)
    }

    /// The classes of the values of `ty` and of all that they hold.
    pub fn reachable(&self, ty: Type) -> BTreeSet<ClassId> {
        let (mut reached, mut pending) = (BTreeSet::new(), ty.classes().collect::<Vec<_>>());
        while let Some(id) = pending.pop() {
            if reached.insert(self.find(id)) {
                pending.extend(self[id].parts().flat_map(Type::classes));
            }
        }
        reached
    }
}

impl Index<ClassId> for Classes {
    type Output = Class;

    fn index(&self, id: ClassId) -> &Class {
        &self.classes[self.find(id).0]
    }
}

impl IndexMut<ClassId> for Classes {
    fn index_mut(&mut self, id: ClassId) -> &mut Class {
        let id = self.find(id);
        &mut self.classes[id.0]
    }
}
