//! The coordinates at a place in a tree, and the formulas there that are polynomials in them.

use diagwalk_poly::multivariate::Quotient;
use diagwalk_poly::read::{self, Input};
use diagwalk_poly::{Error, Rational, Result};
use diagwalk_syntax::sums::{Expression, Node};

use super::piece::Piece;
use super::polynomial;
use crate::linear::{Affine, DIMENSION, Polyhedron};

/// A binomial with a constant lower argument up to this is a polynomial in its upper one.
const MAX_EXPANDED: i64 = 20;

/// A form over a positive integer, in lowest terms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Ratio {
    pub(super) numerator: Affine,
    pub(super) denominator: i64,
}

/// A coordinate that stands for the floor of a ratio: a sum with one term.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    ratio: Ratio,
    place: usize,
}

/// What is in force at a place in a tree.
#[derive(Clone)]
pub(super) struct Context<'a> {
    pub(super) input: Input<'a>,
    /// The number of coordinates in use.
    pub(super) dimension: usize,
    /// The coordinate of each level of names.
    places: Vec<usize>,
    pub(super) floors: Vec<Floor>,
    /// What the sums around this place require. It only serves to rule cases out early.
    pub(super) ambient: Polyhedron,
}

pub(super) fn check_dimension(dimension: usize) -> Result<()> {
    if dimension > DIMENSION {
        let most = DIMENSION - 1;
        let message = format!("a term of this sum is past the limit of {most} indices and floors");
        return Err(Error::Limit(message));
    }
    Ok(())
}

impl<'a> Context<'a> {
    /// Outside every sum, where only the index is known.
    pub(super) fn new(input: Input<'a>) -> Self {
        Self {
            input,
            dimension: 1,
            places: vec![0],
            floors: Vec::new(),
            ambient: Polyhedron::default(),
        }
    }

    /// The refusal of a part of the tree that is outside the class.
    pub(super) fn refusal(&self, at: usize, reason: &str) -> Error {
        super::balance::refusal(self.input, at, reason)
    }

    fn new_coordinate(&mut self) -> Result<usize> {
        check_dimension(self.dimension + 1)?;
        self.dimension += 1;
        Ok(self.dimension - 1)
    }

    /// Gives the next level a coordinate.
    pub(super) fn bind_index(&mut self) -> Result<()> {
        let place = self.new_coordinate()?;
        self.places.push(place);
        Ok(())
    }

    /// Gives a coordinate to each floor or ceiling of a linear function, outside any inner sum.
    pub(super) fn bind_floors(&mut self, expression: &Expression) -> Result<()> {
        if matches!(expression.node, Node::Summation(_) | Node::Coefficient(_)) {
            return Ok(());
        }
        for part in expression.parts() {
            self.bind_floors(part)?;
        }
        if let Some(ratio) = self.rounded(expression)?
            && self.floor_of(ratio).is_none()
        {
            let place = self.new_coordinate()?;
            let floor = Floor { ratio, place };
            self.ambient = self.ambient.with(&floor.constraints()?);
            self.floors.push(floor);
        }
        Ok(())
    }

    /// The ratio whose floor this is, if it is a floor or a ceiling of a linear function.
    fn rounded(&self, expression: &Expression) -> Result<Option<Ratio>> {
        Ok(match &expression.node {
            Node::Floor(inner) => self.ratio(inner)?,
            Node::Ceiling(inner) => self.ratio(inner)?.map(|ratio| Ratio {
                numerator: ratio.numerator.shifted(ratio.denominator - 1),
                ..ratio
            }),
            _ => None,
        })
    }

    fn floor_of(&self, ratio: Ratio) -> Option<Affine> {
        if ratio.numerator.slope_gcd() % ratio.denominator == 0 {
            return Some(ratio.numerator.over(ratio.denominator));
        }
        let floor = self.floors.iter().find(|floor| floor.ratio == ratio)?;
        Some(Affine::coordinate(floor.place))
    }

    /// The formula as a polynomial over Q in the coordinates, if it is written as one.
    pub(super) fn polynomial(&self, expression: &Expression) -> Result<Option<Quotient>> {
        let mut parts = Vec::new();
        match &expression.node {
            Node::Summation(_) | Node::Coefficient(_) => return Ok(None),
            Node::Floor(_) | Node::Ceiling(_) => {
                let floor = self
                    .rounded(expression)?
                    .and_then(|ratio| self.floor_of(ratio));
                return Ok(floor.as_ref().map(polynomial::of_form));
            }
            _ => {}
        }
        for part in expression.parts() {
            match self.polynomial(part)? {
                Some(value) => parts.push(value),
                None => return Ok(None),
            }
        }
        self.combined(&expression.node, &parts)
    }

