//! `brenier tables`

use brenier::jobs::dirichlet::tables::{ROUND_OFF, Row, published};
use brenier::jobs::dirichlet::{Errors, Report};
use serde_json::json;

use crate::progress_bar::Bar;
use crate::{Failure, Outcome, memory};

const TITLES: [&str; 14] = [
    "Algorithms 1 and 2 from various starts",
    "quadratics",
    "an exponential",
    "by degree, on six tetrahedra",
    "by degree, on 48 tetrahedra",
    "a smooth square root",
    "a square root with a singular corner",
    "times at D = 9 (ours for u3ds3)",
    "the cube and the letters at D = 9",
    "the ball",
    "three quarters of the ball",
    "the cube at D = 6",
    "the letter L at D = 6",
    "the torus at D = 4",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Which of the 14 tables [default: all, which takes about ten minutes]
    #[arg(value_name = "N", value_parser = clap::value_parser!(u8).range(1..=14))]
    tables: Vec<u8>,
}

struct Comparison {
    row: Row,
    ours: Report,
    remark: &'static str,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let tables: Vec<usize> = if arguments.tables.is_empty() {
        (1..=14).collect()
    } else {
        arguments.tables.iter().map(|&table| table.into()).collect()
    };
    let (mut converged, mut rows, mut texts) = (true, Vec::new(), Vec::new());
    for table in tables {
        let (rivals, own): (Vec<_>, Vec<_>) =
            published().into_iter().filter(|row| row.table == table).partition(Row::is_rival);
        let count = own.len();
        let compare = |(index, row)| {
            eprintln!("table {table}, row {} of {count}", index + 1);
            Comparison::new(row)
        };
        let comparisons = own.into_iter().enumerate().map(compare).collect::<Result<Vec<_>, _>>()?;
        converged &= comparisons.iter().all(|comparison| comparison.ours.converged);
        texts.push(markdown(table, &comparisons, &rivals));
        rows.extend(comparisons.iter().map(
            |own| json!({ "published": own.row, "ours": own.ours, "verdict": own.verdict(), "remark": own.remark }),
        ));
        rows.extend(rivals.iter().map(|rival| json!({ "published": rival })));
    }
    Ok(Outcome {
        converged,
        json: json!({ "converged": converged, "rows": rows }),
        text: texts.join("\n\n"),
        notes: Vec::new(),
    })
}

impl Comparison {
    fn new(row: Row) -> Result<Self, Failure> {
        let mut recipe = row.recipe()?;
        recipe.problem.options.memory = memory::free_gigabytes();
        let answer = recipe.problem.solve(recipe.mesh, &mut Bar::new())?;
        let mut ours = answer.report(Errors::PAPER_GRID);
        ours.history.clear();
        Ok(Self { row, ours, remark: recipe.remark })
    }

    fn verdict(&self) -> &'static str {
        let (Some(ours), Some(l2), Some(h1)) = (self.ours.errors, self.row.l2, self.row.h1) else { return "" };
        let pairs = [(ours.l2, l2), (ours.h1, h1)].map(|(ours, theirs)| (ours.max(ROUND_OFF), theirs.max(ROUND_OFF)));
        if pairs.iter().any(|(ours, theirs)| ours > theirs) {
            "LOSES"
        } else if pairs.iter().all(|(ours, theirs)| ours == theirs) {
            "level"
        } else {
            "better"
        }
    }

    fn cells(&self) -> Vec<(&'static str, String)> {
        let (Self { row, ours, remark }, errors) = (self, self.ours.errors);
        let pair = |ours: Option<f64>, theirs: Option<f64>| {
            theirs.map_or(String::new(), |theirs| format!("**{}** / {theirs:.2e}", error(ours)))
        };
        let remarks = [self.verdict(), if ours.converged { "" } else { "did not converge" }, remark, &doubt(row)];
        vec![
            ("u", row.solution.into()),
            ("Domain", row.domain.into()),
            ("Method", if row.p.is_some() { row.by.into() } else { String::new() }),
            ("p", plain(row.p)),
            ("D", plain(row.degree)),
            ("h", plain(row.h)),
            (
                "Tetrahedra",
                row.simplices
                    .map_or(format!("**{}**", ours.simplices), |theirs| format!("**{}** / {theirs}", ours.simplices)),
            ),
            ("l2", pair(errors.map(|errors| errors.l2), row.l2)),
            ("h1", pair(errors.map(|errors| errors.h1), row.h1)),
            ("h2", pair(errors.map(|errors| errors.h2), row.h2)),
            ("Seconds", row.seconds.map_or(String::new(), |theirs| format!("**{:.1}** / {theirs:.1}", ours.seconds))),
            ("Ours is", remarks.into_iter().filter(|remark| !remark.is_empty()).collect::<Vec<_>>().join("; ")),
        ]
    }
}

fn plain(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

fn error(value: Option<f64>) -> String {
    plain(value.map(|value| format!("{value:.2e}")))
}

fn doubt(row: &Row) -> String {
    if row.doubt.is_empty() { String::new() } else { format!("the paper prints {}", row.doubt) }
}

fn markdown(table: usize, comparisons: &[Comparison], rivals: &[Row]) -> String {
    let rival = |row: &Row| {
        let figures = [("l2", error(row.l2)), ("h1", error(row.h1)), ("h2", error(row.h2)), ("Remark", doubt(row))];
        [("Rival", row.by.into()), ("u", row.solution.into()), ("D", plain(row.degree)), ("h", plain(row.h))]
            .into_iter()
            .chain(figures)
            .collect()
    };
    let grids = [grid(comparisons.iter().map(Comparison::cells).collect()), grid(rivals.iter().map(rival).collect())];
    format!("### Table {table}: {}\n\n**Ours** / the paper's.{}", TITLES[table - 1], grids.concat())
}

/// A Markdown table of the columns that hold anything, aligned so that it also reads as plain text.
fn grid(rows: Vec<Vec<(&str, String)>>) -> String {
    let Some(first) = rows.first() else { return String::new() };
    let mut lines = vec![String::from("|"); rows.len() + 2];
    for (column, (heading, _)) in
        first.iter().enumerate().filter(|&(column, _)| rows.iter().any(|row| !row[column].1.is_empty()))
    {
        let cells = || [*heading, "---"].into_iter().chain(rows.iter().map(|row| row[column].1.as_str()));
        let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
        lines.iter_mut().zip(cells()).for_each(|(line, cell)| *line += &format!(" {cell:width$} |"));
    }
    format!("\n\n{}", lines.join("\n"))
}
