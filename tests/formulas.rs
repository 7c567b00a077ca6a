//! Formulas as people type them.

use brenier::Point;
use brenier::jobs::dirichlet::Formula;
use brenier::spline::Potential;
use proptest::prelude::*;

use crate::common::testing::seeded;

#[test]
fn formulas_mean_what_they_do_on_paper() {
    let (x, y, z) = (0.5_f64, -2.0_f64, 3.0_f64);
    for (text, value) in [
        ("x**2", x * x),
        ("-y^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("1 - 2 - 3", -4.0),
        ("8/4/2", 1.0),
        (" 2x \t+ 3(y + 1)\n", 2.0 * x - 3.0),
        ("2x^2y", -1.0),
        ("SIN(PI*X) − Z²", 1.0 - z * z),
        ("1.5e-1 + .5E1 + 2e", 5.15 + 2.0 * std::f64::consts::E),
        ("e^x × √(z)", x.exp() * z.sqrt()),
        ("y^3 + max(x, y) + pow(z, x)", y.powi(3) + x + z.powf(x)),
        ("x[0]*x[0] + x[1] x [2]", x * x + y * z),
        ("x.^2.*y./z + 2.5.^x", x * x * y / z + 2.5_f64.powf(x)),
        ("np.sqrt(z) + Math.PI * math.fabs(y)", z.sqrt() + 2.0 * std::f64::consts::PI),
        ("numpy.power(z, 2) + std::max(x, np.arctan(y))", 9.5),
        (r"$\frac{2x^2 + y}{4} z$", -1.125),
        (r"\sqrt{z}\,\cdot\left(x + 1\right)^{2} + 2\cos\left[\pi\right]", z.sqrt() * 2.25 - 2.0),
        ("y¹⁰ + y²³ + y⁻¹", 1024.0 + y.powi(23) - 0.5),
        ("x(1 - y) + x[1 - y] + 2{z} + (x + 1)(2)", 12.0),
        ("U3DS1", (x * x + 5.0 * y * y + 15.0 * z * z) / 2.0),
    ] {
        assert!((Formula::parse(text).unwrap().value(&Point::from([x, y, z])) - value).abs() < 1e-12, "{text}");
    }
}

#[test]
fn a_mistake_is_pointed_at() {
    assert_eq!(
        Formula::<3>::parse("x + * y").unwrap_err().to_string().lines().skip(1).collect::<Vec<_>>(),
        ["    x + * y", "        ^"]
    );
    let (long, deep) = ("x+".repeat(1001), "(".repeat(900));
    for (text, cause) in [
        ("", "ends too early"),
        ("sin x", "character 5, '(' is missing"),
        ("(x", "')' is missing"),
        ("x)", "closes nothing"),
        ("xy", "xy is unknown"),
        ("1,5", "decimals"),
        ("1/2x", "character 4"),
        ("x 2", "sign"),
        ("x $ y", "'$'"),
        ("x(1)^2 + x(2)^2", "like an index"),
        ("x[3]", "like an index"),
        ("x[-1]", "like an index"),
        ("x[1 + 1]", "like an index"),
        ("x[(1)]", "like an index"),
        ("x[[1]]", "like an index"),
        ("x[y]", "like an index"),
        ("x{1}", "like an index"),
        ("y[0]", "like an index"),
        ("x[0][1]", "like an index"),
        ("x[0](1)", "like an index"),
        ("sin(x)[0]", "like an index"),
        ("x[:, 0]", "x[0], x[1] and x[2]"),
        ("x_1 + x_{2}", "x[0], x[1] and x[2]"),
        ("x₁", "x[0], x[1] and x[2]"),
        ("x1^2", "x[0], x[1] and x[2]"),
        (r"\sqrt[3]{x}", "x^(1/3)"),
        (r"\frac12", r"\frac{a}{b}"),
        (r"\alpha x", "alpha is unknown"),
        ("p.x", "no decimal point"),
        ("|x|", "abs(x)"),
        (&long, "too long"),
        (&deep, "nested"),
    ] {
        let message = Formula::<3>::parse(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn derivatives_agree_with_differences() {
    let functions = "exp log sqrt cbrt abs sin cos tan asin acos atan sinh cosh tanh"
        .split(' ')
        .map(|name| format!("{name}(x*y + z^2/3)"));
    for text in functions.chain(["x^y / (1 + z)".into(), "min(x^3, y) - 2^z".into()]) {
        let (formula, point) = (Formula::parse(&text).unwrap(), Point::from([0.4, 0.7, 0.6]));
        for axis in 0..3 {
            let [before, jet, after] =
                [-1e-5, 0.0, 1e-5].map(|step| formula.jet(&(point + Point::<3>::ith(axis, step))));
            assert!(((after.value - before.value) / 2e-5 - jet.gradient[axis]).abs() < 1e-7, "{text}");
            assert!(((after.gradient - before.gradient) / 2e-5 - jet.hessian.column(axis)).norm() < 1e-7, "{text}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn any_text_is_read_or_gets_a_place(text in r"(x|y|z|2|\.|e|E|pi|sin|max|np\.|\\frac|\\sqrt|[-+*/^(), ²−é\[\]{}⁻]){0,14}") {
        match Formula::<3>::parse(&text) {
            Ok(formula) => {
                let [plain, bracketed] = [formula, Formula::parse(&format!("({text})")).unwrap()].map(|own| own.value(&Point::repeat(0.3)));
                prop_assert_eq!(plain.to_bits(), bracketed.to_bits());
            }
            Err(error) => prop_assert!(error.to_string().contains("at character")),
        }
    }

    #[test]
    fn a_number_in_brackets_after_a_coordinate_is_never_a_factor(text in r"[xyz] ?[\[({]-?[0-9]{1,2}[\])}]") {
        let value = Formula::<3>::parse(&text).map(|formula| formula.value(&Point::from([0.3, 0.71, 1.13])));
        let axis = text.replace(' ', "").strip_prefix("x[").and_then(|rest| rest[..rest.len() - 1].parse::<usize>().ok());
        prop_assert_eq!(value.ok(), axis.and_then(|axis| [0.3, 0.71, 1.13].get(axis).copied()));
    }
}
