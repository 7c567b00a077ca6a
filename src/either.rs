/// Something of the plane or of space, as users choose when the program runs.
#[derive(Clone)]
pub enum Either<P, S> {
    Plane(P),
    Space(S),
}

/// Evaluates the same expression for either dimension.
macro_rules! either {
    ($value:expr, $inner:ident => $expression:expr) => {
        match $value {
            $crate::either::Either::Plane($inner) => $expression,
            $crate::either::Either::Space($inner) => $expression,
        }
    };
}
pub(crate) use either;