    /// The same for a node whose parts are these polynomials.
    fn combined(&self, node: &Node, parts: &[Quotient]) -> Result<Option<Quotient>> {
        let integer = |part: &Quotient| part.to_rational().and_then(|value| value.to_i64());
        let is_unit = |part: &Quotient| part.to_rational().is_some_and(|value| !value.is_zero());
        Ok(Some(match node {
            Node::Number(number) => polynomial::constant(&read::rational(number)?),
            Node::Variable(variable) => {
                polynomial::of_form(&Affine::coordinate(self.places[variable.level]))
            }
            Node::Terms(terms) => {
                let mut sum = polynomial::constant(&0.into());
                for (term, part) in terms.iter().zip(parts) {
                    sum = sum.plus(&if term.subtracted {
                        part.negated()
                    } else {
                        part.clone()
                    })?;
                }
                sum
            }
            Node::Product(factors) => {
                let mut product = polynomial::constant(&1.into());
                for (factor, part) in factors.iter().zip(parts) {
                    if factor.divides && !is_unit(part) {
                        return Ok(None);
                    }
                    product = product.times(&part.pow(if factor.divides { -1 } else { 1 })?)?;
                }
                product
            }
            Node::Power(..) => match integer(&parts[1]) {
                Some(exponent) if exponent >= 0 || is_unit(&parts[0]) => parts[0].pow(exponent)?,
                _ => return Ok(None),
            },
            Node::Binomial(..) => match integer(&parts[1]) {
                Some(lower @ 0..=MAX_EXPANDED) => binomial(&parts[0], lower)?,
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// The formula as a linear function with rational coefficients, if it is one.
    pub(super) fn ratio(&self, expression: &Expression) -> Result<Option<Ratio>> {
        let Some(value) = self.polynomial(expression)? else {
            return Ok(None);
        };
        let denominator = Affine::new(&[], &value.denominator().constant_term())?.constant;
        Ok(
            polynomial::to_form(value.numerator())?.map(|numerator| Ratio {
                numerator,
                denominator,
            }),
        )
    }

    /// The formula as a form, or the refusal of `what` it is.
    pub(super) fn form(&self, expression: &Expression, what: &str) -> Result<Affine> {
        match self.ratio(expression)? {
            Some(ratio) if ratio.denominator == 1 => Ok(ratio.numerator),
            _ => {
                let reason = format!("{what} is not linear with integer coefficients");
                Err(self.refusal(expression.at, &reason))
            }
        }
    }
}

fn binomial(upper: &Quotient, lower: i64) -> Result<Quotient> {
    let mut product = polynomial::constant(&1.into());
    for step in 0..lower {
        let factor = upper.plus(&polynomial::constant(&(-step).into()))?;
        let scale = Rational::new(&1.into(), &(step + 1).into())?;
        product = product
            .times(&factor)?
            .times(&polynomial::constant(&scale))?;
    }
    Ok(product)
}

impl Floor {
    /// The remainder is at least 0, and below the denominator.
    fn constraints(&self) -> Result<[Affine; 2]> {
        let Ratio {
            numerator,
            denominator,
        } = self.ratio;
        let remainder = numerator.plus(-denominator, &Affine::coordinate(self.place))?;
        Ok([remainder, remainder.complement().shifted(denominator)])
    }

    /// The sum of a piece over this coordinate. A floor that only stands in bounds is taken into
    /// them, since k ≤ ⌊n/2⌋ says that 2k ≤ n. Any other later splits the piece by its remainder.
    pub(super) fn sum(&self, mut piece: Piece) -> Result<Piece> {
        let place = self.place;
        let constraints = piece.domain.constraints();
        if piece.depends_on(place) || constraints.iter().any(|c| c.slopes[place].abs() > 1) {
            piece.restrict(&self.constraints()?);
            return Ok(piece);
        }
        let [above_floor, below_next] = self.constraints()?;
        let mut bounds = Vec::new();
        for constraint in constraints {
            bounds.push(match constraint.slopes[place] {
                0 => *constraint,
                1 => above_floor.plus(self.ratio.denominator, constraint)?,
                _ => below_next.plus(self.ratio.denominator, constraint)?,
            });
        }
        piece.domain = bounds.into_iter().collect();
        let renumbered = |old: usize| Affine::coordinate(old - usize::from(old >= place));
        let images: Vec<Affine> = (0..piece.dimension).map(renumbered).collect();
        piece.substituted(&images, piece.dimension - 1)
    }
}
