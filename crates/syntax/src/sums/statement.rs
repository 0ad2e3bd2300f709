//! A whole text: a formula for the terms of a sequence, with perhaps values and a range.
//!
//! ```text
//! text    = labels part { separator part }
//! part    = [ header ] sum { "=" sum } | term "=" { term "=" } sum | [ "for" ] range
//! header  = [ "def" ] name "(" name [ integer ] ")" ("=" | ":=" | ":" "return")
//!         | name ":=" name "->"
//! term    = name "(" integer ")"
//! ```

use std::fmt;

use super::binders::lone_name;
use super::formula::{BINOMIAL_LETTER, Grammar, looks_like_monomial};
use super::placement;
use super::scope::Scope;
use super::tree::{Condition, Expression, Node};
use crate::cursor::{Cursor, Tokens};
use crate::error::{Error, Result};
use crate::letters::{is_index, split_index};
use crate::prose::{Phrase, Topic};
use crate::ranges::{Range, range, separator};
use crate::sum_words::{Function, SumWord};
use crate::token::{Kind, Token};
use crate::tree::Name;
use crate::{frame, lexer, slips};

/// The most tokens in a text.
const MAX_TOKENS: usize = 100_000;
/// The letters of a text that names none.
const SEQUENCE: &str = "a";
const INDEX: &str = "n";

/// All that a text says. Whoever uses it must honour or refuse every field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Statement {
    /// The name of the sequence, if the formula has a left side.
    pub sequence: Option<Name>,
    /// The name of its index, which has level 0.
    pub index: Name,
    /// The 1 of `a(n+1) = …`.
    pub shift: i64,
    /// The formulas that the term is said to equal. There is at least one.
    pub members: Vec<Expression>,
    /// The indices that the formulas are for.
    pub range: Option<Range>,
    /// The terms that are stated apart.
    pub values: Vec<Value>,
}

/// The `a(0) = 1` beside a formula.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Value {
    /// The name of the sequence.
    pub sequence: Name,
    /// The index of the term.
    pub index: i64,
    /// A formula with no free name.
    pub value: Expression,
}

/// The left side of a formula.
struct Header {
    sequence: Name,
    index: Name,
    shift: i64,
}

/// Whether a claim has a sum, a binomial, a factorial or a coefficient, so that only [`statement`]
/// can read it.
pub fn is_claim(text: &str) -> bool {
    let Ok(tokens) = lexer::sum_tokens(text).and_then(Tokens::new) else {
        // The fault is best named by the reader that knows the rest.
        let text = text.to_lowercase();
        let mut words = text.split(|c: char| !c.is_alphabetic());
        return text.contains("[x^") || words.any(|word| matches!(word, "sum" | "binom"));
    };
    let mut cursor = tokens.cursor();
    // `A000108(x)` is the series of those numbers.
    let is_about_terms = frame::open(&mut cursor).is_ok()
        && header(&mut cursor.clone()).is_some_and(|header| is_index(&header.index.text));
    while let Some(token) = cursor.peek() {
        let is_extraction = is_about_terms && looks_like_monomial(&cursor);
        cursor.advance();
        let is_special = match token.kind {
            Kind::Sums(SumWord::Function(Function::Catalan(_) | Function::CentralBinomial)) => {
                is_about_terms
            }
            Kind::Sums(word) => word.starts_factor() || is_about_terms,
            _ if token.name() == Some(BINOMIAL_LETTER) => {
                let has_comma = |inside: Cursor| inside.outer_tokens().any(|token| token.is(','));
                is_about_terms && cursor.inside().is_some_and(has_comma)
            }
            _ => is_extraction,
        };
        if is_special {
            return true;
        }
    }
    false
}

