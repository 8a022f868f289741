//! The part of a document that a program reads.

/// The fields to keep of a record, each with what to keep of its value.
pub type Kept = &'static [(&'static str, Projection)];

/// What to build of a JSON value. The rest is validated all the same, and a value of another kind
/// than the projection expects is built in full.
#[derive(Clone, Copy, Debug)]
pub enum Projection {
    /// Everything.
    All,
    /// Of a record, only these fields.
    Fields(Kept),
    /// Of a list, this part of each item.
    Items(&'static Projection),
}

/// What to build of the field `key`, if anything. Without a list, every field is kept.
#[inline]
pub(crate) fn of_field(kept: Option<Kept>, key: &str) -> Option<&'static Projection> {
    match kept {
        Some(fields) => fields.iter().find(|(name, _)| *name == key).map(|(_, projection)| projection),
        None => Some(&Projection::All),
    }
}
