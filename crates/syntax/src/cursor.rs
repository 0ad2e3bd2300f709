//! A place in a list of tokens.

use crate::error::{Error, MAX_NESTING, Result};
use crate::growth_words::GrowthWord;
use crate::prose::Phrase;
use crate::token::{Kind, Token};
use crate::tree::Name;

/// The tokens of a text, with their brackets paired.
pub(crate) struct Tokens {
    list: Vec<Token>,
    /// For each opening bracket, the position of its closing one. For another token, its own.
    ends: Vec<usize>,
}

impl Tokens {
    /// Pairs the brackets. A pair that does not match, or a lone one, is refused.
    pub(crate) fn new(list: Vec<Token>) -> Result<Self> {
        let mut ends: Vec<usize> = (0..list.len()).collect();
        let mut open: Vec<(usize, char)> = Vec::new();
        for (position, token) in list.iter().enumerate() {
            match token.kind {
                Kind::Open(_) if open.len() == MAX_NESTING => {
                    return Err(Error::too_deep(token.at));
                }
                Kind::Open(bracket) => open.push((position, bracket)),
                Kind::Close(bracket) => match open.pop() {
                    Some((start, opened)) if opened == bracket => ends[start] = position,
                    Some((_, opened)) => {
                        let message =
                            format!("this bracket does not match the `{opened}` before it");
                        return Err(Error::new(token.at, message));
                    }
                    None => return Err(Error::new(token.at, "unexpected closing bracket")),
                },
                _ => {}
            }
        }
        match open.last() {
            Some(&(start, _)) => Err(Error::new(list[start].at, "unclosed bracket")),
            None => Ok(Self { list, ends }),
        }
    }

    /// A cursor over all of them.
    pub(crate) fn cursor(&self) -> Cursor<'_> {
        Cursor {
            tokens: self,
            position: 0,
            end: self.list.len(),
        }
    }
}