/// Reads a formula for the terms of a sequence, with the words around it.
///
/// ```
/// let text = "a(0) = 1; a(n) = (1/n) \\sum_{k=1}^n \\binom{n}{k} \\binom{n}{k-1} for n > 0.";
/// assert_eq!(
///     diagwalk_syntax::sums::statement(text)?.to_string(),
///     "a(n) = (1/n)*(Sum_{k=1..n} binomial(n, k)*binomial(n, k - 1)) for n >= 1, a(0) = 1"
/// );
/// # Ok::<(), diagwalk_syntax::Error>(())
/// ```
///
/// # Errors
/// If the text is anything else, or is ambiguous.
pub fn statement(text: &str) -> Result<Statement> {
    let list = lexer::sum_tokens(text)?;
    if let Some(excess) = list.get(MAX_TOKENS) {
        let message = format!("a sum can have at most {MAX_TOKENS} symbols");
        return Err(Error::limit(excess.at, message));
    }
    slips::refuse_stray_sign(&list)?;
    let tokens = Tokens::new(list)?;
    let mut cursor = tokens.cursor();
    let start = cursor;
    if frame::open(&mut cursor)?.topic == Some(Topic::Series) {
        let message = "a sum is read as a formula for the terms, and not for their series";
        return Err(start.error(message));
    }
    // PARI puts braces around a definition.
    if let Some(inside) = cursor.enclosed()
        && header(&mut inside.clone()).is_some()
    {
        cursor = inside;
        frame::trim_end(&mut cursor);
    }
    let statement = parts(cursor)?;
    statement.check_letters()?;
    let values = statement.values.iter().map(|stated| &stated.value);
    let mut formulas = statement.members.iter().chain(values);
    formulas.try_for_each(placement::check)?;
    Ok(statement)
}

fn parts(mut cursor: Cursor) -> Result<Statement> {
    let grammar = Grammar::default();
    let mut formula = None;
    let mut stated_range = None;
    let mut values = Vec::new();
    loop {
        frame::skip_delimiters(&mut cursor);
        let is_announced = cursor.eat_kind(&Kind::Prose(Phrase::For));
        frame::skip_delimiters(&mut cursor);
        let start = cursor;
        if let Some(found) = range(&mut cursor)? {
            if stated_range.replace(found).is_some() {
                return Err(start.error("expected one range at most"));
            }
        } else if is_announced {
            return Err(cursor.error("expected a range such as n > 2 or n >= 0"));
        } else if term(&mut cursor.clone())?.is_some() {
            values.extend(stated_values(&mut cursor, &grammar)?);
        } else if formula.is_none() {
            formula = Some(main_formula(&mut cursor, &grammar)?);
        } else {
            return Err(cursor.error(
                "expected one formula, with perhaps a range such as n > 2 \
                 and values such as a(0) = 1",
            ));
        }
        frame::skip_delimiters(&mut cursor);
        if cursor.is_done() {
            break;
        }
        separator(&mut cursor)?;
    }
    let formula = formula.ok_or(cursor.error("the text has no formula for the terms"))?;
    Ok(Statement {
        range: stated_range,
        values,
        ..formula
    })
}

/// Takes `a(0) =`, if that is next. The lexer reads `a[0]` and `a_0` as one name.
fn term(cursor: &mut Cursor) -> Result<Option<(Name, i64)>> {
    let mut ahead = *cursor;
    let Some(mut name) = ahead.take_name() else {
        return Ok(None);
    };
    let index = match ahead.inside() {
        Some(mut inside) => {
            ahead.skip();
            inside.integer()?.filter(|_| inside.is_done())
        }
        None => {
            let (stem, digits) = split_index(&name.text);
            let index = digits.parse().ok();
            name.text = stem.into();
            index
        }
    };
    match index {
        Some(index) if ahead.eat('=') => {
            *cursor = ahead;
            Ok(Some((name, index)))
        }
        _ => Ok(None),
    }
}

fn stated_values(cursor: &mut Cursor, grammar: &Grammar) -> Result<Vec<Value>> {
    let mut terms = Vec::new();
    while let Some(found) = term(cursor)? {
        terms.push(found);
    }
    let at = cursor.at();
    let value = grammar.sum(cursor, &Scope::default())?;
    if value
        .find(&|node| matches!(node, Node::Variable(_)))
        .is_some()
    {
        return Err(Error::new(at, "a stated value must be a number"));
    }
    let with_value = |(sequence, index)| Value {
        sequence,
        index,
        value: value.clone(),
    };
    Ok(terms.into_iter().map(with_value).collect())
}

