//! Everything is checked against a walk through every state of a small system.

use proptest::prelude::*;

use super::*;
use crate::stats::life::{Distribution, Model};
use crate::stats::{Error, Unwatched};
use crate::testing::{assert_close, seeded};

fn diagram(structure: &Structure, top: Part) -> Diagram {
    Diagram::new(structure, top, &Unwatched).unwrap()
}

fn failing(unreliabilities: &[f64]) -> Vec<Chance> {
    unreliabilities.iter().map(|&chance| Chance::of_failing(chance).unwrap()).collect()
}

fn with_units(count: usize) -> (Structure, Vec<Part>) {
    let mut structure = Structure::default();
    let units = (0..count).map(|_| structure.unit()).collect();
    (structure, units)
}

#[derive(Debug, Clone)]
struct Small {
    structure: Structure,
    top: Part,
    chances: Vec<Chance>,
}

/// Some units that have failed and some that work, as bits.
type Cube = (u32, u32);

impl Small {
    fn works(&self, part: Part, failed: u32) -> bool {
        match self.structure.node(part) {
            Node::Unit(unit) => failed >> unit & 1 == 0,
            Node::Gate(gate, members) => {
                let working = members.iter().filter(|&&member| self.works(member, failed)).count();
                match gate {
                    Gate::AtLeast(least) => working >= *least,
                    Gate::Not => working == 0,
                    Gate::Even => (members.len() - working) % 2 == 0,
                }
            }
        }
    }

    fn states(&self) -> std::ops::Range<u32> {
        0..1 << self.chances.len()
    }

    fn probability(chances: &[Chance], (failed, working): Cube) -> f64 {
        let factor = |(unit, chance): (usize, &Chance)| {
            (if failed >> unit & 1 == 1 { chance.fails } else { 1.0 })
                * (if working >> unit & 1 == 1 { chance.works } else { 1.0 })
        };
        if failed & working != 0 { 0.0 } else { chances.iter().enumerate().map(factor).product() }
    }

    fn unreliability(&self, chances: &[Chance]) -> f64 {
        self.states()
            .filter(|&state| !self.works(self.top, state))
            .map(|state| Self::probability(chances, (state, !state)))
            .sum()
    }

    fn prime_implicants(&self, works: bool) -> Vec<Cube> {
        let table: Vec<bool> = self.states().map(|state| self.works(self.top, state) == works).collect();
        let implies = |(failed, working): Cube| {
            self.states().all(|state| state & failed != failed || state & working != 0 || table[state as usize])
        };
        let is_prime = |&(failed, working): &Cube| {
            let mut bits = (0..self.chances.len()).map(|unit| 1 << unit).filter(|bit| (failed | working) & bit != 0);
            failed & working == 0
                && implies((failed, working))
                && bits.all(|bit| !implies((failed & !bit, working & !bit)))
        };
        self.states().flat_map(|failed| self.states().map(move |working| (failed, working))).filter(is_prime).collect()
    }
}

/// Gates over earlier parts, favouring the latest so that the top is seldom trivial.
fn small_system(may_negate: bool) -> impl Strategy<Value = Small> {
    let gate = (0..if may_negate { 9u8 } else { 6 }, prop::collection::vec(any::<(prop::sample::Index, bool)>(), 2..5));
    let chance = prop_oneof![8 => 0.01..0.99f64, 1 => Just(1e-7), 1 => prop::sample::select(vec![0.0, 1.0])];
    (prop::collection::vec(chance, 1..8), prop::collection::vec(gate, 1..8)).prop_map(|(chances, gates)| {
        let (mut structure, mut parts) = with_units(chances.len());
        for (kind, picks) in gates {
            let pick = |&(index, is_recent): &(prop::sample::Index, bool)| match is_recent {
                true => parts[parts.len() - 1 - index.index(parts.len().min(3))],
                false => parts[index.index(chances.len())],
            };
            let members: Vec<Part> = picks.iter().map(pick).collect();
            parts.push(match kind {
                0 | 1 => structure.series(members),
                2 | 3 => structure.parallel(members),
                4 => structure.at_least(2, members),
                5 => structure.at_least(picks[0].0.index(members.len() + 2), members),
                6 | 7 => structure.not(members[0]),
                _ => structure.gate(Gate::Even, members),
            });
        }
        Small { structure, top: parts[parts.len() - 1], chances: failing(&chances) }
    })
}

