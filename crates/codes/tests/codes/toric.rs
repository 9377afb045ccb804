use std::collections::HashSet;

use champion_codes::Family;
use champion_codes::toric::{AffineMap, PointSet, Polygon, PolygonFamily, ToricFamily};
use champion_field::Field;
use ndarray::array;
use proptest::prelude::*;

use crate::support::{check_family, config, gf, parameters, rng};

fn group(field: Field) -> Vec<AffineMap> {
    let side = field.order() as i64 - 1;
    let map = |index: i64| {
        let [a, b, c, d, s, t] = [0, 1, 2, 3, 4, 5].map(|place| index / side.pow(place));
        AffineMap::new(field, [[a, b], [c, d]], (s, t)).ok()
    };
    (0..side.pow(6)).filter_map(map).collect()
}

#[test]
fn the_papers_examples_have_the_printed_matrices() {
    let code = PointSet::new(gf(3), [(0, 0), (0, 1), (1, 0)]).code();
    assert_eq!(code.generator(), array![[1, 0, 0, 2], [0, 1, 0, 1], [0, 0, 1, 1]]);
    assert_eq!(code.dual().unwrap().generator(), array![[1, 2, 2, 1]]);
    assert_eq!(parameters(&code), [4, 3, 2]);

    let code = PointSet::new(gf(5), [(0, 1), (1, 1), (1, 2), (2, 0), (2, 3), (3, 1)]).code();
    let printed = array![
        [1, 0, 0, 0, 0, 1, 3, 0, 0, 2, 0, 4, 4, 2, 2, 1],
        [0, 1, 0, 0, 0, 0, 1, 3, 0, 2, 1, 3, 2, 1, 1, 0],
        [0, 0, 1, 0, 0, 4, 3, 2, 0, 4, 0, 2, 0, 2, 1, 1],
        [0, 0, 0, 1, 0, 1, 1, 2, 0, 1, 1, 4, 1, 0, 2, 1],
        [0, 0, 0, 0, 1, 2, 4, 3, 0, 0, 0, 0, 4, 3, 1, 2],
        [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 3, 1, 2, 4, 3],
    ];
    assert_eq!(code.generator(), printed);
    assert_eq!(parameters(&code), [16, 6, 8]);
}

#[test]
fn the_affine_groups_have_the_known_orders() {
    assert_eq!([2, 3, 7, 8].map(|q| group(gf(q)).len()), [1, 24, 10_368, 98_784]);
}

#[test]
fn every_orbit_over_a_small_field_has_one_representative_inside_it() {
    for field in [2, 3, 4, 5].map(gf) {
        let (side, group) = (field.order() as i64 - 1, group(field));
        let mut seen = HashSet::new();
        for mask in 0..1 << (side * side) {
            let held = (0..side * side).filter(|at| mask >> at & 1 == 1);
            let set = PointSet::new(field, held.map(|at| (at / side, at % side)));
            if !seen.contains(&set) {
                let orbit: HashSet<_> = group.iter().map(|map| set.image(map).unwrap()).collect();
                let canonical = set.canonical();
                assert!(orbit.contains(&canonical), "{set}");
                assert!(orbit.iter().all(|image| image.canonical() == canonical), "{set}");
                seen.extend(orbit);
            }
        }
    }
}

#[test]
fn the_canonical_form_is_an_affine_image() {
    for field in [7, 8, 9, 13].map(gf) {
        let (group, rng) = (group(field), &mut rng(field.order() as u64));
        for round in 0..24 {
            let family = ToricFamily::new(field, 2 + round % 12).unwrap().invariant_share(0.5);
            // Scaling puts the differences in a proper subgroup.
            let (scale_a, scale_b) = [(1, 1), (1, 2), (2, 3), (2, 4), (3, 3)][round % 5];
            let member = family.sample(rng);
            let scaled =
                member.points().points().iter().map(|&(a, b)| (scale_a * a as i64, scale_b * b as i64));
            let set = PointSet::new(field, scaled);
            let canonical = set.canonical();
            assert_eq!(canonical.len(), set.len());
            let fits =
                |map: &AffineMap| set.points().iter().all(|&point| canonical.contains(map.apply(point)));
            assert!(group.iter().any(fits), "{set} over {field}");
        }
    }
}

