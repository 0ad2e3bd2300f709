//! From characters to tokens. Every character becomes part of a token or of a gap, or is refused.

use crate::characters::{self, INVISIBLE, SUBSCRIPTS, SUPERSCRIPTS, is_letter};
use crate::entries;
use crate::error::{Error, Result};
use crate::growth_words::{self, Meaning};
use crate::keywords::{irrational, is_irrational};
use crate::known_words::known_words;
use crate::latex::{self, Command};
use crate::parameters::{self, Signature};
use crate::prose::{Phrase, continued_fraction};
use crate::signs::{self, LONG_SIGNS, unexpected_character};
use crate::sum_words;
use crate::token::{Gap, Kind, Number, Rounding, Token};

/// No known word is longer.
const MAX_WORD_LENGTH: usize = 16;

/// The words and signs that a text can have.
#[derive(Clone, Copy, PartialEq)]
enum Vocabulary {
    /// Those of exact statements about a series.
    Exact,
    /// Also those of `growth_words.rs`, and decimals that may be rounded.
    Growth,
    /// Also those of `sum_words.rs`.
    Sums,
}

/// The tokens of the text. `declared` names may be longer than a letter and an index.
pub(crate) fn tokens(text: &str, declared: &[String]) -> Result<Vec<Token>> {
    parameters::drop_arguments(tokens_in(Vocabulary::Exact, text, declared)?)
}

/// The tokens of an asymptotic claim.
pub(crate) fn growth_tokens(text: &str) -> Result<Vec<Token>> {
    tokens_in(Vocabulary::Growth, text, &[])
}

/// The tokens of a binomial sum.
pub(crate) fn sum_tokens(text: &str) -> Result<Vec<Token>> {
    tokens_in(Vocabulary::Sums, text, &[])
}

/// Whether a text that has been [bound](parameters::bind) uses this parameter. A letter of a known
/// word, such as the u of `Sum`, does not count.
pub fn has_parameter(text: &str, name: &str) -> bool {
    let tokens = sum_tokens(text).or_else(|_| tokens_in(Vocabulary::Exact, text, &[]));
    tokens.is_ok_and(|list| list.iter().any(|token| token.parameter() == Some(name)))
}

/// Each list of arguments with a parameter in such a text. Those of a sum are never read so.
pub fn signatures(text: &str) -> Vec<Signature> {
    let tokens = tokens_in(Vocabulary::Exact, text, &[]);
    parameters::signatures(&tokens.unwrap_or_default())
}

fn tokens_in(vocabulary: Vocabulary, text: &str, declared: &[String]) -> Result<Vec<Token>> {
    let (text, bindings) = parameters::split(text);
    if bindings.is_empty() {
        return scan(vocabulary, text, declared);
    }
    if vocabulary == Vocabulary::Growth {
        let message = "an asymptotic formula is not decided with --parameters: give them values";
        return Err(Error::new(0, message));
    }
    let mut names = declared.to_vec();
    names.extend(bindings.iter().map(|binding| binding.name.clone()));
    parameters::resolve(scan(vocabulary, text, &names)?, &bindings)
}