fn main_formula(cursor: &mut Cursor, grammar: &Grammar) -> Result<Statement> {
    if cursor.kind() == Some(&Kind::Sums(SumWord::Table)) {
        return table(cursor, grammar);
    }
    let at = cursor.at();
    let header = header(cursor);
    let index = match &header {
        Some(header) => header.index.clone(),
        None => Name {
            text: INDEX.into(),
            at,
        },
    };
    let (scope, _) = Scope::default().with(std::slice::from_ref(&index))?;
    let mut members = vec![grammar.sum(cursor, &scope)?];
    while cursor.eat('=') {
        members.push(grammar.sum(cursor, &scope)?);
    }
    Ok(Statement {
        shift: header.as_ref().map_or(0, |header| header.shift),
        sequence: header.map(|header| header.sequence),
        index,
        members,
        range: None,
        values: Vec::new(),
    })
}

/// `Table[f, {n, 0, 20}]` and `seq(f, n=0..20)` stand for f: the end only says how many to show.
fn table(cursor: &mut Cursor, grammar: &Grammar) -> Result<Statement> {
    let at = cursor.at();
    let refusal = Error::new(at, "expected a list of the terms from index 0 on");
    let Node::Summation(list) = grammar.summation(cursor, &Scope::default())?.node else {
        return Err(refusal);
    };
    let [Condition::Range(range)] = &list.conditions[..] else {
        return Err(refusal);
    };
    if !matches!(&range.starts[..], [start] if start.to_string() == "0") {
        return Err(refusal);
    }
    let text = range.index.name.clone();
    Ok(Statement {
        sequence: None,
        index: Name { text, at },
        shift: 0,
        members: vec![list.summand],
        range: None,
        values: Vec::new(),
    })
}

/// Takes a header, with its sign, if one is next.
fn header(cursor: &mut Cursor) -> Option<Header> {
    let mut ahead = *cursor;
    let is_python = ahead.eat_kind(&Kind::Sums(SumWord::Def));
    let sequence = ahead.take_name()?;
    let mut shift = 0;
    let index;
    if ahead.eat_kind(&Kind::Define) {
        let start = ahead;
        ahead.skip();
        index = lone_name(start.inside().unwrap_or(start.up_to(&ahead)))?;
        ahead.eat_kind(&Kind::Arrow).then_some(())?;
    } else {
        let is_subscript = ahead.eat('_');
        let start = ahead;
        ahead.skip();
        let bare = is_subscript.then(|| start.up_to(&ahead));
        let mut argument = start.inside().or(bare)?;
        index = argument.take_name()?;
        if !argument.eat('_') && argument.sees(Token::is_sign) {
            shift = argument.integer().ok()??;
        }
        let has_sign = match is_python {
            true => ahead.eat(':') && ahead.eat_kind(&Kind::Sums(SumWord::Return)),
            false => ahead.eat_if(|token| token.equates() || token.kind == Kind::Define),
        };
        (argument.is_done() && has_sign).then_some(())?;
    }
    *cursor = ahead;
    Some(Header {
        sequence,
        index,
        shift,
    })
}

impl Statement {
    fn name(&self) -> &str {
        self.sequence.as_ref().map_or(SEQUENCE, |name| &name.text)
    }

    fn check_letters(&self) -> Result<()> {
        let Name { text: index, at } = &self.index;
        if matches!(&index[..], "x" | "y" | "z" | "t") {
            let message = format!("`{index}` is the variable of a series: write a(n) for a term");
            return Err(Error::new(*at, message));
        }
        if let Some(range) = self
            .range
            .as_ref()
            .filter(|range| range.index.text != *index)
        {
            let message = format!("the range must be one of the index {index}");
            return Err(Error::new(range.index.at, message));
        }
        match self
            .values
            .iter()
            .find(|value| value.sequence.text != self.name())
        {
            Some(Value { sequence, .. }) => {
                let message = format!("the sequence is called {}", self.name());
                Err(Error::new(sequence.at, message))
            }
            None => Ok(()),
        }
    }
}

/// The text as it was read, which reads back as the same.
impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name();
        let index = &self.index.text;
        match self.shift {
            0 => write!(f, "{name}({index})")?,
            shift => write!(f, "{name}({index}{shift:+})")?,
        }
        for member in &self.members {
            write!(f, " = {member}")?;
        }
        if let Some(range) = &self.range {
            write!(f, " for {index} >= {}", range.first)?;
        }
        for Value { index, value, .. } in &self.values {
            write!(f, ", {name}({index}) = {value}")?;
        }
        Ok(())
    }
}