fn any_system() -> impl Strategy<Value = Small> {
    prop_oneof![small_system(false), small_system(true)]
}

fn cube_of(set: &Set) -> Cube {
    let bits = |state: State| set.members.iter().filter(|member| member.1 == state).map(|member| 1 << member.0).sum();
    (bits(State::Failed), bits(State::Working))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn probability_and_importance_match_enumeration(small in any_system()) {
        let diagram = diagram(&small.structure, small.top);
        assert_close(diagram.chance(&small.chances).fails, small.unreliability(&small.chances), 1e-12);
        for (unit, importance) in diagram.importances(&small.chances).iter().enumerate() {
            let [working, failed] = [Chance::WORKING, Chance::FAILED].map(|certain| {
                let mut chances = small.chances.clone();
                chances[unit] = certain;
                small.unreliability(&chances)
            });
            assert_close(importance.if_working.fails, working, 1e-12);
            assert_close(importance.if_failed.fails, failed, 1e-12);
            prop_assert!((importance.birnbaum - (failed - working)).abs() < 1e-13);
        }
        let alone = (0..small.chances.len()).filter(|unit| small.works(small.top, 0) && !small.works(small.top, 1 << unit));
        prop_assert_eq!(diagram.single_points_of_failure(), alone.collect::<Vec<_>>());
    }

    #[test]
    fn cuts_paths_and_bounds_match_enumeration(small in any_system(), works: bool) {
        let (diagram, expected) = (diagram(&small.structure, small.top), small.prime_implicants(works));
        let sets = Sets::new(&diagram, if works { State::Working } else { State::Failed }, &Unwatched).unwrap();
        prop_assert_eq!(sets.count().unwrap(), expected.len().into());
        let listed = sets.most_probable(&small.chances, usize::MAX, f64::NEG_INFINITY).unwrap();
        prop_assert!(listed.is_sorted_by(|a, b| a.ln_probability >= b.ln_probability - 1e-9));
        let mut cubes: Vec<Cube> = listed.iter().map(cube_of).collect();
        cubes.sort_unstable();
        prop_assert_eq!(&cubes, &expected);
        let is_coherent = expected.iter().all(|cube| if works { cube.0 } else { cube.1 } == 0);
        prop_assert_eq!(sets.has_unit(if works { State::Failed } else { State::Working }), !is_coherent);
        prop_assert!(is_coherent || !diagram.is_plainly_coherent());

        let chance = |cube: Cube| Small::probability(&small.chances, cube);
        let sum: f64 = expected.iter().copied().map(chance).sum();
        let pairs: f64 = expected.iter().enumerate().flat_map(|(at, a)| expected[..at].iter().map(|b| chance((a.0 | b.0, a.1 | b.1)))).sum();
        assert_close(sets.probability_sum(&small.chances), sum, 1e-12);
        prop_assert!((sets.second_order_bound(&small.chances).unwrap() - (sum - pairs).max(0.0)).abs() <= 1e-12 * sum);
        let none: f64 = expected.iter().map(|&cube| 1.0 - chance(cube)).product();
        prop_assert!((sets.none_if_independent(&small.chances).unwrap().works - none).abs() < 1e-12);
    }

    #[test]
    fn a_system_rebuilt_from_its_paths_or_its_cuts_is_the_same(small in small_system(false), works: bool) {
        let (mut structure, units) = with_units(small.chances.len());
        let mut set = |cube: Cube| {
            let members: Vec<Part> = (0..units.len()).filter(|unit| (cube.0 | cube.1) >> unit & 1 == 1).map(|unit| units[unit]).collect();
            if works { structure.series(members) } else { structure.parallel(members) }
        };
        let sets: Vec<Part> = small.prime_implicants(works).into_iter().map(&mut set).collect();
        let top = if works { structure.parallel(sets) } else { structure.series(sets) };
        assert_close(diagram(&structure, top).chance(&small.chances).fails, small.unreliability(&small.chances), 1e-12);
    }

    #[test]
    fn simulation_is_within_its_error(small in any_system(), seed: u64) {
        const TRIALS: u64 = 20_001;
        let failures = count_failed_missions(&small.structure, small.top, &small.chances, TRIALS, seed, &Unwatched).unwrap() as f64;
        let (chance, trials) = (small.unreliability(&small.chances), TRIALS as f64);
        prop_assert!((failures - chance * trials).abs() <= 1.0 + 4.5 * (trials * chance * (1.0 - chance).max(0.0)).sqrt());
        let first_states = small.structure.failures_in(small.top, |unit| (0..64).map(|state: u64| (state >> unit & 1) << state).sum());
        prop_assert!((0..64).all(|state| small.works(small.top, state) == (first_states >> state & 1 == 0)));
    }
}

