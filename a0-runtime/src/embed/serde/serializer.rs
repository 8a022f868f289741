//! From Rust's types to values. What a projection leaves out is not visited.

use super::fields::Fields;
use super::keys::key_text;
use super::mistake::{Depth, Mistake, Outcome};
use crate::json::Projection;
use crate::json::projection::{Kept, of_field};
use crate::limits;
use crate::value::{ListBuilder, Value};
use serde::ser::{self, Error as _, Serialize};

/// Only the kind is read, so a list or a record stays empty.
const KIND: &Projection = &Projection::Fields(&[]);

#[derive(Clone, Copy)]
pub struct Serializer {
    depth: Depth,
    read: &'static Projection,
}

impl Serializer {
    #[inline]
    pub fn new(read: &'static Projection) -> Self {
        Self { depth: Depth::default(), read }
    }

    /// The fields to keep, if this is a record.
    #[inline]
    fn kept(self) -> Option<Kept> {
        if let Projection::Fields(kept) = self.read { Some(kept) } else { None }
    }

    #[inline]
    fn items(self, variant: Option<&'static str>, announced: Option<usize>) -> Outcome<Items> {
        let Self { depth, read } = self.content(variant)?;
        let depth = depth.inside()?;
        let inner = match read {
            Projection::All => Some(Self { depth, read }),
            Projection::Items(read) => Some(Self { depth, read }),
            Projection::Fields(_) => None,
        };
        let list = ListBuilder::with_capacity(inner.and(announced).unwrap_or(0).min(1 << 16));
        Ok(Items { inner, variant, list })
    }

    #[inline]
    fn fields(
        self,
        variant: Option<&'static str>,
        name: &'static str,
        announced: Option<usize>,
    ) -> Outcome<Entries> {
        let content = self.content(variant)?;
        let kept = content.kept().filter(|_| !Fields::is_disguise(name));
        Ok(Entries {
            depth: content.depth.inside()?,
            kept,
            variant,
            fields: Fields::new(name, kept.map(<[_]>::len).or(announced)),
            key: Value::NULL,
        })
    }

    /// The content of a variant lies inside a record of its name.
    #[inline]
    fn content(self, variant: Option<&str>) -> Outcome<Self> {
        let Some(variant) = variant else { return Ok(self) };
        Ok(Self { depth: self.depth.inside()?, read: of_field(self.kept(), variant).unwrap_or(KIND) })
    }
}

fn tagged(variant: Option<&'static str>, content: Value) -> Outcome<Value> {
    let Some(variant) = variant else { return Ok(content) };
    let mut fields = Fields::new("", Some(1));
    fields.insert(&Value::static_text(variant), content)?;
    Ok(fields.finish())
}

fn in_variant(variant: Option<&str>, mistake: Mistake) -> Mistake {
    variant.into_iter().fold(mistake, Mistake::in_field)
}

fn wide<T: Copy + std::fmt::Display + TryInto<i64> + TryInto<u64>>(integer: T) -> Outcome<Value> {
    let exact = integer.try_into().ok().map(|signed: i64| signed.into());
    exact.or_else(|| integer.try_into().ok().map(|unsigned: u64| unsigned.into())).ok_or_else(|| {
        Mistake::custom(format_args!("the integer {integer} does not fit 64 bits; pass it as a string"))
    })
}

macro_rules! scalars {
    ($($method:ident($type:ty)),*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome<Value> {
            Ok(value.into())
        }
    )*};
}

impl ser::Serializer for Serializer {
    type Ok = Value;
    type Error = Mistake;
    type SerializeSeq = Items;
    type SerializeTuple = Items;
    type SerializeTupleStruct = Items;
    type SerializeTupleVariant = Items;
    type SerializeMap = Entries;
    type SerializeStruct = Entries;
    type SerializeStructVariant = Entries;

