//! A long likelihood as a few hundred terms, for the thousand evaluations that its limits take.
//!
//! Every term is a smooth function of its standardised time. On a short stretch that function equals
//! its Chebyshev interpolant to about 13 digits, so all the units there can be moved onto the
//! interpolation nodes, with weights that keep every polynomial sum.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::Model;
use super::distribution::Point;
use super::terms::{Terms, Weighted};

const NODES: usize = 8;
/// The length of a stretch, in units of the distribution's spread.
const STRETCH: f64 = 0.25;
/// How much sharper a distribution may be before the interpolant loses digits that matter.
const LEEWAY: f64 = 3.0;

#[derive(Debug, Clone)]
pub(super) struct Condensed {
    pub terms: Terms,
    sharpest: f64,
}

impl Condensed {
    /// The terms condensed for distributions near `point`, if that at least halves them.
    pub fn new(full: &Terms, point: Point) -> Option<Self> {
        if full.len() < 32 * NODES {
            return None;
        }
        let length = STRETCH / sharpness(full.model, point);
        let [failed, suspended, before] =
            [&full.failed, &full.suspended, &full.before].map(|list| condense(list, length));
        let terms = Terms { failed, suspended, before, between: full.between.clone(), ..*full };
        (2 * terms.len() <= full.len()).then(|| Self { terms, sharpest: LEEWAY * sharpness(full.model, point) })
    }

    pub fn holds_at(&self, point: Point) -> bool {
        sharpness(self.terms.model, point) <= self.sharpest
    }
}

/// One over the distance in y across which the terms change their character.
fn sharpness(model: Model, point: Point) -> f64 {
    if model == Model::Gamma { point.b.sqrt().max(1.0) } else { point.b }
}

fn condense(list: &[Weighted], length: f64) -> Vec<Weighted> {
    let mut moments = FxHashMap::<i64, [f64; NODES]>::default();
    for &(y, weight) in list {
        let stretch = (y / length).floor();
        let x = 2.0 * (y / length - stretch) - 1.0;
        let (mut chebyshev, mut next) = (weight, weight * x);
        for moment in moments.entry(stretch as i64).or_default() {
            *moment += chebyshev;
            (chebyshev, next) = (next, 2.0 * x * next - chebyshev);
        }
        if moments.len() * NODES > list.len() {
            return list.to_vec();
        }
    }
    let nodes = |(stretch, moments): (i64, [f64; NODES])| {
        (0..NODES).map(move |node| {
            let angle = PI * (node as f64 + 0.5) / NODES as f64;
            let higher: f64 = (1..NODES).map(|degree| moments[degree] * (degree as f64 * angle).cos()).sum();
            (length * (stretch as f64 + 0.5 + 0.5 * angle.cos()), (moments[0] + 2.0 * higher) / NODES as f64)
        })
    };
    moments.into_iter().flat_map(nodes).collect()
}
