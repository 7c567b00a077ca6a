//! The grammar of school mathematics: −x² is −(x²), powers group from the right, and 2x is 2·x.

use super::expression::{Expression, FUNCTIONS, Operator};
use super::tokens::{COORDINATES, Fault, Token};

/// Keeps the recursion far from the end of the stack.
const MAX_NESTING: usize = 64;

pub struct Parser {
    /// From the last to the next.
    tokens: Vec<(usize, Token)>,
    /// The number of coordinates that may be named.
    dimension: usize,
    nesting: usize,
    /// How many tokens were left after the last coordinate.
    left_after_coordinate: usize,
}

type Parsed = Result<Expression, Fault>;

fn opens(token: &Token) -> bool {
    matches!(token, Token::Sign('(' | '[' | '{'))
}

impl Parser {
    pub fn parse(mut tokens: Vec<(usize, Token)>, dimension: usize) -> Parsed {
        tokens.reverse();
        let mut parser = Self { tokens, dimension, nesting: 0, left_after_coordinate: 0 };
        let expression = parser.sum()?;
        match parser.peek() {
            Token::End => Ok(expression),
            Token::Sign(')') => parser.fault("this bracket closes nothing"),
            Token::Sign(',') => parser.fault("a comma is out of place; decimals take a point"),
            _ => parser.fault("a sign such as * or + is missing"),
        }
    }

    fn next(&self) -> &(usize, Token) {
        self.tokens.last().expect("the end is never taken")
    }

    fn peek(&self) -> &Token {
        &self.next().1
    }

    fn fault<T>(&self, problem: impl Into<String>) -> Result<T, Fault> {
        Err((self.next().0, problem.into()))
    }

    /// From the next on.
    fn ahead(&self) -> impl Iterator<Item = &Token> {
        self.tokens.iter().rev().map(|(_, token)| token)
    }

    /// A round bracket stands for any.
    fn take(&mut self, sign: char) -> bool {
        self.tokens.pop_if(|(_, token)| *token == Token::Sign(sign) || (sign == '(' && opens(token))).is_some()
    }

    fn expect(&mut self, sign: char) -> Result<(), Fault> {
        if self.take(sign) { Ok(()) } else { self.fault(format!("{sign:?} is missing")) }
    }

    fn sum(&mut self) -> Parsed {
        let mut sum = self.product()?;
        loop {
            let operator = if self.take('+') {
                Operator::Add
            } else if self.take('-') {
                Operator::Subtract
            } else {
                return Ok(sum);
            };
            sum = Expression::binary(operator, sum, self.product()?);
        }
    }

    fn product(&mut self) -> Parsed {
        let (mut product, mut has_divided) = (self.signed()?, false);
        loop {
            let is_implied = matches!(self.peek(), Token::Name(_)) || opens(self.peek());
            if self.is_at_index() {
                return self.fault(format!("this looks like an index; {COORDINATES}, and a product takes *"));
            }
            if is_implied && has_divided {
                return self.fault("after a division, write * or brackets to show whether this multiplies or divides");
            }
            has_divided = self.take('/');
            if !(has_divided || is_implied || self.take('*')) {
                return Ok(product);
            }
            product = Expression::binary(
                if has_divided { Operator::Divide } else { Operator::Multiply },
                product,
                self.signed()?,
            );
        }
    }

    /// Whether the next bracket, which follows a factor, is an index in some language: x(1), y[0], x{1} or x[i].
    fn is_at_index(&self) -> bool {
        let mut depth = 0;
        let is_within = |token: &&Token| {
            depth += i32::from(opens(token)) - i32::from(**token == Token::Sign(')'));
            depth > 0
        };
        let inside: Vec<_> = self.ahead().take_while(is_within).skip(1).collect();
        let follows_coordinate = self.tokens.len() == self.left_after_coordinate;
        match (self.peek(), &inside[..]) {
            (Token::Sign('('), [Token::Number(index)] | [Token::Sign('-'), Token::Number(index)]) => {
                follows_coordinate && index.fract() == 0.0
            }
            (Token::Sign('[' | '{'), [_]) if follows_coordinate => true,
            (Token::Sign('[' | '{'), _) => !inside.iter().any(|token| matches!(token, Token::Name(_))),
            _ => false,
        }
    }