fn scan(vocabulary: Vocabulary, text: &str, declared: &[String]) -> Result<Vec<Token>> {
    let fold = |(at, c)| (at, characters::plain(c));
    let mut lexer = Lexer {
        text,
        characters: text.char_indices().map(fold).collect(),
        position: 0,
        declared,
        vocabulary,
        is_latex: latex::is_used_in(text),
        tokens: Vec::new(),
        gap: Gap::None,
    };
    while lexer.position < lexer.characters.len() {
        lexer.token()?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a str,
    /// The plain form of each character, after its byte offset.
    characters: Vec<(usize, char)>,
    position: usize,
    declared: &'a [String],
    vocabulary: Vocabulary,
    is_latex: bool,
    tokens: Vec<Token>,
    /// The white space since the last token.
    gap: Gap,
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> char {
        let found = self.characters.get(self.position + ahead);
        found.map_or('\0', |&(_, c)| c)
    }

    fn at(&self) -> usize {
        let found = self.characters.get(self.position);
        found.map_or(self.text.len(), |&(at, _)| at)
    }

    fn looking_at(&self, word: &str) -> bool {
        word.chars().enumerate().all(|(i, c)| self.peek(i) == c)
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.looking_at(word);
        if found {
            self.position += word.chars().count();
        }
        found
    }

    /// Takes characters for as long as `convert` gives something for them.
    fn take(&mut self, convert: impl Fn(char) -> Option<char>) -> String {
        let mut taken = String::new();
        while let Some(c) = convert(self.peek(0)) {
            taken.push(c);
            self.position += 1;
        }
        taken
    }

    fn digits(&mut self) -> String {
        self.take(|c| c.is_ascii_digit().then_some(c))
    }

    /// Takes digits that are written as one of the ten `forms`.
    fn digits_among(&mut self, forms: &str) -> String {
        self.take(|c| char::from_digit(forms.chars().position(|form| form == c)? as u32, 10))
    }

    fn push(&mut self, at: usize, kind: Kind) {
        let gap = std::mem::take(&mut self.gap);
        self.tokens.push(Token { kind, at, gap });
    }

    fn starts_word(&self) -> bool {
        self.position == 0 || !self.characters[self.position - 1].1.is_alphabetic()
    }

    /// Whether this is the `sqrt` of `zsqrt(1 - 4z)`.
    fn is_root_after_variable(&self) -> bool {
        let last = self.tokens.last().and_then(Token::name);
        matches!(last, Some("x" | "z" | "t")) && self.looking_at("sqrt(")
    }

    fn token(&mut self) -> Result<()> {
        let at = self.at();
        let c = self.peek(0);
        let is_special = self.growth_word(at)? || self.sum_word(at)?;
        if is_special || self.phrase(at)? || self.placeholder(at) {
            return Ok(());
        }
        let mut signs = LONG_SIGNS.iter().filter(|(sign, _)| sign.starts_with(c));
        if let Some((_, kind)) = signs.find(|(sign, _)| self.eat(sign)) {
            self.push(at, kind.clone());
            return Ok(());
        }
        if c.is_ascii_digit() || c == '.' && self.peek(1).is_ascii_digit() {
            self.number(at)
        } else if matches!(c, '⁻' | '⁺') || SUPERSCRIPTS.contains(c) {
            self.superscript(at)
        } else if is_letter(c) || self.declared_name().is_some() {
            self.word(at)
        } else if self.eat("\\") {
            self.command(at)
        } else {
            self.position += 1;
            self.single(at, c)
        }
    }

    /// Takes a word or a sign of an asymptotic claim, if the text is one and has it here.
    fn growth_word(&mut self, at: usize) -> Result<bool> {
        let is_inside_word = self.peek(0).is_ascii_alphabetic() && !self.starts_word();
        if self.vocabulary != Vocabulary::Growth || is_inside_word {
            return Ok(false);
        }
        let Some((meaning, length)) = growth_words::meaning(&self.text[at..]) else {
            return Ok(false);
        };
        let found = &self.text[at..at + length];
        self.position += found.chars().count();
        match meaning {
            Meaning::Word(word) => self.push(at, Kind::Growth(word)),
            Meaning::Name(name) => self.push(at, Kind::Name(name.into())),
            Meaning::Arrow => self.push(at, Kind::Arrow),
            Meaning::Refused => return Err(growth_words::refusal(at, found)),
        }
        Ok(true)
    }

    /// The same for a binomial sum.
    fn sum_word(&mut self, at: usize) -> Result<bool> {
        let is_inside_word = self.peek(0).is_ascii_alphabetic() && !self.starts_word();
        if self.vocabulary != Vocabulary::Sums || is_inside_word {
            return Ok(false);
        }
        let Some((meaning, length)) = sum_words::meaning(&self.text[at..]) else {
            return Ok(false);
        };
        let found = &self.text[at..at + length];
        self.position += found.chars().count();
        match meaning {
            sum_words::Meaning::Word(word) => self.push(at, Kind::Sums(word)),
            sum_words::Meaning::Open(sign) => self.push(at, Kind::Open(sign)),
            sum_words::Meaning::Close(sign) => self.push(at, Kind::Close(sign)),
            sum_words::Meaning::Nothing => {}
            sum_words::Meaning::Refused => return Err(sum_words::refusal(at, found)),
        }
        Ok(true)
    }

    /// Takes one of the phrases that may stand around a formula, if one starts here.
    fn phrase(&mut self, at: usize) -> Result<bool> {
        let c = self.peek(0);
        let may_start = self.starts_word() || self.is_root_after_variable();
        if !(c.is_ascii_alphabetic() || "%([-".contains(c)) || !may_start || self.is_in_formula() {
            return Ok(false);
        }
        let rest = &self.text[at..];
        let Some((kind, length)) = self.reference(rest).or_else(|| known_words(rest)) else {
            return Ok(false);
        };
        let found = self.text[at..at + length].trim_end();
        if self
            .declared_name()
            .is_some_and(|name| name.len() >= found.len())
        {
            return Ok(false);
        }
        if kind == Kind::Prose(Phrase::ContinuedFraction) {
            return Err(continued_fraction(at));
        }
        if kind == Kind::Prose(Phrase::OtherSeries) {
            let message = "only the ordinary generating function is read, \
                           not an e.g.f. or a series of another kind";
            return Err(Error::new(at, message));
        }
        self.position += found.chars().count();
        self.push(at, kind);
        Ok(true)
    }

    /// Whether this is a lone letter before an operator, or a minus sign before a number. No phrase
    /// starts so, and a long formula has little else.
    fn is_in_formula(&self) -> bool {
        let is_spaced = self.peek(1) == ' ';
        let next = self.peek(1 + usize::from(is_spaced));
        match self.peek(0) {
            '-' => next.is_ascii_digit(),
            c if c.is_ascii_alphabetic() => "*/^+)".contains(next) || is_spaced && next == '-',
            _ => false,
        }
    }

    /// The token for an entry in brackets that stands apart after a formula, and its length.
    fn reference(&self, rest: &str) -> Option<(Kind, usize)> {
        let follows_formula =
            self.gap > Gap::None && self.tokens.last().is_some_and(Token::ends_factor);
        let (entry, length) = entries::bracketed_entry(rest).filter(|_| follows_formula)?;
        Some((Kind::Entry(entry.into()), length))
    }

    /// Takes the `_Z` of Maple's `RootOf`, unless it is the subscript of a name.
    fn placeholder(&mut self, at: usize) -> bool {
        let follows_name = self.tokens.last().is_some_and(|last| last.name().is_some());
        let is_subscript = follows_name && self.gap == Gap::None;
        let found = !is_subscript && self.eat("_Z");
        if found {
            self.push(at, Kind::Name("_Z".into()));
        }
        found
    }

    fn single(&mut self, at: usize, c: char) -> Result<()> {
        if c.is_whitespace() || c == INVISIBLE {
            self.gap = self.gap.max(match c {
                INVISIBLE => Gap::None,
                _ if characters::ends_line(c) => Gap::Break,
                _ => Gap::Space,
            });
            return Ok(());
        }
        if let Some((numerator, denominator)) = characters::vulgar_fraction(c) {
            let number = Number {
                numerator: numerator.to_string(),
                denominator: denominator.to_string(),
                rounding: Rounding::Exact,
                parameter: None,
            };
            self.push(at, Kind::Number(number));
            return Ok(());
        }
        if c == '″' {
            self.push(at, Kind::Symbol('\''));
            self.push(at, Kind::Symbol('\''));
            return Ok(());
        }
        let kind = signs::single(c).ok_or_else(|| unexpected_character(at, c))?;
        self.push(at, kind);
        Ok(())
    }

    fn number(&mut self, at: usize) -> Result<()> {
        let touches = self.gap == Gap::None && self.tokens.last().is_some_and(Token::ends_factor);
        if self.peek(0) == '.' && touches {
            let message =
                "this dot is ambiguous: write `*` for a product, or a 0 before a decimal point";
            return Err(Error::new(at, message));
        }
        let mut numerator = self.digits();
        let mut denominator = String::from("1");
        let mut rounding = Rounding::Exact;
        if self.peek(1).is_ascii_digit() && self.eat(".") {
            if numerator.is_empty() {
                numerator.push('0');
            }
            let mut places = self.digits();
            if self.vocabulary != Vocabulary::Growth {
                places.truncate(places.trim_end_matches('0').len());
            } else if self.eat("...") || self.eat("..") || self.eat("…") {
                rounding = Rounding::Certain;
            } else {
                rounding = Rounding::Possible;
            }
            for digit in places.chars() {
                numerator.push(digit);
                denominator.push('0');
            }
        }
        let sign = usize::from(matches!(self.peek(1), '+' | '-'));
        if matches!(self.peek(0), 'e' | 'E') && self.peek(1 + sign).is_ascii_digit() {
            let message = "`e` after a number is ambiguous: write `*10^k`, or `*e` for a variable";
            return Err(Error::new(self.at(), message));
        }
        let number = Number {
            numerator,
            denominator,
            rounding,
            parameter: None,
        };
        self.push(at, Kind::Number(number));
        Ok(())
    }

    fn superscript(&mut self, at: usize) -> Result<()> {
        let negative = self.eat("⁻");
        if !negative {
            self.eat("⁺");
        }
        let digits = self.digits_among(SUPERSCRIPTS);
        if digits.is_empty() {
            return Err(Error::new(at, "this exponent has no digits"));
        }
        self.push(at, Kind::Superscript { negative, digits });
        Ok(())
    }

    /// The longest declared name that starts here.
    fn declared_name(&self) -> Option<&String> {
        let starting = self.declared.iter().filter(|name| self.looking_at(name));
        starting.max_by_key(|name| name.len())
    }

    /// Takes a known word, a declared name, or else a single letter.
    fn word(&mut self, at: usize) -> Result<()> {
        let declared = self.declared_name().cloned();
        let letters = (0..MAX_WORD_LENGTH).map(|ahead| self.peek(ahead));
        let word: String = letters.take_while(|&c| is_letter(c)).collect();
        let word = word.to_lowercase();
        let is_declared = declared
            .as_ref()
            .is_some_and(|name| name.len() >= word.len());
        if self.starts_word() && !is_declared {
            if is_irrational(&word) {
                return Err(irrational(at, &word));
            }
            if matches!(&word[..], "diff" | "deriv" | "derivative") {
                self.position += word.len();
                self.push(at, Kind::Derivative);
                return Ok(());
            }
        }
        let stem = match declared {
            Some(name) => name,
            None if matches!(self.peek(0), 'π' | 'Π' | 'Σ') => {
                return Err(irrational(at, &self.peek(0).to_string()));
            }
            None => self.peek(0).to_string(),
        };
        self.position += stem.chars().count();
        self.name(at, stem);
        Ok(())
    }

    /// Takes the index that may follow a name: `x1`, `x_1`, `x_{1}`, `x[1]` and `x₁` are one name.
    fn name(&mut self, at: usize, stem: String) {
        let start = self.position;
        for (open, close) in [("", ""), ("_", ""), ("_{", "}"), ("[", "]")] {
            if self.eat(open) {
                let index = self.digits() + &self.digits_among(SUBSCRIPTS);
                if !index.is_empty() && self.eat(close) {
                    self.push(at, Kind::Name(stem + &index));
                    return;
                }
            }
            self.position = start;
        }
        self.push(at, Kind::Name(stem));
    }

    /// Takes what follows a backslash.
    fn command(&mut self, at: usize) -> Result<()> {
        if self.may_be_quotient() {
            return Err(latex::backslash_between_factors(at));
        }
        let word = self.take(|c| c.is_ascii_alphabetic().then_some(c));
        if word.is_empty() && matches!(self.peek(0), '{' | '}') {
            return Ok(());
        }
        let command = if word.is_empty() {
            let sign = self.peek(0);
            self.position += 1 + usize::from(self.looking_at("\r\n"));
            latex::sign(sign)
        } else {
            latex::command(&word)
        };
        match command {
            Some(Command::Token(Kind::Fraction)) => self.fraction(at),
            Some(Command::Token(kind)) => self.push(at, kind),
            Some(Command::Space(gap)) => self.gap = self.gap.max(gap),
            Some(Command::Font) => self.drop_braces(at)?,
            Some(Command::Letter) => self.name(at, word),
            None if word == "sim" => return Err(unexpected_character(at, '~')),
            None if is_irrational(&word) => return Err(irrational(at, &format!("\\{word}"))),
            None => return Err(Error::new(at, format!("unknown LaTeX command `\\{word}`"))),
        }
        Ok(())
    }

    /// Whether the backslash before this place stands between two factors, as it does in PARI.
    fn may_be_quotient(&self) -> bool {
        if self.is_latex || !self.tokens.last().is_some_and(Token::ends_factor) {
            return false;
        }
        let next = (0..).map(|ahead| self.peek(ahead)).find(|&c| c != ' ');
        next.is_some_and(|c| c.is_alphanumeric() || c == '(')
    }

    /// In `\frac12`, each digit is an argument.
    fn fraction(&mut self, at: usize) {
        self.push(at, Kind::Fraction);
        for _ in 0..2 {
            self.take(|c| (c == ' ').then_some(c));
            if !self.peek(0).is_ascii_digit() {
                break;
            }
            let digit = Number::integer(self.peek(0).into());
            self.push(self.at(), Kind::Number(digit));
            self.position += 1;
        }
    }

    /// The braces of `\mathrm{c}(x)` are no brackets, so the letters inside touch what follows.
    fn drop_braces(&mut self, at: usize) -> Result<()> {
        let is_inside = |c: char| c.is_alphanumeric() || c == ' ';
        let length = (1..).take_while(|&i| is_inside(self.peek(i))).count();
        if self.peek(0) != '{' || self.peek(length + 1) != '}' {
            return Err(Error::new(
                at,
                "expected letters in braces after this command",
            ));
        }
        self.characters[self.position].1 = INVISIBLE;
        self.characters[self.position + length + 1].1 = INVISIBLE;
        Ok(())
    }
}
