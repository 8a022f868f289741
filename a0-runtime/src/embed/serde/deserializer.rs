//! From values to Rust's types.

use super::keys::Key;
use super::mistake::{Depth, Mistake, Outcome};
use super::traits::{Plain, plain};
use crate::value::{Record, Value, View};
use serde::de::{self, DeserializeSeed, Deserializer as _, Error as _, Unexpected, Visitor};

#[derive(Clone, Copy)]
pub struct Deserializer<'a> {
    value: &'a Value,
    depth: Depth,
}

impl<'a> Deserializer<'a> {
    pub fn new(value: &'a Value) -> Self {
        Self { value, depth: Depth::default() }
    }

    fn scalar<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.view() {
            View::Boolean(boolean) => visitor.visit_bool(boolean),
            View::String(text) => visitor.visit_borrowed_str(text),
            View::Number(number) => match plain(number) {
                Plain::Unsigned(integer) => visitor.visit_u64(integer),
                Plain::Signed(integer) => visitor.visit_i64(integer),
                Plain::Float(float) => visitor.visit_f64(float),
            },
            _ => visitor.visit_unit(),
        }
    }

    fn list<V: Visitor<'a>>(self, values: &'a [Value], visitor: V) -> Outcome<V::Value> {
        let mut items = Children { keys: &[], values, next: 0, depth: self.depth.inside()? };
        let converted = visitor.visit_seq(&mut items);
        if converted.is_ok() && items.next < values.len() {
            return Err(too_long(values.len(), items.next));
        }
        converted
    }

    fn fields(self, record: Record<'a>) -> Outcome<Children<'a>> {
        Ok(Children {
            keys: record.table().names(),
            values: record.value_slice(),
            next: 0,
            depth: self.depth.inside()?,
        })
    }
}

#[cold]
fn too_long(length: usize, wanted: usize) -> Mistake {
    Mistake::invalid_length(length, &format!("a list of {wanted} items").as_str())
}

/// A whole double counts as an integer, however large it is.
macro_rules! integers {
    ($($method:ident),*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
            if let Some(integer) = self.value.as_u64() {
                visitor.visit_u64(integer)
            } else if let Some(integer) = self.value.as_i64() {
                visitor.visit_i64(integer)
            } else {
                self.deserialize_any(visitor)
            }
        }
    )*};
}

impl<'a> de::Deserializer<'a> for Deserializer<'a> {
    type Error = Mistake;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        if let Some(record) = self.value.as_record() {
            visitor.visit_map(&mut self.fields(record)?)
        } else if let Some(items) = self.value.as_list() {
            self.list(items, visitor)
        } else {
            self.scalar(visitor)
        }
    }

    integers!(deserialize_i64, deserialize_u64, deserialize_i128, deserialize_u128);

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.as_float() {
            Some(float) => visitor.visit_f64(float),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &'static str, visitor: V) -> Outcome<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        match self.value.view() {
            View::String(text) => Key(text).deserialize_enum(name, variants, visitor),
            View::Record(record) if record.len() == 1 => visitor.visit_enum(self.fields(record)?),
            _ => Err(Mistake::invalid_type(
                Unexpected::Other(self.value.kind().as_str()),
                &format!("a variant of {name}, as a string or a record of one field").as_str(),
            )),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 u8 u16 u32 f32 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map
        struct identifier
    }
}

/// The items of a list, the fields of a record, or the one field that is an enum's variant.
struct Children<'a> {
    /// Empty for a list.
    keys: &'a [Value],
    values: &'a [Value],
    next: usize,
    depth: Depth,
}

impl<'a> Children<'a> {
    /// Converts the next child, and adds its place to the path of a mistake.
    fn convert<T>(&mut self, conversion: impl FnOnce(Deserializer<'a>) -> Outcome<T>) -> Outcome<T> {
        let index = self.next;
        self.next += 1;
        let value = self.values.get(index).unwrap_or(&crate::value::NULL);
        conversion(Deserializer { value, depth: self.depth }).map_err(|mistake| self.place(index, mistake))
    }

    fn place(&self, index: usize, mistake: Mistake) -> Mistake {
        match self.keys.get(index).and_then(Value::as_str) {
            Some(key) => mistake.in_field(key),
            None => mistake.in_item(index),
        }
    }

    fn key(&self) -> Option<Key<'a>> {
        self.keys.get(self.next).and_then(Value::as_str).map(Key)
    }
}

impl<'a> de::SeqAccess<'a> for Children<'a> {
    type Error = Mistake;

    fn next_element_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Outcome<Option<T::Value>> {
        if self.next < self.values.len() {
            self.convert(|item| seed.deserialize(item)).map(Some)
        } else {
            Ok(None)
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.values.len().checked_sub(self.next)
    }
}

impl<'a> de::MapAccess<'a> for Children<'a> {
    type Error = Mistake;

    fn next_key_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Outcome<Option<T::Value>> {
        self.key()
            .map(|key| seed.deserialize(key).map_err(|mistake| self.place(self.next, mistake)))
            .transpose()
    }

    fn next_value_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Outcome<T::Value> {
        self.convert(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        self.values.len().checked_sub(self.next)
    }
}

impl<'a> de::EnumAccess<'a> for Children<'a> {
    type Error = Mistake;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'a>>(self, seed: T) -> Outcome<(T::Value, Self)> {
        Ok((seed.deserialize(self.key().unwrap_or(Key("")))?, self))
    }
}

impl<'a> de::VariantAccess<'a> for Children<'a> {
    type Error = Mistake;

    fn unit_variant(mut self) -> Outcome<()> {
        self.convert(de::Deserialize::deserialize)
    }

    fn newtype_variant_seed<T: DeserializeSeed<'a>>(mut self, seed: T) -> Outcome<T::Value> {
        self.convert(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'a>>(mut self, _: usize, visitor: V) -> Outcome<V::Value> {
        self.convert(|content| content.deserialize_any(visitor))
    }

    fn struct_variant<V: Visitor<'a>>(mut self, _: &'static [&'static str], visitor: V) -> Outcome<V::Value> {
        self.convert(|content| content.deserialize_any(visitor))
    }
}