    /// x, y or z, or x[0], x[1] or x[2] as in FEniCS.
    fn coordinate(&mut self, name: &str) -> Parsed {
        let (axis, length) = match (name, &self.ahead().skip(1).take(3).collect::<Vec<_>>()[..]) {
            ("x", [Token::Sign('['), Token::Number(index @ (0.0 | 1.0 | 2.0)), Token::Sign(')')]) => {
                (*index as usize, 4)
            }
            _ => (usize::from(name.as_bytes()[0] - b'x'), 1),
        };
        if axis >= self.dimension {
            return self.fault("a flat domain has no z, and so no x[2]: indices count from 0");
        }
        self.tokens.truncate(self.tokens.len() - length);
        self.left_after_coordinate = self.tokens.len();
        Ok(Expression::Coordinate(axis))
    }

    fn signed(&mut self) -> Parsed {
        self.nesting += 1;
        let signed = if self.nesting > MAX_NESTING {
            return self.fault(format!("the formula is nested more than {MAX_NESTING} deep"));
        } else if self.take('-') {
            Expression::binary(Operator::Multiply, Expression::Constant(-1.0), self.signed()?)
        } else if self.take('+') {
            self.signed()?
        } else {
            let base = self.operand()?;
            if self.take('^') { Expression::binary(Operator::Power, base, self.signed()?) } else { base }
        };
        self.nesting -= 1;
        Ok(signed)
    }

    fn operand(&mut self) -> Parsed {
        let operand = match self.peek().clone() {
            Token::Number(number) => Expression::Constant(number),
            Token::Sign('(' | '[' | '{') => return self.bracketed(1).map(|mut inner| inner.remove(0)),
            Token::Name(name) => match name.as_str() {
                "pi" => Expression::Constant(std::f64::consts::PI),
                "e" => Expression::Constant(std::f64::consts::E),
                "x" | "y" | "z" => return self.coordinate(&name),
                "frac" => return self.fraction(),
                _ => return self.call(&name),
            },
            Token::End => return self.fault("the formula ends too early"),
            Token::Sign(sign) => {
                return self.fault(format!("a number, a name or a bracket is missing before {sign:?}"));
            }
        };
        self.tokens.pop();
        Ok(operand)
    }

    /// LaTeX's \frac{a}{b}.
    fn fraction(&mut self) -> Parsed {
        self.tokens.pop();
        let mut part = || match self.peek() {
            Token::Sign('{') => Ok(self.bracketed(1)?.remove(0)),
            _ => self.fault("a fraction is written \\frac{a}{b}, or (a)/(b)"),
        };
        Ok(Expression::binary(Operator::Divide, part()?, part()?))
    }

    fn call(&mut self, name: &str) -> Parsed {
        const OPERATORS: [(&str, Operator); 3] =
            [("pow", Operator::Power), ("min", Operator::Min), ("max", Operator::Max)];
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|(own, _)| *own == name) {
            self.tokens.pop();
            let is_square = *self.peek() == Token::Sign('[');
            let argument = self.bracketed(1)?.remove(0);
            if name == "sqrt" && is_square && opens(self.peek()) {
                return self.fault("write another root as a power, such as x^(1/3), and a product with *");
            }
            return Ok(Expression::call(function, argument));
        }
        let Some(&(_, operator)) = OPERATORS.iter().find(|(own, _)| *own == name) else {
            let known: Vec<_> = FUNCTIONS.iter().map(|own| own.0).chain(OPERATORS.map(|own| own.0)).collect();
            if name.trim_end_matches(|own: char| own.is_ascii_digit()) == "x" {
                return self.fault(format!("{name} is unknown; {COORDINATES}"));
            }
            return self.fault(format!(
                "{name} is unknown; products need *, and the names are x, y, z, pi, e, {}",
                known.join(", ")
            ));
        };
        self.tokens.pop();
        let mut arguments = self.bracketed(2)?;
        Ok(Expression::binary(operator, arguments.remove(0), arguments.remove(0)))
    }

    fn bracketed(&mut self, count: usize) -> Result<Vec<Expression>, Fault> {
        let argument = |index| self.expect(if index == 0 { '(' } else { ',' }).and_then(|()| self.sum());
        let arguments = (0..count).map(argument).collect::<Result<_, _>>()?;
        self.expect(')')?;
        Ok(arguments)
    }
}
