//! From tokens to the tree of a formula.
//!
//! ```text
//! sum         = signs product { ("+" | "-") signs product }
//! product     = power { ("*" | "/") signs power | power }
//! power       = atom [ "^" signs power | superscript ]
//! atom        = number | name | application | call | "(" sum ")" | "\frac" atom atom
//! application = name { "'" } [ "(" sum ")" | "_" atom ] | "diff(" application variables ")"
//! ```

use crate::applications::{Content, Doubt, DoubtKind, Functions, argument_like};
use crate::brackets;
use crate::calls;
use crate::cursor::Cursor;
use crate::error::{Error, MAX_NESTING, Result};
use crate::letters::is_index;
use crate::parameters;
use crate::token::{Gap, Kind, Number, Token};
use crate::tree::{Application, Expression, Factor, Name, Node, Term};
use crate::words::{refuse_operator, refuse_word};

/// The highest order of a derivative in `diff`.
const MAX_ORDER: i64 = 10_000;

/// Reads the formulas of one text.
pub(crate) struct Grammar<'a> {
    functions: Functions<'a>,
    declared: &'a [String],
    depth: usize,
    pub(crate) doubts: Vec<Doubt>,
}

impl<'a> Grammar<'a> {
    /// For the formulas among these tokens.
    pub(crate) fn new(tokens: Cursor<'a>, declared: &'a [String]) -> Self {
        Self {
            functions: Functions::find(tokens, declared),
            declared,
            depth: 0,
            doubts: Vec::new(),
        }
    }

