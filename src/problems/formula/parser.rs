//! The grammar of school mathematics: −x² is −(x²), powers group from the right, and 2x is 2·x.

use super::expression::{Expression, FUNCTIONS, Operator};
use super::tokens::{Fault, Token};

/// Keeps the recursion far from the end of the stack.
const MAX_NESTING: usize = 64;

pub struct Parser {
    /// From the last to the next.
    tokens: Vec<(usize, Token)>,
    /// The number of coordinates that may be named.
    dimension: usize,
    nesting: usize,
}

type Parsed = Result<Expression, Fault>;

impl Parser {
    pub fn parse(mut tokens: Vec<(usize, Token)>, dimension: usize) -> Parsed {
        tokens.reverse();
        let mut parser = Self { tokens, dimension, nesting: 0 };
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

    fn take(&mut self, sign: char) -> bool {
        self.tokens.pop_if(|(_, token)| *token == Token::Sign(sign)).is_some()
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
            let is_implied = matches!(self.peek(), Token::Name(_) | Token::Sign('('));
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
            Token::Sign('(') => return self.bracketed(1).map(|mut inner| inner.remove(0)),
            Token::Name(name) => match name.as_str() {
                "pi" => Expression::Constant(std::f64::consts::PI),
                "e" => Expression::Constant(std::f64::consts::E),
                "z" if self.dimension < 3 => return self.fault("a flat domain has no z"),
                "x" | "y" | "z" => Expression::Coordinate(usize::from(name.as_bytes()[0] - b'x')),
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

    fn call(&mut self, name: &str) -> Parsed {
        const OPERATORS: [(&str, Operator); 3] =
            [("pow", Operator::Power), ("min", Operator::Min), ("max", Operator::Max)];
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|(own, _)| *own == name) {
            self.tokens.pop();
            return Ok(Expression::call(function, self.bracketed(1)?.remove(0)));
        }
        let Some(&(_, operator)) = OPERATORS.iter().find(|(own, _)| *own == name) else {
            let known: Vec<_> = FUNCTIONS.iter().map(|own| own.0).chain(OPERATORS.map(|own| own.0)).collect();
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
