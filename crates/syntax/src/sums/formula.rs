//! From tokens to the tree of a binomial sum.
//!
//! ```text
//! sum     = signs product { ("+" | "-") signs product }
//! product = power { ("*" | "/" | "//") signs power | power }
//! power   = atom [ "!" ] [ "^" signs power | superscript ]
//! atom    = number | name | "(" sum [ "choose" sum ] ")" | function "(" sum { "," sum } ")"
//!         | ("\frac" | "\binom") atom atom | "Sum" binder operand | "[" product "]" operand
//! ```

use std::cell::Cell;

use super::binders::{Binder, Bindings, is_comma, lone_name};
use super::functions;
use super::scope::Scope;
use super::tree::{Coefficient, Expression, Factor, Node, Summation, Term, Variable};
use crate::brackets;
use crate::cursor::Cursor;
use crate::error::{Error, MAX_NESTING, Result};
use crate::grammar::{
    product_after_slash, refuse_loose_number, refuse_mixed_fraction, signs, starts_factor,
};
use crate::sum_words::{CEILING, FLOOR, Function, SumWord};
use crate::token::{Kind, Number, Token};
use crate::tree::Name;

/// The letter that stands for a binomial when two arguments follow it.
pub(super) const BINOMIAL_LETTER: &str = "C";

/// Reads the formulas of one text.
#[derive(Default)]
pub(super) struct Grammar {
    depth: Cell<usize>,
}

impl Grammar {
    /// All the tokens as one formula.
    pub(super) fn whole(&self, mut cursor: Cursor, scope: &Scope) -> Result<Expression> {
        let expression = self.sum(&mut cursor, scope)?;
        cursor.finish()?;
        Ok(expression)
    }

    /// The longest formula at the cursor.
    pub(super) fn sum(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        self.terms(cursor, scope, |_| Ok(true))
    }

    /// The terms at the cursor, for as long as `goes_on` accepts the sign of the next.
    fn terms(
        &self,
        cursor: &mut Cursor,
        scope: &Scope,
        goes_on: impl Fn(Cursor) -> Result<bool>,
    ) -> Result<Expression> {
        let at = cursor.at();
        let mut terms = Vec::new();
        while terms.is_empty() || cursor.sees(Token::is_sign) && goes_on(*cursor)? {
            let subtracted = signs(cursor);
            let start = *cursor;
            let value = self.product(cursor, scope)?;
            let mut tokens = start.up_to(cursor).outer_tokens();
            if subtracted
                && terms.is_empty()
                && let Some(sign) = tokens.find(|token| token.kind == QUOTIENT)
            {
                let message = "this is ambiguous after a minus sign: write floor(...)";
                return Err(Error::new(sign.at, message));
            }
            terms.push(Term { subtracted, value });
        }
        Ok(Expression::from_terms(terms, at))
    }

    fn product(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let at = cursor.at();
        let mut factors = vec![Factor::times(self.power(cursor, scope)?)];
        let mut is_after_slash = false;
        while let Some(token) = cursor.peek() {
            if cursor.eat('*') || cursor.eat('/') {
                let value = self.signed_power(cursor, scope)?;
                let divides = token.is('/');
                factors.push(Factor { divides, value });
            } else if cursor.eat_kind(&QUOTIENT) {
                let dividend = Expression::from_factors(factors, at);
                self.check_depth(at, dividend.node_count())?;
                let quotient = functions::quotient(dividend, self.power(cursor, scope)?);
                factors = vec![Factor::times(quotient)];
            } else if starts_factor(cursor) {
                refuse_loose_number(cursor)?;
                if matches!(factors[factors.len() - 1].value.node, Node::Number(_)) {
                    refuse_mixed_fraction(cursor)?;
                }
                if is_after_slash && !is_never_below(cursor) {
                    return Err(product_after_slash(cursor));
                }
                factors.push(Factor::times(self.power(cursor, scope)?));
            } else {
                break;
            }
            is_after_slash = token.is('/') || token.kind == QUOTIENT;
        }
        Ok(Expression::from_factors(factors, at))
    }