    scalars! {
        serialize_bool(bool), serialize_char(char), serialize_f32(f32), serialize_f64(f64),
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64)
    }

    fn serialize_i128(self, integer: i128) -> Outcome<Value> {
        wide(integer)
    }

    fn serialize_u128(self, integer: u128) -> Outcome<Value> {
        wide(integer)
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Outcome<Value> {
        limits::check_bytes(text.len())?;
        Ok(text.into())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome<Value> {
        limits::check_items(bytes.len())?;
        Ok(bytes.into())
    }

    #[inline]
    fn serialize_none(self) -> Outcome<Value> {
        Ok(Value::NULL)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome<Value> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome<Value> {
        Ok(Value::NULL)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome<Value> {
        Ok(Value::NULL)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome<Value> {
        Ok(Value::static_text(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Outcome<Value> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome<Value> {
        if of_field(self.kept(), variant).is_none() {
            return Ok(Value::empty_record());
        }
        let content = value.serialize(self.content(Some(variant))?);
        tagged(Some(variant), content.map_err(|mistake| mistake.in_field(variant))?)
    }

    fn serialize_seq(self, length: Option<usize>) -> Outcome<Items> {
        self.items(None, length)
    }

    fn serialize_tuple(self, length: usize) -> Outcome<Items> {
        self.items(None, Some(length))
    }

    fn serialize_tuple_struct(self, _: &'static str, length: usize) -> Outcome<Items> {
        self.items(None, Some(length))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Outcome<Items> {
        self.items(Some(variant), Some(length))
    }

    fn serialize_map(self, length: Option<usize>) -> Outcome<Entries> {
        self.fields(None, "", length)
    }

    fn serialize_struct(self, name: &'static str, length: usize) -> Outcome<Entries> {
        self.fields(None, name, Some(length))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Outcome<Entries> {
        self.fields(Some(variant), variant, Some(length))
    }
}

pub struct Items {
    /// Nothing, if no item is read.
    inner: Option<Serializer>,
    variant: Option<&'static str>,
    list: ListBuilder,
}

impl Items {
    fn push(&mut self, item: Outcome<Value>) -> Outcome<()> {
        let index = self.list.len();
        limits::check_items(index + 1)?;
        self.list.push(item.map_err(|mistake| in_variant(self.variant, mistake.in_item(index)))?);
        Ok(())
    }
}

macro_rules! sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl ser::$trait for Items {
            type Ok = Value;
            type Error = Mistake;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Outcome<()> {
                self.inner.map_or(Ok(()), |inner| self.push(item.serialize(inner)))
            }

            fn end(self) -> Outcome<Value> {
                tagged(self.variant, self.list.into())
            }
        }
    )*};
}

sequences! {
    SerializeSeq::serialize_element, SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field
}

pub struct Entries {
    depth: Depth,
    kept: Option<Kept>,
    variant: Option<&'static str>,
    fields: Fields,
    /// The key whose value comes next. It is `null` after one that no program can name.
    key: Value,
}

impl Entries {
    fn insert(&mut self, value: Outcome<Value>) -> Outcome<()> {
        let key = self.key.as_str().unwrap_or_default();
        let value = value.map_err(|mistake| in_variant(self.variant, mistake.in_field(key)))?;
        self.fields.insert(&self.key, value)
    }
}

impl ser::SerializeMap for Entries {
    type Ok = Value;
    type Error = Mistake;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        let key = key.serialize(Serializer { depth: self.depth, read: &Projection::All }).and_then(key_text);
        self.key = if self.kept.is_some() { key.unwrap_or_default() } else { key? };
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        match self.key.as_str().map(|key| of_field(self.kept, key)) {
            Some(Some(read)) => self.insert(value.serialize(Serializer { depth: self.depth, read })),
            None if self.kept.is_none() => Err(Mistake::custom("a map gave a value before its key")),
            _ => Ok(()),
        }
    }

    fn end(mut self) -> Outcome<Value> {
        Ok(self.fields.finish())
    }
}

macro_rules! structs {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Entries {
            type Ok = Value;
            type Error = Mistake;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Outcome<()> {
                let Some(read) = of_field(self.kept, key) else { return Ok(()) };
                self.key = Value::static_text(key);
                self.insert(value.serialize(Serializer { depth: self.depth, read }))
            }

            fn end(mut self) -> Outcome<Value> {
                tagged(self.variant, self.fields.finish())
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);
