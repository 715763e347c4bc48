//! Classical test systems, written from their formulas as Minibex text.
//!
//! ```
//! let text = boxwood_benches::families::generate("broyden-banded", 100)?.to_string();
//! assert!(text.contains("x[100] in [-100, 100];"));
//! # Ok::<(), boxwood_benches::families::GenerateError>(())
//! ```
//!
//! Forms and domains are those of the COPRIN benchmark page, which the papers use. Families that
//! neither it nor the papers define are marked as reconstructions, or as kept aside.

mod applied;
mod aside;
mod dense;
mod fixed;
mod long;
mod planar;
mod sparse;
mod system;

pub use system::System;

/// The sizes at which a family is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sizes {
    Fixed,
    AtLeastTwo,
    Odd,
    MultipleOf(usize),
}

/// A named system, or a series of systems that grow with a size.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// The name that [`generate`] takes.
    pub name: &'static str,
    /// One line on what the system is.
    pub summary: &'static str,
    sizes: Sizes,
    build: fn(usize) -> System,
}

/// Why a system could not be generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GenerateError {
    /// No family has this name.
    #[error("there is no family named `{0}`; `cargo xtask generate` lists them")]
    UnknownFamily(String),
    /// The family is not defined at this size.
    #[error("the size of `{family}` must be {rule}")]
    BadSize {
        /// The family's name.
        family: &'static str,
        /// The sizes that it takes.
        rule: String,
    },
}

impl Family {
    /// The sizes that the family takes, in words.
    pub fn size_rule(&self) -> String {
        match self.sizes {
            Sizes::Fixed => "fixed".into(),
            Sizes::AtLeastTwo => "at least 2".into(),
            Sizes::Odd => "odd, at least 3".into(),
            Sizes::MultipleOf(block) => format!("a multiple of {block}"),
        }
    }

    /// The system of this size. A fixed system ignores the size.
    pub fn generate(&self, size: usize) -> Result<System, GenerateError> {
        let defined = match self.sizes {
            Sizes::Fixed => true,
            Sizes::AtLeastTwo => size >= 2,
            Sizes::Odd => size >= 3 && !size.is_multiple_of(2),
            Sizes::MultipleOf(block) => size > 0 && size.is_multiple_of(block),
        };
        if !defined {
            return Err(GenerateError::BadSize { family: self.name, rule: self.size_rule() });
        }
        Ok((self.build)(size).titled(self.summary))
    }
}

/// The system of the named family at this size. A fixed system ignores the size.
pub fn generate(name: &str, size: usize) -> Result<System, GenerateError> {
    let family = FAMILIES.iter().find(|family| family.name == name);
    family.ok_or_else(|| GenerateError::UnknownFamily(name.into()))?.generate(size)
}

const fn family(
    name: &'static str,
    sizes: Sizes,
    build: fn(usize) -> System,
    summary: &'static str,
) -> Family {
    Family { name, summary, sizes, build }
}

