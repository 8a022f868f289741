//! The parts of variables that later code still reads.

use super::places::{Paths, Place, Step};
use crate::ir::{Site, Variable};
use std::collections::HashMap;

/// Past this many different reads of a variable, all of it counts as read.
const READS: usize = 64;

#[derive(Clone)]
struct Read {
    site: Site,
    steps: Vec<Step>,
    /// Parts below `steps` that are replaced, and so not read.
    except: Paths,
}

impl Read {
    fn misses(&self, steps: &[Step]) -> bool {
        // Past computed steps that differ, which may be paths of any length, the steps no longer line up.
        let known = self.steps.iter().zip(steps).take_while(|(own, other)| {
            matches!((own, other), (Step::Key(_), Step::Key(_))) || own == other && **own != Step::Unknown
        });
        let apart = known.into_iter().any(|(own, other)| own.is_apart_from(other));
        let below = !self.steps.contains(&Step::Unknown) && steps.starts_with(&self.steps);
        apart || below && self.except.iter().any(|path| steps[self.steps.len()..].starts_with(path))
    }
}

#[derive(Clone, Default)]
pub struct Live(HashMap<Variable, Vec<Read>>);

impl Live {
    pub fn add(&mut self, place: Place, except: Paths, site: Site) {
        self.insert(place.root, Read { site, steps: place.steps, except });
    }

    fn insert(&mut self, root: Variable, read: Read) {
        let reads = self.0.entry(root).or_default();
        if reads.len() >= READS {
            *reads = vec![Read { steps: Vec::new(), except: Vec::new(), ..read }];
        } else {
            reads.retain(|later| later.steps != read.steps || later.except != read.except);
            reads.push(read);
        }
    }

    pub fn unite(&mut self, other: Self) {
        for (root, reads) in other.0 {
            for read in reads {
                self.insert(root, read);
            }
        }
    }

    pub fn has(&self, variable: Variable) -> bool {
        self.0.contains_key(&variable)
    }

    /// Forgets a variable where it is bound, and says whether it was read.
    pub fn bind(&mut self, variable: Variable) -> bool {
        self.0.remove(&variable).is_some()
    }

    /// Where the place is read next, if it is.
    pub fn next_read(&self, place: &Place) -> Option<Site> {
        self.0.get(&place.root)?.iter().rfind(|read| !read.misses(&place.steps)).map(|read| read.site)
    }
}
