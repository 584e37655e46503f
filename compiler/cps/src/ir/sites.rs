//! Where each operation came from, through any inlining: what errors and backtraces report.

use cranelift_entity::{PrimaryMap, entity_impl};
use leveret_forms::Name;
use leveret_source::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site(u32);
entity_impl!(Site, "site");

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct SiteData {
    /// The nearest enclosing procedure that has a name.
    pub procedure: Option<Name>,
    /// The built-in procedure that answers for an error here: in built-in code the enclosing one,
    /// except at a call of an unknown procedure; in the user's code the one being called.
    pub blame: Option<Name>,
    /// `None` in built-in code.
    pub span: Option<Span>,
    pub inlined_at: Option<Site>,
}

pub struct Sites {
    table: PrimaryMap<Site, SiteData>,
    indices: FxHashMap<SiteData, Site>,
}

impl Default for Sites {
    /// The default site says nothing.
    fn default() -> Sites {
        let mut sites = Sites { table: PrimaryMap::new(), indices: FxHashMap::default() };
        sites.intern(SiteData::default());
        sites
    }
}

impl Sites {
    pub fn intern(&mut self, data: SiteData) -> Site {
        *self.indices.entry(data).or_insert_with_key(|data| self.table.push(data.clone()))
    }

    /// What `site` becomes when its function is inlined at `call`.
    pub fn inline(&mut self, site: Site, call: Site) -> Site {
        if call == Site::default() {
            return site;
        }
        let outer = self[site].inlined_at.map_or(call, |outer| self.inline(outer, call));
        let inner = &self[site];
        if inner.span.is_none() && inner.blame.is_some() && self[outer].blame.is_some() {
            // It shows in no backtrace, and the blame goes to the caller anyway.
            return outer;
        }
        self.intern(SiteData { inlined_at: Some(outer), ..inner.clone() })
    }
}

impl std::ops::Index<Site> for Sites {
    type Output = SiteData;
    fn index(&self, site: Site) -> &SiteData {
        &self.table[site]
    }
}
