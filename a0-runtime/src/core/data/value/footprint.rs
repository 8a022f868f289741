//! How much memory a value holds, for a budget that did not see it being made.
#![allow(unsafe_code)]

use super::Value;
use super::header::Header;
use super::layout::holds_bytes;
use std::sync::atomic::Ordering;

impl Value {
    /// The bytes that dropping this value would free, leaving out what it shares, also with itself.
    pub(crate) fn footprint(&self) -> usize {
        let (mut bytes, mut open) = (0, vec![std::slice::from_ref(self).iter()]);
        while let Some(siblings) = open.last_mut() {
            let Some(value) = siblings.find(|value| value.is_counted()) else {
                open.pop();
                continue;
            };
            // SAFETY: the value is counted.
            let header = unsafe { value.header() };
            if header.count.load(Ordering::Relaxed) > 1 {
                continue;
            }
            let element = if holds_bytes(value.tag()) { 1 } else { size_of::<Self>() };
            bytes += size_of::<Header>() + header.capacity as usize * element;
            open.extend(value.sparse_parts().map(|(gapped, _)| std::slice::from_ref(gapped).iter()));
            if let Some(record) = value.as_dense_record() {
                let keys = record.keys();
                // The handle that was just made is one of the holders.
                bytes += keys.footprint() / keys.holders().saturating_sub(1).max(1);
                open.push(record.value_slice().iter());
            }
            open.extend(value.as_list().map(<[Self]>::iter));
        }
        bytes
    }
}
