//! What all the views of one circuit share: its gates, its names, and the layouts of the states handed out.

use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;

use crate::error::{Cause, Error, Fault};
use crate::layout::{Layout, tag_of};
use crate::legend::Legend;
use crate::names::Names;
use crate::netlist::Netlist;
use crate::read::read;

const TAGS: u32 = 1 << 31;

#[derive(Debug)]
pub(crate) struct Design {
    pub(crate) netlist: Netlist,
    pub(crate) names: Names,
    legends: Mutex<HashMap<u32, Arc<Legend>>>,
}

impl Design {
    pub(crate) fn read(bytes: &[u8]) -> Result<Self, Error> {
        let (mut netlist, symbols) = read(bytes)?;
        Ok(Self { names: Names::new(symbols, &mut netlist), netlist, legends: Mutex::default() })
    }

    /// The one legend with these contents. Its tag is a hash of them, so the same question has the same states
    /// whatever was asked before, unless two hashes collide and the later layout takes the next free tag.
    pub(crate) fn legend(&self, latches: &[usize], inputs: &[usize], mentioned: Vec<String>) -> Arc<Legend> {
        let letters = mentioned.iter().flat_map(|name| name.bytes().map(usize::from));
        let contents = latches.iter().chain([&usize::MAX]).chain(inputs).copied().chain(letters);
        let hash =
            contents.fold(1_u32, |hash, item| (hash.rotate_left(7) ^ item as u32).wrapping_mul(0x9e37_79b1));
        let mut layout = Layout { tag: hash % TAGS, latches: latches.to_vec(), inputs: inputs.to_vec() };
        let mut legends = self.legends.lock().unwrap_or_else(PoisonError::into_inner);
        while let Some(known) = legends.get(&layout.tag) {
            if known.layout == layout && known.mentioned == mentioned {
                return known.clone();
            }
            layout.tag = (layout.tag + 1) % TAGS;
        }
        let legend = Arc::new(Legend::new(layout, mentioned, &self.names, &self.netlist));
        legends.insert(legend.layout.tag, legend.clone());
        legend
    }

    pub(crate) fn legend_of(&self, state: &[u8]) -> Result<Arc<Legend>, Fault> {
        let legends = self.legends.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(tag_of(state).and_then(|tag| legends.get(&tag).cloned()).ok_or(Cause::Foreign)?)
    }
}
