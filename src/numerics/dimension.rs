//! Choosing the dimension when the program runs.

/// Something of the plane or of space.
#[derive(Clone)]
pub enum AnyDimension<P, S> {
    Plane(P),
    Space(S),
}

/// Evaluates the same expression for what an [`AnyDimension`] holds, whichever that is.
macro_rules! with_dimension {
    ($value:expr, $inner:ident => $expression:expr) => {
        match $value {
            $crate::numerics::dimension::AnyDimension::Plane($inner) => $expression,
            $crate::numerics::dimension::AnyDimension::Space($inner) => $expression,
        }
    };
}
pub(crate) use with_dimension;
