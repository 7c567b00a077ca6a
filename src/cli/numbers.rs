//! A flag's list of numbers.

#[derive(Clone, Default)]
pub struct Numbers(pub Vec<f64>);

pub fn numbers(text: &str) -> Result<Numbers, String> {
    let number = |part: &str| part.trim().replace('−', "-").parse().map_err(|_| format!("{part:?} is not a number"));
    text.trim_matches(['(', ')', ' ']).split(',').map(number).collect::<Result<_, _>>().map(Numbers)
}