/// The tokens that are still to be read, up to the end of the text or of a part of it.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    tokens: &'a Tokens,
    position: usize,
    end: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn rest(&self) -> &'a [Token] {
        &self.tokens.list[self.position..self.end]
    }

    pub(crate) fn is_done(&self) -> bool {
        self.position == self.end
    }

    pub(crate) fn peek(&self) -> Option<&'a Token> {
        self.rest().first()
    }

    pub(crate) fn kind(&self) -> Option<&'a Kind> {
        self.peek().map(|token| &token.kind)
    }

    /// Whether there is a next token, and it passes the test.
    pub(crate) fn sees(&self, test: impl FnOnce(&Token) -> bool) -> bool {
        self.peek().is_some_and(test)
    }

    pub(crate) fn previous(&self) -> Option<&'a Token> {
        self.tokens.list[..self.position].last()
    }

    /// The byte offset of the next token of the text, or else of the last one.
    pub(crate) fn at(&self) -> usize {
        let list = &self.tokens.list;
        let token = list.get(self.position).or(list.last());
        token.map_or(0, |token| token.at)
    }

    /// Passes one token.
    pub(crate) fn advance(&mut self) {
        self.position = self.end.min(self.position + 1);
    }

    /// Passes one token, or a whole bracket.
    pub(crate) fn skip(&mut self) {
        if !self.is_done() {
            self.position = self.tokens.ends[self.position] + 1;
        }
    }

    pub(crate) fn eat_if(&mut self, test: impl FnOnce(&Token) -> bool) -> bool {
        let found = self.sees(test);
        if found {
            self.advance();
        }
        found
    }

    pub(crate) fn eat(&mut self, symbol: char) -> bool {
        self.eat_if(|token| token.is(symbol))
    }

    pub(crate) fn eat_kind(&mut self, kind: &Kind) -> bool {
        self.eat_if(|token| token.kind == *kind)
    }

    /// Leaves out the last token, if it passes the test. That must not be a bracket.
    pub(crate) fn drop_last_if(&mut self, test: impl FnOnce(&Token) -> bool) -> bool {
        let found = self.rest().last().is_some_and(test);
        if found {
            self.end -= 1;
        }
        found
    }

    /// The tokens from here up to where `later` stands.
    pub(crate) fn up_to(&self, later: &Self) -> Self {
        Self {
            end: later.position,
            ..*self
        }
    }

    /// The inside of the bracket that is next, if one is.
    pub(crate) fn inside(&self) -> Option<Self> {
        self.sees(Token::is_open).then(|| Self {
            tokens: self.tokens,
            position: self.position + 1,
            end: self.tokens.ends[self.position],
        })
    }

    /// Passes a bracket, and gives its inside.
    pub(crate) fn take_bracket(&mut self) -> Result<Self> {
        let Some(inside) = self.inside() else {
            return Err(self.error("expected an opening bracket"));
        };
        self.skip();
        Ok(inside)
    }

    /// Takes a name, if one is next.
    pub(crate) fn take_name(&mut self) -> Option<Name> {
        let token = self.peek()?;
        let text = token.name()?.into();
        self.advance();
        Some(Name { text, at: token.at })
    }

    /// The inside, if one pair of brackets holds all that is left.
    pub(crate) fn enclosed(&self) -> Option<Self> {
        self.inside().filter(|inside| inside.end + 1 == self.end)
    }

    /// The tokens that are left outside brackets, with the opening one for each bracket.
    pub(crate) fn outer_tokens(&self) -> impl Iterator<Item = &'a Token> + use<'a> {
        let mut cursor = *self;
        std::iter::from_fn(move || {
            let token = cursor.peek()?;
            cursor.skip();
            Some(token)
        })
    }

    /// The parts between the outer tokens that pass the test. There is at least one.
    pub(crate) fn split(&self, test: impl Fn(&Token) -> bool) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut start = *self;
        let mut ahead = *self;
        while !ahead.is_done() {
            let end = ahead;
            ahead.skip();
            if end.sees(&test) {
                parts.push(start.up_to(&end));
                start = ahead;
            }
        }
        parts.push(start);
        parts
    }

    /// The names that touch each other from here on, as in `xy` or `word`.
    pub(crate) fn word(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        for token in self.rest() {
            match token.name() {
                Some(name) if names.is_empty() || token.is_adjacent() => names.push(name),
                _ => break,
            }
        }
        names
    }

    /// Takes an integer with its sign, if one is next.
    pub(crate) fn integer(&mut self) -> Result<Option<i64>> {
        let mut ahead = *self;
        let sign = if ahead.sees(|token| token.is('-')) {
            "-"
        } else {
            ""
        };
        ahead.eat_if(Token::is_sign);
        let digits = match ahead.kind() {
            Some(Kind::Number(number)) if number.is_integer() => &number.numerator,
            _ => return Ok(None),
        };
        let Ok(value) = format!("{sign}{digits}").parse() else {
            return Err(Error::limit(ahead.at(), "this exceeds the limit of 2^63"));
        };
        ahead.advance();
        *self = ahead;
        Ok(Some(value))
    }

    pub(crate) fn error(&self, message: impl Into<String>) -> Error {
        Error::new(self.at(), message)
    }

    /// Refuses whatever is left.
    pub(crate) fn finish(&self) -> Result<()> {
        if self.is_done() {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    /// The refusal of the next token, or of the lack of one.
    pub(crate) fn unexpected(&self) -> Error {
        let Some(kind) = self.kind() else {
            return self.error("the formula ends too early");
        };
        self.error(match kind {
            Kind::Symbol(',') => {
                "unexpected `,`: give one formula, and write decimals with a point"
            }
            Kind::Symbol('.') => "this dot is ambiguous: write `*` for a product",
            Kind::Symbol('_') => "the index of a variable must be a number",
            Kind::Symbol('"') => "a quotation mark is not read here: write y'' for a derivative",
            Kind::Symbol(symbol) => return self.error(format!("unexpected `{symbol}`")),
            Kind::Parameter(_) => "a parameter can only be in a coefficient or a weight",
            Kind::Dots => "dots are not read: give the whole formula",
            Kind::Comparison(_) => {
                "an inequality is read only as the range of a claim, as in n > 2"
            }
            Kind::Define | Kind::Arrow => "a definition must come first, as in `F := …`",
            Kind::Superscript { .. } => "this exponent is ambiguous: put its base in brackets",
            Kind::Prose(Phrase::Satisfies) => {
                "only the name of the series may stand before `satisfies`, as in `A(x) satisfies`"
            }
            Kind::Growth(GrowthWord::Tilde) => "only a term such as a(n) can stand before `~`",
            Kind::Growth(_)
            | Kind::Sums(_)
            | Kind::Prose(_)
            | Kind::Entry(_)
            | Kind::OfEntry(_)
            | Kind::Offset(_) => "these words are not understood in this place",
            Kind::Delimiter => "a formula cannot start or end here",
            _ => "this is ambiguous: write an operator before it, or give one formula only",
        })
    }
}
