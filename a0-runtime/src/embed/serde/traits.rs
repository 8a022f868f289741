//! `Serialize` and `Deserialize` for values.

use super::fields::{Fields, NUMBER};
use super::keys::key_text;
use super::mistake::Depth;
use crate::limits;
use crate::value::{ListBuilder, Number, Record, Value, View};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor,
};
use serde::ser::{Error as _, Serialize, SerializeMap as _, SerializeSeq as _, Serializer};
use std::any::type_name;
use std::cell::Cell;
use std::fmt;

/// A number as serde sees it.
pub(super) enum Plain {
    Unsigned(u64),
    Signed(i64),
    Float(f64),
}

/// A whole number is an integer as far as a double is exact, so that `1` does not come out as `1.0`.
#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_precision_loss,
    clippy::float_cmp,
    reason = "tests for a whole number"
)]
pub(super) fn plain(number: Number) -> Plain {
    match number {
        Number::Float(float) if float as i64 as f64 == float && (float as i64).unsigned_abs() <= 1 << 53 => {
            u64::try_from(float as i64).map_or(Plain::Signed(float as i64), Plain::Unsigned)
        }
        Number::Float(float) => Plain::Float(float),
        Number::Negative(integer) => Plain::Signed(integer),
        Number::Positive(integer) => Plain::Unsigned(integer),
    }
}

/// Whole numbers are integers. Nesting above 1,000 levels is an error.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(self, Depth::default()).serialize(serializer)
    }
}

struct Nested<'a>(&'a Value, Depth);

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.view() {
            View::Null => serializer.serialize_unit(),
            View::Boolean(boolean) => serializer.serialize_bool(boolean),
            View::Number(number) => match plain(number) {
                Plain::Unsigned(integer) => serializer.serialize_u64(integer),
                Plain::Signed(integer) => serializer.serialize_i64(integer),
                Plain::Float(float) => serializer.serialize_f64(float),
            },
            View::String(text) => serializer.serialize_str(text),
            View::List(items) => self.list(items, serializer),
            View::Record(record) => self.record(record, serializer),
        }
    }
}

// Both open the level before they check its depth, so that `to_value` reports the limit itself.
impl Nested<'_> {
    fn list<S: Serializer>(&self, items: &[Value], serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(items.len()))?;
        let depth = self.1.inside().map_err(S::Error::custom)?;
        for item in items {
            list.serialize_element(&Nested(item, depth))?;
        }
        list.end()
    }

    fn record<S: Serializer>(&self, record: Record<'_>, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(record.len()))?;
        let depth = self.1.inside().map_err(S::Error::custom)?;
        for (key, value) in record.iter() {
            map.serialize_entry(key, &Nested(value, depth))?;
        }
        map.end()
    }
}

/// Integers of up to 64 bits stay exact, and larger ones are rounded, as in JSON text. Nesting above
/// 1,000 levels is an error.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder(Depth::default(), &Cell::new(false)))
    }
}

/// The cell is set when a string is borrowed from the input.
#[derive(Clone, Copy)]
struct Builder<'a>(Depth, &'a Cell<bool>);

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visits {
    ($($method:ident($value:ident: $type:ty) => $conversion:expr;)*) => {$(
        fn $method<E: de::Error>(self, $value: $type) -> Result<Value, E> {
            let converted: crate::error::Result<Value> = $conversion;
            converted.map_err(|error| E::custom(error.message()))
        }
    )*};
}

#[expect(clippy::cast_precision_loss, reason = "the rounding is meant")]
impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    visits! {
        visit_bool(value: bool) => Ok(value.into());
        visit_i64(value: i64) => Ok(value.into());
        visit_u64(value: u64) => Ok(value.into());
        visit_f32(value: f32) => Ok(value.into());
        visit_f64(value: f64) => Ok(value.into());
        visit_str(text: &str) => limits::check_bytes(text.len()).map(|()| text.into()).map_err(Into::into);
        visit_bytes(bytes: &[u8]) => limits::check_items(bytes.len()).map(|()| bytes.into()).map_err(Into::into);
        visit_u128(value: u128) => Ok(u64::try_from(value).map_or(Value::float(value as f64), Value::from));
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Value, E> {
        match u128::try_from(value) {
            Ok(value) => self.visit_u128(value),
            Err(_) => Ok(i64::try_from(value).map_or(Value::float(value as f64), Value::from)),
        }
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Value, E> {
        self.1.set(true);
        self.visit_str(text)
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::NULL)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::NULL)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let inner = Self(self.0.inside().map_err(A::Error::custom)?, self.1);
        let mut items = ListBuilder::with_capacity(access.size_hint().unwrap_or(0).min(4096));
        while let Some(item) = access.next_element_seed(inner)? {
            limits::check_items(items.len() + 1)
                .map_err(|error| A::Error::custom(crate::Error::from(error).message()))?;
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let inner = Self(self.0.inside().map_err(A::Error::custom)?, self.1);
        let mut fields = Fields::new("", access.size_hint());
        self.1.set(false);
        while let Some(key) = access.next_key_seed(inner)? {
            let key_is_borrowed = self.1.replace(false);
            let value = access.next_value_seed(inner)?;
            // A number in disguise has a static key and digits of its own, also once serde has buffered it.
            // A record that is spelt like one has both from its input, unless the digits are escaped.
            if key_is_borrowed && !self.1.get() && key.as_str() == Some(NUMBER) && !is_json_text::<A>() {
                fields.name = NUMBER;
            }
            self.1.set(false);
            key_text(key).and_then(|key| fields.insert(&key, value)).map_err(A::Error::custom)?;
        }
        Ok(fields.finish())
    }
}

/// Whether `A` is how `serde_json` reads an object from text.
fn is_json_text<A>() -> bool {
    type_name::<A>().starts_with("serde_json::de::")
}