#[test]
fn a_tiny_unreliability_keeps_its_digits() {
    let (mut structure, units) = with_units(5);
    let top = structure.parallel(units);
    assert_close(diagram(&structure, top).chance(&failing(&[1e-6; 5])).fails, 1e-30, 1e-14);
    assert_eq!(diagram(&structure, top).possibilities(&failing(&[1e-99; 5])), [true, true]);
}

#[test]
fn a_hazard_keeps_its_digits_on_both_sides() {
    for hazard in [1e-300, 1e-9, 0.0999, 0.1, 0.7, 600.0f64] {
        assert_close(Chance::of_hazard(hazard).fails, -(-hazard).exp_m1(), 1e-15);
        assert_close(Chance::of_hazard(hazard).works, (-hazard).exp(), 1e-15);
    }
}

#[test]
fn counts_can_pass_any_machine_word() {
    let (mut structure, units) = with_units(300);
    let modules: Vec<Part> = units.chunks(10).map(|module| structure.series(module)).collect();
    let top = structure.parallel(modules);
    let cuts = Sets::new(&diagram(&structure, top), State::Failed, &Unwatched).unwrap();
    assert_eq!(cuts.count().unwrap().to_string(), format!("1{}", "0".repeat(30)));
}

#[test]
fn mean_life_has_closed_forms() {
    let (mut structure, units) = with_units(3);
    let (vote, chain) = (structure.at_least(2, units.clone()), structure.series(units.clone()));
    let mean = |top, model, parameters: &[f64]| {
        diagram(&structure, top).mean_life(&[Distribution::new(model, parameters).unwrap(); 3]).unwrap()
    };
    assert_close(mean(vote, Model::Exponential, &[6e-9]), 5e-9, 1e-10);
    assert_close(mean(chain, Model::Weibull, &[9e9, 0.5]), 2e9, 1e-10);
    assert_close(mean(vote, Model::Normal, &[1e4, 1.0]), 1e4, 1e-10);
    assert_close(mean(units[0], Model::Lognormal, &[0.0, 10.0]), 50f64.exp(), 1e-9);
}

#[test]
fn great_depth_needs_no_great_stack() {
    // Each link shares a unit with the last, so that the whole chain is one module.
    let (mut structure, units) = with_units(30_000);
    let mut top = units[0];
    for pair in units.windows(2) {
        let link = structure.parallel(pair);
        let wrapped = structure.parallel([top, top]);
        top = structure.series([wrapped, link]);
    }
    let diagram = diagram(&structure, top);
    assert_eq!(Sets::new(&diagram, State::Failed, &Unwatched).unwrap().count().unwrap(), 29_999u32.into());
}

#[test]
fn a_diagram_past_its_limit_is_refused() {
    let (mut structure, units) = with_units(600);
    let top = structure.at_least(300, units);
    assert!(matches!(Diagram::within(50_000, &structure, top, &Unwatched), Err(Error::TooLarge(_))));
    assert!(matches!(Diagram::new(&Structure::default(), top, &Unwatched), Err(Error::Invalid(_))));
}
