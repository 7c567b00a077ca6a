//! From typed text to numbers, names and signs.

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// In lower case.
    Name(String),
    /// One of + - * / ^ ( ) ,
    Sign(char),
    End,
}

/// What is wrong, and at which character.
pub type Fault = (usize, String);

/// Each token with the position of its first character.
pub fn tokens(text: &[char]) -> Result<Vec<(usize, Token)>, Fault> {
    let run =
        |from: usize, belongs: fn(&char) -> bool| from + text[from..].iter().take_while(|&next| belongs(next)).count();
    let power = |exponent| [Token::Sign('^'), Token::Number(exponent)];
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(&first) = text.get(start) {
        let mut end = start + 1;
        let mut push = |token| tokens.push((start, token));
        match first {
            '0'..='9' | '.' => {
                end = run(start, |next| next.is_ascii_digit() || *next == '.');
                match text[end..] {
                    ['e' | 'E', '0'..='9', ..] => end = run(end + 1, char::is_ascii_digit),
                    ['e' | 'E', '+' | '-' | '−', '0'..='9', ..] => end = run(end + 2, char::is_ascii_digit),
                    _ => {}
                }
                let digits = text[start..end].iter().collect::<String>().replace('−', "-");
                push(Token::Number(digits.parse().map_err(|_| (start, format!("{digits} is not a number")))?));
            }
            'a'..='z' | 'A'..='Z' => {
                end = run(start, char::is_ascii_alphanumeric);
                push(Token::Name(text[start..end].iter().collect::<String>().to_lowercase()));
            }
            'π' => push(Token::Name("pi".into())),
            '²' => power(2.0).into_iter().for_each(push),
            '³' => power(3.0).into_iter().for_each(push),
            '⁴' => power(4.0).into_iter().for_each(push),
            '*' if text.get(end) == Some(&'*') => {
                end += 1;
                push(Token::Sign('^'));
            }
            '√' => push(Token::Name("sqrt".into())),
            '−' | '–' => push(Token::Sign('-')),
            '×' | '·' | '⋅' => push(Token::Sign('*')),
            '÷' => push(Token::Sign('/')),
            '[' | '{' => push(Token::Sign('(')),
            ']' | '}' => push(Token::Sign(')')),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' => push(Token::Sign(first)),
            _ if first.is_whitespace() => {}
            _ => return Err((start, format!("{first:?} has no meaning here"))),
        }
        start = end;
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}
