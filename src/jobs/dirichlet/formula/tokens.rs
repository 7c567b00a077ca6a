//! From typed text to numbers, names and signs. It takes the spellings of NumPy, MATLAB and LaTeX too.

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// In lower case.
    Name(String),
    /// One of + - * / ^ ( [ { ) and the comma. All closing brackets are the round one.
    Sign(char),
    End,
}

/// What is wrong, and at which character.
pub type Fault = (usize, String);

pub const COORDINATES: &str = "the coordinates are x, y and z, or x[0], x[1] and x[2]";

/// What programs write before a function's name.
const LIBRARIES: [&str; 10] = ["np", "numpy", "jnp", "math", "torch", "sp", "sym", "sympy", "ufl", "std"];
const SYNONYMS: [(&str, &str); 9] = [
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("fabs", "abs"),
    ("power", "pow"),
    ("minimum", "min"),
    ("maximum", "max"),
    ("dfrac", "frac"),
    ("tfrac", "frac"),
];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Each token with the position of its first character.
pub fn tokens(text: &[char]) -> Result<Vec<(usize, Token)>, Fault> {
    let run =
        |from: usize, belongs: fn(&char) -> bool| from + text[from..].iter().take_while(|&next| belongs(next)).count();
    let word = |start: usize, end: usize| text[start..end].iter().collect::<String>().to_lowercase();
    let name = |word: &str| Token::Name(SYNONYMS.iter().find(|own| own.0 == word).map_or(word, |own| own.1).into());
    let is_margin = |own: &char| own.is_whitespace() || *own == '$';
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(&first) = text.get(start) {
        let (mut end, second) = (start + 1, text.get(start + 1).copied().unwrap_or(' '));
        let mut push = |token| tokens.push((start, token));
        match first {
            // MATLAB's operators on each entry.
            '.' if matches!(second, '^' | '*' | '/') => {}
            '.' if !second.is_ascii_digit() => {
                return Err((start, "this point is no decimal point; write a function as in sqrt(x)".into()));
            }
            '0'..='9' | '.' => {
                end = run(start, |next| next.is_ascii_digit() || *next == '.');
                match text[end..] {
                    ['e' | 'E', '0'..='9', ..] => end = run(end + 1, char::is_ascii_digit),
                    ['e' | 'E', '+' | '-' | '−', '0'..='9', ..] => end = run(end + 2, char::is_ascii_digit),
                    // MATLAB's 2.5.^x
                    ['^' | '*' | '/', ..] if text[end - 1] == '.' => end -= 1,
                    _ => {}
                }
                let digits = word(start, end).replace('−', "-");
                push(Token::Number(digits.parse().map_err(|_| (start, format!("{digits} is not a number")))?));
            }
            'a'..='z' | 'A'..='Z' => {
                end = run(start, char::is_ascii_alphanumeric);
                let word = word(start, end);
                match text[end..] {
                    ['.', 'a'..='z' | 'A'..='Z', ..] if LIBRARIES.contains(&word.as_str()) => end += 1,
                    [':', ':', ..] if LIBRARIES.contains(&word.as_str()) => end += 2,
                    _ => push(name(&word)),
                }
            }
            // LaTeX's spaces.
            '\\' if matches!(second, ',' | ';' | ':' | '!' | ' ') && end < text.len() => end += 1,
            '\\' if matches!(second, '{' | '}') => {}
            '\\' if second.is_ascii_alphabetic() => {
                end = run(start + 1, char::is_ascii_alphabetic);
                match word(start + 1, end).as_str() {
                    "left" | "right" | "big" | "bigl" | "bigr" => {}
                    "cdot" | "times" => push(Token::Sign('*')),
                    "div" => push(Token::Sign('/')),
                    command => push(name(command)),
                }
            }
            '$' if [&text[..start], &text[start..]].iter().any(|side| side.iter().all(is_margin)) => {}
            _ if SUPERSCRIPTS.contains(&first) || (first == '⁻' && SUPERSCRIPTS.contains(&second)) => {
                end = run(start + 1, |next| SUPERSCRIPTS.contains(next));
                let digits =
                    text[start..end].iter().filter_map(|own| SUPERSCRIPTS.iter().position(|digit| digit == own));
                let exponent = digits.fold(0.0, |exponent, digit| 10.0 * exponent + digit as f64);
                push(Token::Sign('^'));
                push(Token::Number(if first == '⁻' { -exponent } else { exponent }));
            }
            'π' => push(name("pi")),
            '*' if second == '*' => {
                end += 1;
                push(Token::Sign('^'));
            }
            '√' => push(name("sqrt")),
            '−' | '–' => push(Token::Sign('-')),
            '×' | '·' | '⋅' => push(Token::Sign('*')),
            '÷' => push(Token::Sign('/')),
            ']' | '}' => push(Token::Sign(')')),
            '+' | '-' | '*' | '/' | '^' | '(' | '[' | '{' | ')' | ',' => push(Token::Sign(first)),
            _ if first.is_whitespace() => {}
            '_' | '₀'..='₉' | ':' => {
                return Err((start, format!("subscripts and slices are not read; {COORDINATES}")));
            }
            '|' => return Err((start, "bars are not read; write abs(x), or sqrt(x^2 + y^2) for a length".into())),
            '=' => return Err((start, "write only what stands to the right of the =".into())),
            _ => return Err((start, format!("{first:?} has no meaning here"))),
        }
        start = end;
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}