/// Every family.
#[rustfmt::skip]
pub const FAMILIES: &[Family] = {
    use Sizes::{AtLeastTwo, Fixed, MultipleOf, Odd};
    &[
        family("bratu", AtLeastTwo, sparse::bratu, "Bratu's combustion problem on a grid"),
        family("broyden-banded", AtLeastTwo, sparse::broyden_banded, "Broyden's banded function"),
        family("broyden-tridiagonal", AtLeastTwo, sparse::broyden_tridiagonal, "Broyden's tridiagonal function"),
        family("cragg-levy", MultipleOf(4), sparse::cragg_levy, "Extended Cragg-Levy (a reconstruction)"),
        family("discrete-boundary", AtLeastTwo, sparse::discrete_boundary, "Discrete boundary value function"),
        family("freudenstein", MultipleOf(2), sparse::freudenstein, "Extended Freudenstein and Roth"),
        family("powell", MultipleOf(2), sparse::powell, "Extended Powell, badly scaled (a reconstruction)"),
        family("trigexp1", AtLeastTwo, sparse::trigexp1, "Trigonometric-exponential system 1"),
        family("trigexp2", Odd, sparse::trigexp2, "Trigonometric-exponential system 2"),
        family("trigexp3", AtLeastTwo, sparse::trigexp3, "Trigonometric-exponential system 3 (a reconstruction)"),
        family("troesch", AtLeastTwo, sparse::troesch, "Troesch's boundary value problem"),
        family("wood", MultipleOf(4), sparse::wood, "Extended Wood"),

        family("brown", AtLeastTwo, dense::brown, "Brown's almost linear function, like terms collected"),
        family("brown-star", AtLeastTwo, dense::brown_star, "Brown's almost linear function, around its shared sum"),
        family("discrete-integral", AtLeastTwo, dense::discrete_integral, "Discrete integral equation"),
        family("eco", AtLeastTwo, dense::eco, "Morgan's economics model, reduced by one unknown"),
        family("katsura", AtLeastTwo, dense::katsura, "Katsura's magnetism problem"),
        family("more-cosnard", AtLeastTwo, dense::more_cosnard, "The integral equation of Moré and Cosnard"),
        family("trigo1", AtLeastTwo, dense::trigo1, "The trigonometric function, away from its root at 0"),
        family("trigonometric", AtLeastTwo, dense::trigonometric, "The trigonometric function"),
        family("yamamura", AtLeastTwo, dense::yamamura, "Yamamura's tunnel diodes, like terms collected"),
        family("yamamura-star", AtLeastTwo, dense::yamamura_star, "Yamamura's tunnel diodes, around their shared sum"),

        family("bellido", Fixed, fixed::bellido, "Bellido's parallel robot"),
        family("caprasse", Fixed, fixed::caprasse, "Caprasse's system"),
        family("combustion", Fixed, fixed::combustion, "Combustion at 3000 degrees"),
        family("design", Fixed, fixed::design, "The transistor design problem of Ebers and Moll"),
        family("eq-combustion", Fixed, fixed::eq_combustion, "Equilibrium of propane burning in air"),
        family("geneig", Fixed, fixed::geneig, "A generalised eigenvalue problem"),
        family("hayes", Fixed, applied::hayes, "Hayes's rational function"),
        family("i5", Fixed, fixed::i5, "Interval benchmark 5"),
        family("kin1", Fixed, fixed::kin1, "Inverse kinematics of an elbow manipulator"),
        family("pramanik", Fixed, applied::pramanik, "Pramanik's steering linkage"),
        family("prolog", Fixed, applied::prolog, "The equilibrium of a small economy"),
        family("rose", Fixed, fixed::rose, "Rose's general economic equilibrium"),
        family("six-body", Fixed, fixed::six_body, "Central configurations of an n-body problem, in six unknowns"),

        family("beads", AtLeastTwo, long::beads, "Beads that repel one another in a well"),
        family("bells", AtLeastTwo, long::bells, "A fit by bell curves"),
        family("game", AtLeastTwo, long::game, "Mixed equilibria of a game"),
        family("henon", AtLeastTwo, long::henon, "Periodic orbits of Hénon's map"),
        family("hopfield", AtLeastTwo, long::hopfield, "Rest states of a recurrent network"),
        family("kuramoto", AtLeastTwo, long::kuramoto, "Phase-locked oscillators"),
        family("power-ring", AtLeastTwo, long::power_ring, "Power flow on a ring of buses"),
        family("quadrature", AtLeastTwo, long::quadrature, "A Gaussian quadrature rule from its moments"),
        family("tanks", AtLeastTwo, long::tanks, "A row of exothermic tanks"),

        family("genes", AtLeastTwo, aside::genes, "Steady states of a ring of genes (kept aside)"),
        family("harmonics", AtLeastTwo, aside::harmonics, "Switching angles that cancel harmonics (kept aside)"),
        family("ikeda", AtLeastTwo, aside::ikeda, "Periodic orbits of Ikeda's map (kept aside)"),
        family("lattice", AtLeastTwo, aside::lattice, "Stationary points of a quartic field (kept aside)"),
        family("linkage", AtLeastTwo, aside::linkage, "Postures of a closed chain (kept aside)"),
        family("pendulums", AtLeastTwo, aside::pendulums, "A ring of pendulums under torque (kept aside)"),
        family("rod", AtLeastTwo, aside::rod, "Shapes of a buckled rod (kept aside)"),
        family("species", AtLeastTwo, aside::species, "Rest points of competing species (kept aside)"),
        family("truss", AtLeastTwo, aside::truss, "Joints that snap through (kept aside)"),

        family("a", Fixed, planar::a, "A disc above a parabola (a reconstruction)"),
        family("booth", Fixed, planar::booth, "A level curve of Booth's function (a reconstruction)"),
        family("cercle", Fixed, planar::cercle, "The unit circle (a reconstruction)"),
        family("hs8", Fixed, planar::hs8, "A disc cut by a hyperbola (a reconstruction)"),
        family("triangle", Fixed, planar::triangle, "A triangle (a reconstruction)"),
        family("two-discs", Fixed, planar::two_discs, "The meet of two discs (a reconstruction)"),
    ]
};