#[test]
fn highly_symmetric_sets_over_large_fields_are_no_harder() {
    let grid =
        |step: i64| (0..255 / step).flat_map(move |a| (0..255 / step).map(move |b| (a * step, b * step)));
    let line = (0..255).map(|a| (a, 7)).collect();
    for points in [vec![(3, 4)], vec![(0, 0), (85, 0)], grid(15).collect(), line] {
        let set = PointSet::new(gf(256), points);
        assert_eq!(set.image(&AffineMap::random(gf(256), &mut rng(1))).unwrap().canonical(), set.canonical());
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn affine_images_share_a_canonical_form(
        q in prop::sample::select(vec![7, 8, 9, 11, 13, 16, 17, 25, 37, 211, 241, 256]),
        points in prop::collection::vec((0..256i64, 0..256i64), 0..30),
        scales in (1..7i64, 1..7i64),
        seed: u64,
    ) {
        let set = PointSet::new(gf(q), points.iter().map(|(a, b)| (a * scales.0, b * scales.1)));
        let canonical = set.canonical();
        prop_assert_eq!(canonical.len(), set.len());
        prop_assert_eq!(&set.image(&AffineMap::random(gf(q), &mut rng(seed))).unwrap().canonical(), &canonical);
        prop_assert_eq!(canonical.canonical(), canonical);
    }

    #[test]
    fn maps_and_duals_of_sets_agree_with_those_of_codes(
        q in prop::sample::select(vec![2, 3, 4, 5, 7, 8, 9]),
        points in prop::collection::vec((-9..9i64, -9..9i64), 0..20),
        seed: u64,
    ) {
        let (field, rng) = (gf(q), &mut rng(seed));
        let set = PointSet::new(field, points);
        prop_assert_eq!(set.dual().code(), set.code().dual().unwrap());
        let (map, next) = (AffineMap::random(field, rng), AffineMap::random(field, rng));
        prop_assert_eq!(set.image(&map.then(&next).unwrap()).unwrap(), set.image(&map).unwrap().image(&next).unwrap());
        let (image, monomial) = (set.image(&map).unwrap().code(), map.on_coordinates());
        prop_assert!(set.code().basis().all(|row| image.contains(&monomial.apply(field, row))));
    }
}

#[test]
fn polygons_give_hansens_parameters() {
    let code = |vertices: &[(i32, i32)]| Polygon::new(vertices.to_vec()).unwrap().point_set(gf(7)).code();
    // d = (q − 1)² − a(q − 1) for a triangle of side a, and (q − 1 − a)(q − 1 − b) for a rectangle.
    assert_eq!(parameters(&code(&[(0, 0), (2, 0), (0, 2), (1, 1)])), [36, 6, 24]);
    assert_eq!(parameters(&code(&[(-1, 0), (1, 0), (-1, 1), (1, 1)])), [36, 6, 20]);
    assert_eq!(Polygon::new([(0, 0), (4, 2), (2, 1)]).unwrap().lattice_points(), [(0, 0), (2, 1), (4, 2)]);
    assert!(Polygon::new([(i32::MIN, 0)]).is_err());
}

#[test]
fn the_toric_families_keep_their_promises() {
    for (q, k) in [(2, 1), (3, 2), (3, 4), (4, 5), (5, 1), (7, 19), (8, 13), (8, 48), (9, 30), (16, 7)] {
        let family = ToricFamily::new(gf(q), k).unwrap();
        assert!(check_family(&family).iter().all(|member| member.symmetry().is_none()));
        check_family(&family.clone().invariant_share(0.5));
        for member in check_family(&family.invariant_share(1.0)).iter().filter(|_| q > 2) {
            assert_eq!(&member.points().image(member.symmetry().unwrap()).unwrap(), member.points());
        }
        check_family(&PolygonFamily::new(gf(q), k).unwrap());
    }
    assert!(ToricFamily::new(gf(7), 0).is_err() && ToricFamily::new(gf(7), 37).is_err());
}

#[test]
fn a_mutation_moves_exactly_one_free_point() {
    let (family, rng) = (ToricFamily::new(gf(7), 30).unwrap(), &mut rng(3));
    for _ in 0..50 {
        let parent = family.sample(rng);
        let mut child = parent.clone();
        family.mutate(&mut child, rng);
        assert_eq!(
            child.points().points().iter().filter(|&&point| parent.points().contains(point)).count(),
            29
        );
    }
}

/// Datasets store these keys, so a change to the canonical form or the hash is a change of format.
#[test]
fn class_keys_stay_as_released() {
    let squares = (0..7).flat_map(|a| (0..7).map(move |b| (a * a - b * b, 2 * a * b)));
    let sets =
        [PointSet::new(gf(7), [(1, 0), (2, 3), (5, 1), (0, 4), (4, 4)]), PointSet::new(gf(8), squares)];
    assert_eq!(sets.map(|set| set.class_key()), [7348379727753275885, 2106039834729062857]);
}

#[test]
fn affine_images_of_invariant_sets_share_a_canonical_form() {
    for (q, k) in [(7, 18), (8, 21), (8, 24), (9, 32), (13, 48)] {
        let (family, rng) = (ToricFamily::new(gf(q), k).unwrap().invariant_share(1.0), &mut rng(8));
        for _ in 0..200 {
            let set = family.sample(rng).points().clone();
            assert_eq!(
                set.image(&AffineMap::random(gf(q), rng)).unwrap().canonical(),
                set.canonical(),
                "{set}"
            );
        }
    }
}

#[test]
fn maps_over_another_field_are_refused() {
    let (map, other) = (AffineMap::identity(gf(7)), AffineMap::random(gf(5), &mut rng(1)));
    assert!(map.then(&other).is_err() && PointSet::new(gf(7), [(0, 1)]).image(&other).is_err());
}