    fn signed_power(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let at = cursor.at();
        let subtracted = signs(cursor);
        let value = self.power(cursor, scope)?;
        Ok(Expression::from_terms(vec![Term { subtracted, value }], at))
    }

    fn power(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let at = cursor.at();
        let mut base = self.atom(cursor, scope)?;
        if cursor.eat_kind(&Kind::Sums(SumWord::Exclamation)) {
            let node = Node::Factorial(Box::new(base));
            base = Expression { node, at };
        }
        let exponent = if let Some(Kind::Superscript { negative, digits }) = cursor.kind() {
            let node = Node::Number(Number::integer(digits.clone()));
            let value = Expression { node, at };
            cursor.advance();
            let subtracted = *negative;
            Expression::from_terms(vec![Term { subtracted, value }], at)
        } else if cursor.eat('^') {
            refuse_loose_exponent(*cursor)?;
            self.nested(at, || self.signed_power(cursor, scope))?
        } else {
            return Ok(base);
        };
        let node = Node::Power(Box::new(base), Box::new(exponent));
        Ok(Expression { node, at })
    }

    fn atom(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let at = cursor.at();
        self.nested(at, || match cursor.kind() {
            Some(Kind::Number(number) | Kind::Parameter(number)) => {
                cursor.advance();
                let node = Node::Number(number.clone());
                Ok(Expression { node, at })
            }
            Some(Kind::Name(_)) => self.name(cursor, scope),
            Some(Kind::Open(_)) if starts_extraction(cursor, scope) => {
                self.extraction(cursor, scope)
            }
            Some(Kind::Open(_)) => self.bracket(cursor, scope),
            Some(Kind::Fraction) => {
                let [above, below] = self.latex_arguments(cursor, scope)?;
                let factors = vec![Factor::times(above), Factor::over(below)];
                Ok(Expression::from_factors(factors, at))
            }
            Some(Kind::Sums(SumWord::Binom)) => functions::apply(
                Function::Binomial,
                &self.latex_arguments(cursor, scope)?,
                at,
            ),
            Some(&Kind::Sums(SumWord::Function(function))) => {
                cursor.advance();
                let is_mathematica = cursor.kind() == Some(&Kind::Open('['));
                let arguments = self.arguments(cursor, scope)?;
                if function == Function::Multinomial && !is_mathematica {
                    functions::refuse_total_first(&arguments)?;
                }
                functions::apply(function, &arguments, at)
            }
            Some(Kind::Sums(SumWord::Sum)) => self.summation(cursor, scope),
            Some(Kind::Sums(SumWord::Coefficient)) => self.coefficient_call(cursor, scope),
            Some(Kind::Sums(SumWord::Min | SumWord::Max | SumWord::Infinity)) => Err(cursor.error(
                "this is read only as a whole bound of a range, as in k=max(0, j - n)..min(j, n)",
            )),
            _ => Err(cursor.unexpected()),
        })
    }

    fn name(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let word = cursor.word().concat();
        let mut after_word = *cursor;
        for _ in cursor.word() {
            after_word.advance();
        }
        let name = cursor.take_name().ok_or(cursor.unexpected())?;
        let at = name.at;
        if scope.find(&name.text).is_none() && after_word.sees(Token::is_open) {
            let arguments = after_word.inside().map(|inside| inside.split(is_comma));
            if word == BINOMIAL_LETTER && arguments.is_some_and(|found| found.len() > 1) {
                return functions::apply(Function::Binomial, &self.arguments(cursor, scope)?, at);
            }
            return Err(unknown_function(at, &word));
        }
        let node = Node::Variable(scope.variable(&name)?);
        Ok(Expression { node, at })
    }

