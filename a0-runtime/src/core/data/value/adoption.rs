//! Makes a run pay for a value that it did not see being made, such as what a host's tool got from another thread.
#![allow(unsafe_code)]

use super::header::Header;
use super::layout::{RECORD, holds_bytes};
use super::{Keys, Value, blocks};
use crate::context::memory;
use crate::limits::Result;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::slice;
use std::sync::atomic::Ordering;

impl Value {
    /// Moves each part that nothing else holds onto the current run's account. A shared part stays its owner's.
    pub(crate) fn adopt(&mut self) -> Result<()> {
        let mut open = vec![slice::from_mut(self).iter_mut()];
        while let Some(siblings) = open.last_mut() {
            let Some(value) = siblings.find(|value| value.is_unique(value.form())) else {
                open.pop();
                continue;
            };
            // SAFETY: the value is counted, and is the only owner of its content.
            unsafe {
                value.move_to_current_account()?;
                if value.form() == RECORD {
                    ManuallyDrop::new(Keys::from_raw(value.header().extra.load(Ordering::Relaxed))).adopt();
                }
                if !holds_bytes(value.tag()) {
                    open.push(slice::from_raw_parts_mut(value.content::<Self>(), value.length()).iter_mut());
                }
            }
        }
        Ok(())
    }

    /// # Safety
    /// The value is counted, and is the only owner of its content.
    unsafe fn move_to_current_account(&mut self) -> Result<()> {
        let element = if holds_bytes(self.tag()) { 1 } else { size_of::<Self>() };
        // SAFETY: the block is a header and room for `capacity` elements, and nothing else points into it.
        unsafe {
            if !self.is_own() {
                let size = size_of::<Header>() + self.header().capacity as usize * element;
                memory::reserve(size)?;
                let block = NonNull::new_unchecked(Header::before(self.content::<u8>())).cast();
                self.set_content(blocks::resize(block, size, size).as_ptr().add(size_of::<Header>()));
            }
        }
        Ok(())
    }
}
