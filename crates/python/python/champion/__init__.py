"""Finds good linear codes and proves their minimum distance.

>>> import champion
>>> tetracode = [[1, 0, 1, 1], [0, 1, 1, 2]]
>>> bounds = champion.distance(tetracode, q=3)
>>> bounds
<[4,2,3] code over GF(3): d = 3, proved>
>>> bounds.lower, bounds.upper, bounds.exact, bounds.witness
(3, 3, True, [0, 1, 1, 2])

To make a code: `Code`, `read`, `read_all`, `toric_code`, `additive_code`.
By name: `hamming_code`, `simplex_code`, `golay_code`, `bch_code`, `quadratic_residue_code`, `reed_solomon_code`,
`reed_muller_code`, `goppa_code`. From other codes: the methods of `Code`.
A quantum one: `css_code`, `stabiliser_code`, `subsystem_code`, `circuit_code`.
To prove: `distance`, `distances`, `observable_distances`, `estimate`, `light_words`, `verify`.
To describe: `info`, `weight_distribution`, `weight_enumerators`, `word_counts`, `covering_radius`.
To compare: `automorphisms`, `equivalent`.
To find good codes: `best`, `bounds`, `records`, `search`, `hunt`, `export`.
To learn: `Family`, `dataset`, `read_dataset`, `predict`, `predictions`.
"""

from ._best import Best, best
from ._classical import (
    bch_code,
    golay_code,
    goppa_code,
    hamming_code,
    quadratic_residue_code,
    reed_muller_code,
    reed_solomon_code,
    simplex_code,
)
from ._code import Code, toric_code
from ._datasets import Dataset, dataset, read_dataset
from ._family import Family
from ._finds import Candidate, Find, export, records
from ._info import Enumerators, Info, covering_radius, info, weight_distribution, weight_enumerators, word_counts
from ._kinds import additive_code, circuit_code, css_code, stabiliser_code, subsystem_code
from ._native import VERSION as __version__
from ._predicting import Prediction, predict, predictions
from ._progress import Progress
from ._proving import distance, distances, estimate, light_words, observable_distances, verify
from ._reading import AssumptionWarning, read, read_all
from ._results import Bounds, Distance, Estimate, Fault
from ._searching import Search, hunt, search
from ._symmetry import CliffordMap, Equivalence, Group, MonomialMap, Subgroup, automorphisms, equivalent
from ._tables import TableEntry, bounds

stabilizer_code = stabiliser_code

__all__ = [
    "AssumptionWarning",
    "Best",
    "Bounds",
    "Candidate",
    "CliffordMap",
    "Code",
    "Dataset",
    "Distance",
    "Enumerators",
    "Equivalence",
    "Estimate",
    "Family",
    "Fault",
    "Find",
    "Group",
    "Info",
    "MonomialMap",
    "Prediction",
    "Progress",
    "Search",
    "Subgroup",
    "TableEntry",
    "__version__",
    "additive_code",
    "automorphisms",
    "bch_code",
    "best",
    "bounds",
    "circuit_code",
    "covering_radius",
    "css_code",
    "dataset",
    "distance",
    "distances",
    "equivalent",
    "estimate",
    "export",
    "golay_code",
    "goppa_code",
    "hamming_code",
    "hunt",
    "info",
    "light_words",
    "observable_distances",
    "predict",
    "predictions",
    "quadratic_residue_code",
    "read",
    "read_all",
    "read_dataset",
    "records",
    "reed_muller_code",
    "reed_solomon_code",
    "search",
    "simplex_code",
    "stabiliser_code",
    "stabilizer_code",
    "subsystem_code",
    "toric_code",
    "verify",
    "weight_distribution",
    "weight_enumerators",
    "word_counts",
]