    fn arguments(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Vec<Expression>> {
        let parts = cursor.take_bracket()?.split(is_comma).into_iter();
        parts.map(|part| self.whole(part, scope)).collect()
    }

    /// Passes a LaTeX command, and takes its two arguments.
    fn latex_arguments(&self, cursor: &mut Cursor, scope: &Scope) -> Result<[Expression; 2]> {
        cursor.advance();
        let first = self.whole(script(cursor)?, scope)?;
        Ok([first, self.whole(script(cursor)?, scope)?])
    }

    fn bracket(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let at = cursor.at();
        brackets::refuse_label(cursor)?;
        brackets::refuse_repeating_digits(cursor)?;
        let may_round = may_round(cursor, scope);
        let opening = cursor.kind();
        let inside = cursor.take_bracket()?;
        let mut parts = Vec::new();
        for part in inside.split(|token| token.kind == Kind::Sums(SumWord::Choose)) {
            parts.push(self.whole(part, scope)?);
        }
        match opening {
            Some(&Kind::Open(FLOOR)) => functions::apply(Function::Floor, &parts, at),
            Some(&Kind::Open(CEILING)) => functions::apply(Function::Ceiling, &parts, at),
            _ if parts.len() > 1 => functions::apply(Function::Binomial, &parts, at),
            _ if may_round => Err(Error::new(
                at,
                "this is ambiguous: write floor(...), or round brackets",
            )),
            _ => Ok(parts.remove(0)),
        }
    }

    /// Passes the word of a call such as `sum(…)`, and takes the call.
    pub(super) fn summation(&self, cursor: &mut Cursor, scope: &Scope) -> Result<Expression> {
        let at = cursor.at();
        cursor.advance();
        let (binder, summand) = match cursor.inside() {
            Some(_) => Binder::call(cursor.take_bracket()?)?,
            None => (scripts(cursor)?, None),
        };
        let Bindings {
            scope,
            indices,
            conditions,
        } = binder.read(scope, &|text, scope| self.whole(text, scope))?;
        let summand = match summand {
            Some(text) => self.whole(text, &scope)?,
            None => self.operand(cursor, &scope, &indices)?,
        };
        let node = Node::Summation(Box::new(Summation {
            indices,
            conditions,
            summand,
        }));
        Ok(Expression { node, at })
    }

    /// What a sign that binds these variables applies to. It has each later term that mentions one
    /// of them, and ends before one with a sign of its own. Any other term could be on either side.
    fn operand(
        &self,
        cursor: &mut Cursor,
        scope: &Scope,
        bound: &[Variable],
    ) -> Result<Expression> {
        let is_bound = |token: &Token| bound.iter().any(|own| token.name() == Some(&own.name));
        self.terms(cursor, scope, |sign| {
            let term = next_term(sign);
            if has_own_sign(term) {
                return Ok(false);
            }
            if term.rest().iter().any(is_bound) {
                return Ok(true);
            }
            Err(sign.error(
                "this is ambiguous: use brackets to show whether this term is inside \
                 the sum or the coefficient before it",
            ))
        })
    }

    /// `[x^n] f`.
    fn extraction(&self, cursor: &mut Cursor, outer: &Scope) -> Result<Expression> {
        let at = cursor.at();
        let inside = cursor.take_bracket()?;
        let (scope, mut variables) = outer.with(&outer.unbound(inside.rest().iter()))?;
        let mut monomial = self.whole(inside, &scope)?;
        let mut function = self.operand(cursor, &scope, &variables)?;
        if let Node::Coefficient(inner) = function.node {
            variables.extend(inner.variables);
            let factors = [monomial, inner.monomial].map(Factor::times);
            monomial = Expression::from_factors(factors.into(), at);
            function = inner.function;
        }
        let node = Node::Coefficient(Box::new(Coefficient {
            variables,
            monomial,
            function,
        }));
        Ok(Expression { node, at })
    }

    /// `coeff(f, x, n)`, `polcoef(f, n)` or `SeriesCoefficient[f, {x, 0, n}]`.
    fn coefficient_call(&self, cursor: &mut Cursor, outer: &Scope) -> Result<Expression> {
        let at = cursor.at();
        cursor.advance();
        let parts = cursor.take_bracket()?.split(is_comma);
        let refusal = Error::new(at, "expected a function, its variable and a power");
        let (name, power) = match parts[1..] {
            // PARI has the variable last.
            [power, name] if outer.unbound(power.rest().iter()).is_empty() => {
                (lone_name(name), power)
            }
            [name, power] => (lone_name(name), power),
            [last] => match last.enclosed().map(|list| list.split(is_comma)).as_deref() {
                Some(&[name, mut point, power]) => {
                    let is_at_origin = point.integer()? == Some(0) && point.is_done();
                    (lone_name(name).filter(|_| is_at_origin), power)
                }
                _ => (
                    Some(Name {
                        text: "x".into(),
                        at,
                    }),
                    last,
                ),
            },
            _ => return Err(refusal),
        };
        let (scope, variables) = outer.with(&[name.ok_or(refusal)?])?;
        let node = Node::Variable(variables[0].clone());
        let base = Expression { node, at };
        let node = Node::Power(Box::new(base), Box::new(self.whole(power, outer)?));
        let node = Node::Coefficient(Box::new(Coefficient {
            variables,
            monomial: Expression { node, at },
            function: self.whole(parts[0], &scope)?,
        }));
        Ok(Expression { node, at })
    }

    fn nested<T>(&self, at: usize, read: impl FnOnce() -> Result<T>) -> Result<T> {
        self.check_depth(at, 0)?;
        self.depth.set(self.depth.get() + 1);
        let result = read();
        self.depth.set(self.depth.get() - 1);
        result
    }

    /// Refuses a tree that could be this much deeper than the present place.
    fn check_depth(&self, at: usize, more: usize) -> Result<()> {
        if self.depth.get() + more >= MAX_NESTING {
            return Err(Error::too_deep(at));
        }
        Ok(())
    }
}

fn unknown_function(at: usize, word: &str) -> Error {
    let advice = match word {
        "a" => "beside a sum or a binomial, the sequence stands only on the left, as in a(n) = ...",
        "if" | "If" => "state the first terms apart, as in a(0) = 1; a(n) = ...",
        _ => "write it out with binomial(a, b), Catalan(k) or factorials",
    };
    let word = &word[..word.floor_char_boundary(40)];
    Error::new(at, format!("`{word}` is not a known function: {advice}"))
}

const QUOTIENT: Kind = Kind::Sums(SumWord::Quotient);

/// Whether the bracket ahead is like `[n/2]`, or like `[n/k]` for the index k of a sum. `[1/k]` and
/// `[k/n]` are common factors, and would hardly be rounded.
fn may_round(cursor: &Cursor, scope: &Scope) -> bool {
    let is_summed = |token: &Token| {
        let variable = token.name().and_then(|name| scope.find(name));
        variable.is_some_and(|variable| variable.level > 0)
    };
    let is_constant_over = |inside: Cursor| matches!(inside.rest(), [top, _, _] if top.is_number());
    brackets::may_round(cursor, Token::is_number)
        || brackets::may_round(cursor, is_summed) && !cursor.inside().is_some_and(is_constant_over)
}

/// Whether the factor ahead is one that nobody means as part of a denominator without brackets: a
/// sum, or a call in Mathematica, where a space multiplies.
fn is_never_below(cursor: &Cursor) -> bool {
    match cursor.rest() {
        [word, ..] if word.kind == Kind::Sums(SumWord::Sum) => true,
        [word, next, ..] => matches!(word.kind, Kind::Sums(_)) && next.kind == Kind::Open('['),
        _ => false,
    }
}

/// Refuses `2^2k` and `2^22^k`, in which the exponent could end in two places.
fn refuse_loose_exponent(mut cursor: Cursor) -> Result<()> {
    signs(&mut cursor);
    let is_bare = cursor.eat_if(|token| token.is_number() || token.name().is_some());
    let goes_on = |token: &Token| {
        let letter = token.name().or(token.parameter());
        let is_letter = letter.is_some_and(|name| name != BINOMIAL_LETTER);
        token.is('^') || is_letter && token.is_adjacent()
    };
    if is_bare && cursor.sees(goes_on) {
        return Err(cursor.error("this is ambiguous: put the exponent in brackets"));
    }
    Ok(())
}

/// Whether the bracket ahead is like `[x^n]`: a square one, with a name that is not yet bound.
fn starts_extraction(cursor: &Cursor, scope: &Scope) -> bool {
    let is_new = |token: &Token| token.name().is_some_and(|name| scope.find(name).is_none());
    let inside = cursor.inside().filter(|_| looks_like_monomial(cursor));
    inside.is_some_and(|inside| inside.rest().iter().any(is_new))
}

/// Whether a square bracket is ahead that starts with a power, and has no sum or function.
pub(super) fn looks_like_monomial(cursor: &Cursor) -> bool {
    let Some(inside) = cursor
        .inside()
        .filter(|_| cursor.kind() == Some(&Kind::Open('[')))
    else {
        return false;
    };
    let is_foreign = |token: &Token| token.is(',') || matches!(token.kind, Kind::Sums(_));
    inside.outer_tokens().any(|token| token.is('^'))
        && !inside.outer_tokens().any(Token::is_sign)
        && !inside.rest().iter().any(is_foreign)
}

/// The tokens of the term whose sign is ahead.
fn next_term(mut cursor: Cursor) -> Cursor {
    signs(&mut cursor);
    let start = cursor;
    let ends = |token: &Token| ",;=".chars().any(|mark| token.is(mark));
    while !cursor.is_done() && !cursor.sees(|t| ends(t) || matches!(t.kind, Kind::Prose(_))) {
        let is_after_operator = cursor
            .previous()
            .is_some_and(|t| t.is('*') || t.is('/') || t.is('^'));
        if cursor.sees(Token::is_sign) && !is_after_operator {
            break;
        }
        cursor.skip();
    }
    start.up_to(&cursor)
}

/// Whether there is a sum or a coefficient among the tokens.
fn has_own_sign(mut cursor: Cursor) -> bool {
    while let Some(kind) = cursor.kind() {
        let is_word = matches!(kind, Kind::Sums(SumWord::Sum | SumWord::Coefficient));
        if is_word || looks_like_monomial(&cursor) {
            return true;
        }
        cursor.advance();
    }
    false
}

/// Takes the subscript and the superscript of a sum, in either order.
fn scripts<'a>(cursor: &mut Cursor<'a>) -> Result<Binder<'a>> {
    let mut above = None;
    if cursor.eat('^') {
        above = Some(script(cursor)?);
    }
    if !cursor.eat('_') {
        return Err(cursor.error("expected the range of the sum, as in Sum_{k=0..n}"));
    }
    let below = script(cursor)?;
    if above.is_none() && cursor.eat('^') {
        let is_bare = !cursor.sees(Token::is_open);
        let is_number = cursor.sees(Token::is_number);
        above = Some(script(cursor)?);
        let goes_on = |next: &Token| {
            next.is_sign() || is_number && next.is_adjacent() && next.name().is_some()
        };
        if is_bare && cursor.sees(goes_on) {
            return Err(cursor.error("this is ambiguous: put the upper bound in braces"));
        }
    }
    Binder::scripts(&below.split(is_comma), above)
}

/// Takes an argument in LaTeX: one token, or the inside of a bracket.
fn script<'a>(cursor: &mut Cursor<'a>) -> Result<Cursor<'a>> {
    let start = *cursor;
    match cursor.kind() {
        Some(Kind::Open('{' | '(')) => return cursor.take_bracket(),
        Some(Kind::Number(number)) if number.numerator.len() > 1 => {
            return Err(cursor.error("this is ambiguous: put the number in braces"));
        }
        None => return Err(cursor.unexpected()),
        _ => cursor.skip(),
    }
    Ok(start.up_to(cursor))
}
