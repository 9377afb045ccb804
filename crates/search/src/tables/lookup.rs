use std::collections::BTreeSet;
use std::sync::Arc;

use champion_field::Field;

use super::{Claim, Entry, Import, Impossible, Parameters, Status, bundled, griesmer_bound};

/// The bundled table and claims, with whatever the user has imported. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    imported: Arc<Import>,
    /// Imported cells that say more than the bundled ones. A partial import says nothing of their
    /// neighbours, so they count as claims there.
    advances: Arc<[(Parameters, Arc<str>)]>,
}

impl Tables {
    /// The table of [`BUNDLED_DATE`](super::BUNDLED_DATE). A field's cells are read on first use.
    pub fn bundled() -> Self {
        Self::default()
    }

    /// Adds imported cells and claims. An import never lowers the distance that a record must beat.
    pub fn with_import(self, import: Import) -> Self {
        let mut imported = Arc::unwrap_or_clone(self.imported);
        imported.merge(import);
        let advances = imported.cells.iter().filter_map(|(key @ &(q, n, k), cell)| {
            let q = Field::new(q).ok()?;
            let before = bundled::cells(q).and_then(|table| table.cells.get(key)).map(|cell| cell.lower);
            (Some(cell.lower) > before).then(|| (Parameters { q, n, k, d: cell.lower }, cell.source.clone()))
        });
        Self { advances: advances.collect(), imported: imported.into() }
    }

    /// What is known about [n, k] codes. Unless 1 ≤ k ≤ n, the entry is unlisted with upper bound 0.
    pub fn lookup(&self, q: Field, n: usize, k: usize) -> Entry {
        let key = (q.order(), n, k);
        let cells = [bundled::cells(q), Some(&self.imported)].into_iter().flatten();
        let listed = cells.filter_map(|table| table.cells.get(&key).cloned()).reduce(super::import::combine);
        let floor = listed.as_ref().map_or(1, |cell| cell.lower);

        let edge = listed.as_ref().and_then(|_| longest_bundled(q, n, k));
        let claims =
            bundled::claims().claims.iter().chain(&self.imported.claims).chain(&*self.advances).chain(&edge);
        let implied = claims.filter(|(from, _)| from.q == q).filter_map(|(from, source)| {
            Some((from.implied_distance(n, k).filter(|&d| d > floor)?, from, source))
        });
        // Of equal claims, the nearest is the one to name.
        let best = implied
            .max_by_key(|&(d, from, _)| (d, usize::MAX - from.n.abs_diff(n).saturating_add(from.k - k)));
        let claim = best.map(|(d, &from, source)| Claim { d, from, source: source.clone() });

        let upper = griesmer_bound(q, n, k).min(listed.as_ref().map_or(n, |cell| cell.upper));
        Entry { q, n, k, listed, claim, upper }
    }

    /// How a proved code stands.
    pub fn status(&self, code: Parameters) -> Result<Status, Impossible> {
        self.lookup(code.q, code.n, code.k).status(code.d)
    }

    /// Every listed cell of a field, by n and then k.
    pub fn entries(&self, q: Field) -> impl Iterator<Item = Entry> {
        let tables = [bundled::cells(q), Some(&self.imported)].into_iter().flatten();
        let keys = tables.flat_map(|table| table.cells.keys()).filter(|key| key.0 == q.order());
        keys.collect::<BTreeSet<_>>().into_iter().map(move |&(_, n, k)| self.lookup(q, n, k))
    }

    /// The listed cells in which these codes beat the table, directly or by puncturing, shortening and
    /// subcodes, each once with its best distance. They are ordered by q, n and k.
    pub fn improved_cells(&self, codes: &[Parameters]) -> Result<Vec<Parameters>, Impossible> {
        let mut fields: Vec<Field> = codes.iter().map(|code| code.q).collect();
        fields.sort_by_key(|field| field.order());
        fields.dedup();
        let mut improved = Vec::new();
        for entry in fields.into_iter().flat_map(|q| self.entries(q)) {
            let Entry { q, n, k, .. } = entry;
            let implied =
                codes.iter().filter(|code| code.q == q).filter_map(|code| code.implied_distance(n, k));
            if let Some(d) = implied.max()
                && entry.status(d)? == Status::Beats
            {
                improved.push(Parameters { q, n, k, d });
            }
        }
        Ok(improved)
    }
}

/// For a length past the bundled table, its longest code of dimension k, which an import may fall short of.
fn longest_bundled(q: Field, n: usize, k: usize) -> Option<(Parameters, Arc<str>)> {
    let cells = &bundled::cells(q)?.cells;
    let longest = cells.keys().next_back().map(|key| key.1).filter(|&longest| longest < n)?;
    let cell = cells.get(&(q.order(), longest, k))?;
    Some((Parameters { q, n: longest, k, d: cell.lower }, cell.source.clone()))
}