    /// For formulas in which only these names are functions.
    pub(crate) fn with_functions(names: &[&'a str]) -> Self {
        Self {
            functions: Functions::listed(names),
            declared: &[],
            depth: 0,
            doubts: Vec::new(),
        }
    }

    /// All the tokens as one formula.
    pub(crate) fn whole(&mut self, mut cursor: Cursor) -> Result<Expression> {
        let expression = self.sum(&mut cursor)?;
        cursor.finish()?;
        Ok(expression)
    }

    /// The longest formula at the cursor.
    pub(crate) fn sum(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let at = cursor.at();
        let mut terms = Vec::new();
        while terms.is_empty() || cursor.sees(Token::is_sign) {
            let subtracted = signs(cursor);
            let value = self.product(cursor)?;
            terms.push(Term { subtracted, value });
        }
        Ok(sum_of(terms, at))
    }

    fn product(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let at = cursor.at();
        let mut last = Factor {
            divides: false,
            value: self.power(cursor)?,
        };
        let mut factors = Vec::new();
        while let Some(token) = cursor.peek() {
            let value = if cursor.eat('*') || cursor.eat('/') {
                self.signed_power(cursor)?
            } else if starts_factor(cursor) {
                self.check_juxtaposition(cursor, &last)?;
                self.power(cursor)?
            } else {
                break;
            };
            let divides = token.is('/');
            factors.push(std::mem::replace(&mut last, Factor { divides, value }));
        }
        if factors.is_empty() {
            return Ok(last.value);
        }
        factors.push(last);
        let node = Node::Product(factors);
        Ok(Expression { node, at })
    }

    /// Refuses a factor without an operator before it, where that could be read in two ways.
    fn check_juxtaposition(&mut self, cursor: &Cursor, last: &Factor) -> Result<()> {
        refuse_word(cursor, self.declared)?;
        refuse_loose_number(cursor)?;
        if matches!(last.value.node, Node::Number(_)) {
            refuse_mixed_fraction(cursor)?;
        }
        if !last.divides {
            return Ok(());
        }
        match cursor.peek().and_then(Token::name) {
            // A recurrence is linear, so its terms are never in a denominator.
            Some(name) if self.functions.is_sequence(name) => {
                self.doubt(name, cursor.at(), DoubtKind::Denominator);
                Ok(())
            }
            _ => Err(product_after_slash(cursor)),
        }
    }

    fn signed_power(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let at = cursor.at();
        let subtracted = signs(cursor);
        let value = self.power(cursor)?;
        Ok(sum_of(vec![Term { subtracted, value }], at))
    }

    fn power(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let mut base = self.atom(cursor)?;
        let after_base = *cursor;
        let exponent = if let Some(Kind::Superscript { negative, digits }) = cursor.kind() {
            let at = cursor.at();
            cursor.advance();
            let node = Node::Number(Number::integer(digits.clone()));
            let term = Term {
                subtracted: *negative,
                value: Expression { node, at },
            };
            sum_of(vec![term], at)
        } else if cursor.eat('^') {
            if let Some(name) = base.bare_name()
                && looks_like_derivative(*cursor)
            {
                self.doubt(name, cursor.at(), DoubtKind::Derivative);
            }
            self.nested(cursor.at(), |grammar| grammar.signed_power(cursor))?
        } else {
            return Ok(base);
        };
        parameters::refuse(after_base.up_to(cursor).rest(), "an exponent")?;
        if let Node::Application(function) = &mut base.node
            && function.argument.is_none()
            && let Some(content) = argument_like(after_base)
        {
            let name = &function.name;
            let is_power = function.order == 0 && is_plain_exponent(after_base);
            if !is_power || !content.is_single_name() || !cursor.sees(Token::is_adjacent) {
                return Err(cursor.error(format!(
                    "this is ambiguous: write {name}(x)^2 or {name}^2*(...) for a power, \
                     and {name}'' for a derivative"
                )));
            }
            self.doubt(name, cursor.at(), DoubtKind::Iterate);
            function.argument = Some(self.bracket(cursor)?);
        }
        Ok(Expression {
            at: base.at,
            node: Node::Power(Box::new(base), Box::new(exponent)),
        })
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let at = cursor.at();
        let node = match cursor.kind() {
            Some(Kind::Open(_)) => {
                check_grouping(cursor)?;
                return self.bracket(cursor);
            }
            Some(Kind::Name(name)) => self.name(name, cursor)?,
            Some(Kind::Derivative) => Node::Application(Box::new(self.derivative(cursor)?)),
            Some(&Kind::Keyword(keyword)) => {
                let call = self.nested(at, |grammar| {
                    calls::call(keyword, cursor, &mut |cursor| grammar.sum(cursor))
                })?;
                Node::Call(Box::new(call))
            }
            Some(Kind::Number(number) | Kind::Parameter(number)) => {
                cursor.advance();
                Node::Number(number.clone())
            }
            Some(Kind::Fraction) => {
                cursor.advance();
                let mut factors = Vec::new();
                for divides in [false, true] {
                    let value = self.nested(at, |grammar| grammar.atom(cursor))?;
                    factors.push(Factor { divides, value });
                }
                Node::Product(factors)
            }
            _ => return Err(cursor.unexpected()),
        };
        Ok(Expression { node, at })
    }

    fn bracket(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let at = cursor.at();
        let inside = cursor.take_bracket()?;
        self.nested(at, |grammar| grammar.whole(inside))
    }

    fn name(&mut self, name: &str, cursor: &mut Cursor) -> Result<Node> {
        refuse_word(cursor, self.declared)?;
        refuse_operator(cursor, self.declared)?;
        let at = cursor.at();
        cursor.advance();
        if self.functions.contains(name) {
            return Ok(Node::Application(Box::new(self.application(name, cursor)?)));
        }
        if cursor.sees(Token::is_adjacent)
            && let Some(content) = Content::ahead(cursor)
        {
            let kind = match content.is_plain_factor_of(name) {
                true => DoubtKind::Shift,
                false => DoubtKind::Composition,
            };
            self.doubt(name, at, kind);
        }
        Ok(Node::Name(name.into()))
    }

    /// What follows the name of a function.
    fn application(&mut self, name: &str, cursor: &mut Cursor) -> Result<Application> {
        let mut order = 0;
        while cursor.eat('\'') {
            order += 1;
        }
        let start = *cursor;
        let subscript = cursor.eat('_');
        let argument = if subscript {
            Some(self.subscript(cursor)?)
        } else {
            self.argument(name, cursor)?
        };
        if subscript && Content::ahead(cursor).is_some_and(|own| own.is_parameter_list()) {
            return Err(cursor.error(format!(
                "this is ambiguous: list a parameter after the index, as in {name}(n,x), \
                 or write `*` for a product"
            )));
        }
        // A series may be taken at u*x, but a term has an integer for its index.
        let tokens = start.up_to(cursor).rest();
        if self.functions.is_sequence(name) || tokens.iter().all(|token| token.name().is_none()) {
            parameters::refuse(tokens, "an index or a point")?;
        }
        Ok(Application {
            name: name.into(),
            order,
            argument,
            subscript,
            variables: Vec::new(),
        })
    }

    fn subscript(&mut self, cursor: &mut Cursor) -> Result<Expression> {
        let at = cursor.at();
        match cursor.kind() {
            Some(Kind::Open(_)) => self.bracket(cursor),
            Some(Kind::Name(name)) => {
                cursor.advance();
                let node = Node::Name(name.clone());
                Ok(Expression { node, at })
            }
            _ => Err(cursor.error("an index must follow `_`")),
        }
    }

    /// The bracket after a function, unless a space and its content show that it is a factor.
    fn argument(&mut self, name: &str, cursor: &mut Cursor) -> Result<Option<Expression>> {
        let Some(content) = Content::ahead(cursor).filter(|_| starts_factor(cursor)) else {
            return Ok(None);
        };
        if content.has(|token| token.is(',')) {
            return Err(cursor.error(format!(
                "`{name}` is not a known function of several variables; --parameters declares \
                 an argument that is a symbolic constant"
            )));
        }
        if cursor.sees(Token::is_adjacent)
            || content.is_single_name()
            || self.functions.is_sequence(name)
        {
            return self.bracket(cursor).map(Some);
        }
        if content.is_plain_factor_of(name) {
            return Ok(None);
        }
        Err(cursor.error(format!(
            "this is ambiguous: write `*` after {name} for a product"
        )))
    }

    /// `diff(y(x), x, x)`, `diff(y(x), x$2)`, `diff(y, x, 2)` or `D[y[x], {x, 2}]`.
    fn derivative(&mut self, cursor: &mut Cursor) -> Result<Application> {
        cursor.advance();
        let mut inside = cursor.take_bracket()?;
        let operand = self.nested(inside.at(), |grammar| grammar.atom(&mut inside))?;
        let mut function = match operand.node {
            Node::Application(function) if inside.sees(|token| token.is(',')) => *function,
            _ => {
                let message = "`diff` takes the unknown series alone, then its variable";
                return Err(Error::new(operand.at, message));
            }
        };
        while inside.eat(',') {
            if inside.sees(Token::is_open) {
                let mut list = inside.take_bracket()?;
                derive(&mut function, &mut list)?;
                list.finish()?;
            } else {
                derive(&mut function, &mut inside)?;
            }
        }
        inside.finish()?;
        Ok(function)
    }

    fn nested<T>(&mut self, at: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_NESTING {
            return Err(Error::too_deep(at));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn doubt(&mut self, name: &str, at: usize, kind: DoubtKind) {
        let text = name.into();
        let name = Name { text, at };
        self.doubts.push(Doubt { name, kind });
    }
}

/// Refuses the bracket ahead if it may do more than group.
fn check_grouping(cursor: &Cursor) -> Result<()> {
    brackets::refuse_label(cursor)?;
    brackets::refuse_repeating_digits(cursor)?;
    let has_index = |inside: Cursor| inside.rest().iter().filter_map(Token::name).any(is_index);
    if brackets::may_round(cursor, Token::is_number) && cursor.inside().is_some_and(has_index) {
        let message = "this is ambiguous: write round brackets, since a floor or a fractional part \
                       is not read here";
        return Err(cursor.error(message));
    }
    Ok(())
}

/// Passes any number of signs, and tells whether they negate.
pub(crate) fn signs(cursor: &mut Cursor) -> bool {
    let mut negative = false;
    loop {
        if cursor.eat('-') {
            negative = !negative;
        } else if !cursor.eat('+') {
            return negative;
        }
    }
}

/// A single term that is not subtracted stands for itself.
fn sum_of(mut terms: Vec<Term>, at: usize) -> Expression {
    if terms.len() == 1 && !terms[0].subtracted {
        return terms.remove(0).value;
    }
    let node = Node::Sum(terms);
    Expression { node, at }
}

/// Takes a variable of `diff`, with the number of its derivatives.
fn derive(function: &mut Application, cursor: &mut Cursor) -> Result<()> {
    let Some(variable) = cursor.take_name() else {
        return Err(cursor.error("expected the variable"));
    };
    function.variables.push(variable);
    function.order += repetitions(cursor)?;
    Ok(())
}

/// How many derivatives the variable just passed stands for: the 2 of `x$2` or of `x, 2`.
fn repetitions(cursor: &mut Cursor) -> Result<usize> {
    let counted = matches!(cursor.rest(), [comma, count, ..] if comma.is(',') && count.is_number());
    if !counted && !cursor.sees(|token| token.is('$')) {
        return Ok(1);
    }
    cursor.advance();
    let at = cursor.at();
    match cursor.integer()? {
        Some(order @ 1..=MAX_ORDER) => Ok(order as usize),
        _ => Err(Error::new(at, "expected the order of the derivative")),
    }
}

/// Whether another factor follows without an operator. A new line, or a range in brackets, starts
/// another statement.
pub(crate) fn starts_factor(cursor: &Cursor) -> bool {
    let Some(token) = cursor.peek().filter(|token| token.gap < Gap::Break) else {
        return false;
    };
    let is_comparison = |token: &Token| matches!(token.kind, Kind::Comparison(_));
    match token.kind {
        Kind::Number(_) | Kind::Name(_) | Kind::Fraction | Kind::Derivative => true,
        Kind::Parameter(_) | Kind::Keyword(_) => true,
        Kind::Sums(word) => word.starts_factor(),
        _ => Content::ahead(cursor).is_some_and(|content| !content.has(is_comparison)),
    }
}

/// Refuses a number that follows a factor with no operator between them.
pub(crate) fn refuse_loose_number(cursor: &Cursor) -> Result<()> {
    if cursor.sees(Token::is_number) && !starts_numeric_power(cursor) {
        let message = "a number after a factor is ambiguous: write `*` or `^` before it";
        return Err(cursor.error(message));
    }
    Ok(())
}

/// After a number, refuses a fraction of two numbers.
pub(crate) fn refuse_mixed_fraction(cursor: &Cursor) -> Result<()> {
    if starts_numeric_fraction(*cursor) {
        let message = "a number before a fraction is ambiguous: write `*` or `+` between them";
        return Err(cursor.error(message));
    }
    Ok(())
}

/// The refusal of a factor that follows a divisor with no operator between them.
pub(crate) fn product_after_slash(cursor: &Cursor) -> Error {
    cursor.error("a product after `/` is ambiguous: put the denominator in brackets, or write `*`")
}

/// Whether the number ahead is the base of a power, as in `(n + 1) 2^n`, and no lost exponent.
fn starts_numeric_power(cursor: &Cursor) -> bool {
    let has_exponent = cursor.rest().get(1).is_some_and(|token| token.is('^'));
    has_exponent && !cursor.previous().is_some_and(Token::is_number)
}

/// Whether a `\frac` of two plain numbers is ahead, as in a mixed fraction.
fn starts_numeric_fraction(mut cursor: Cursor) -> bool {
    if !cursor.eat_kind(&Kind::Fraction) {
        return false;
    }
    for _ in 0..2 {
        let part = cursor
            .inside()
            .map_or(&cursor.rest()[..cursor.rest().len().min(1)], |c| c.rest());
        if !matches!(part, [only] if only.is_number()) {
            return false;
        }
        cursor.skip();
    }
    true
}

/// Whether the exponent ahead is like `^3`, `^{3}` or `³`, and so marks no derivative or inverse.
fn is_plain_exponent(mut cursor: Cursor) -> bool {
    if let Some(Kind::Superscript { negative, .. }) = cursor.kind() {
        return !negative;
    }
    cursor.advance();
    let in_braces = cursor.eat_kind(&Kind::Open('{'));
    let is_integer = matches!(cursor.kind(), Some(Kind::Number(number)) if number.is_integer());
    cursor.advance();
    is_integer && (!in_braces || cursor.kind() == Some(&Kind::Close('{')))
}

/// Whether the exponent ahead is like the `(2)` or `{(2)}` that also marks a derivative.
fn looks_like_derivative(mut cursor: Cursor) -> bool {
    cursor.eat_kind(&Kind::Open('{'));
    cursor.eat_kind(&Kind::Open('(')) && cursor.sees(Token::is_number)
}
