//! Making a value from Rust's own types.

use super::{ListBuilder, Number, Value};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// `null`.
impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::NULL
    }
}

macro_rules! conversions {
    ($($($source:ty),+ => |$value:pat_param| $conversion:expr;)*) => {$($(
        impl From<$source> for Value {
            #[inline]
            fn from($value: $source) -> Self {
                $conversion
            }
        }
    )+)*};
}

conversions! {
    () => |()| Self::NULL;
    bool => |value| Self::boolean(value);
    f64 => |value| Self::float(value);
    f32 => |value| Self::float(widened(value));
    i8, i16, i32, u8, u16, u32 => |value| Self::float(value.into());
    i64 => |value| Number::signed(value).value();
    u64 => |value| Number::unsigned(value).value();
    isize => |value| Self::from(value as i64);
    usize => |value| Self::from(value as u64);
    char => |value| Self::text(value.encode_utf8(&mut [0; 4]));
    &str, &String => |value| Self::text(value);
    String, Cow<'_, str> => |value| Self::text(&value);
    &Value => |value| value.clone();
}

/// The double that is written as `single` is, so that `0.1` does not become `0.10000000149011612`.
fn widened(single: f32) -> f64 {
    let written = ryu_js::Buffer::new().format(single).parse::<f64>();
    written.map_or(single.into(), |double| double.copysign(single.into()))
}

/// `null` for `None`.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::NULL, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Clone + Into<Value>> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<K: AsRef<str>, V: Into<Value>> From<BTreeMap<K, V>> for Value {
    fn from(fields: BTreeMap<K, V>) -> Self {
        fields.into_iter().collect()
    }
}

/// A list.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().map(Into::into).collect::<ListBuilder>().into()
    }
}

/// A record. A repeated key keeps its first place and its last value.
impl<K: AsRef<str>, V: Into<Value>> FromIterator<(K, V)> for Value {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(fields: I) -> Self {
        let mut record = Self::empty_record();
        for (key, value) in fields {
            *record.entry(&Self::text(key.as_ref())) = value.into();
        }
        record
    }
}
