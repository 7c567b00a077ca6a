//! The maps that race the optimal one.

use brenier::jobs::warp::{Direction, Onto, Rival};
use brenier::{Lattice, Point};

use crate::common::{silhouette, solve};

#[test]
fn every_rival_fills_the_disc_keeps_areas_and_costs_more() {
    for [width, height] in [[10, 10], [15, 10]] {
        let source = silhouette(width, height, |_, _| true);
        let (optimal, half_sides) = (solve(&source, Onto::Disc, "{}"), source.half_sides::<2>());
        let factor = std::f64::consts::PI / (4.0 * half_sides.product());
        for rival in
            [Rival::Concentric, Rival::Knothe, Rival::Turned { degrees: 3.0 }, Rival::Turned { degrees: -40.0 }]
        {
            let map = optimal.rival(rival).unwrap();
            assert!(map.cost() > 1.01 * optimal.report().quality.cost, "{rival:?}");
            // No point of this lattice lies on a diagonal, where the concentric map has a kink.
            for point in Lattice::centres(&half_sides, [14, 11]).points() {
                let [right, up] = [Point::<2>::x(), Point::<2>::y()]
                    .map(|axis| (map.image(&(point + axis * 2e-3)) - map.image(&(point - axis * 2e-3))) / 4e-3);
                assert!((right.perp(&up) / factor - 1.0).abs() < 0.02, "{rival:?} at {point:?}");
            }
            for along in [-1.0, -0.6, 0.0, 0.3, 1.0] {
                for edge in [[along, 1.0], [-1.0, along]] {
                    assert!(
                        (map.image(&half_sides.component_mul(&Point::<2>::from(edge))).norm() - 1.0).abs() < 3e-3,
                        "{rival:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_rivals_table_holds_its_images_and_its_inverse_undoes_them() {
    let optimal = solve(&silhouette(60, 40, |_, _| true), Onto::Disc, "{}");
    for rival in [Rival::Concentric, Rival::Knothe, Rival::Turned { degrees: 130.0 }] {
        let map = optimal.rival(rival).unwrap();
        for (direction, least_rows) in [(Direction::Forward, 2400), (Direction::Inverse, 2800)] {
            let mut text = Vec::new();
            map.table(direction).write_csv(&mut text).unwrap();
            let rows: Vec<Vec<f64>> = (String::from_utf8(text).unwrap().lines().skip(1))
                .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
                .collect();
            assert!(rows.len() >= least_rows);
            for row in rows {
                let [given, found] = [&row[..2], &row[2..]].map(Point::<2>::from_column_slice);
                let (point, image) = if direction == Direction::Forward { (given, found) } else { (found, given) };
                // The solver's map falls a little short of the rim, so its inverse cannot reach it.
                let slack = if image.norm() > 0.997 { 3e-3 } else { 1e-7 };
                assert!((map.image(&point) - image).norm() < slack, "{rival:?}, {direction:?}: {row:?}");
            }
        }
    }
}
