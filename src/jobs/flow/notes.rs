//! What a user should know about a flow.

use super::{FlowSettings, Law};
use crate::jobs::wording::percent;

/// The share of the mass from which it gets a note when it cannot move.
const NOTABLE: f64 = 0.005;

/// `spacing` is a cell's side, and `highest` the start's highest density.
pub fn on_settings(settings: &FlowSettings, spacing: f64, highest: f64) -> Vec<String> {
    let (&FlowSettings { law, until, rate, pull, most, .. }, usual) = (settings, FlowSettings::default());
    let diffusion = rate
        * match law {
            Law::Heat => 1.0,
            Law::Porous => 2.0 * highest,
            Law::Crowd => 0.0,
        };
    let reach = (2.0 * diffusion * until).sqrt() + pull * until;
    let notes = [
        (
            reach == 0.0,
            if law == Law::Crowd {
                "Nothing moves, because the pull is 0."
            } else {
                "Nothing moves, because the rate and the pull are 0."
            },
        ),
        (
            reach > 0.0 && reach < spacing,
            "The mass moves by less than a cell, so much of what changes is the grid's own error. Take more cells, or a longer time.",
        ),
        (law == Law::Crowd && rate != usual.rate, "The rate has no effect on a crowd."),
        (law != Law::Crowd && most != usual.most, "Only a crowd has a cap, so `most` has no effect."),
    ];
    notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.into()).collect()
}

/// Steps are counted from 1.
pub fn on_unsettled(steps: &[usize]) -> Option<String> {
    let others = match steps.len().checked_sub(1)? {
        0 => String::new(),
        count => format!(", nor did {count} of the later ones"),
    };
    Some(format!(
        "Step {} did not settle{others}. The flow has not come as far as its time says. Take more steps.",
        steps[0]
    ))
}

pub fn on_trapped(under_walls: f64, shut_in: f64) -> impl Iterator<Item = String> {
    let notes = [(under_walls, "lies under walls, and stays there"), (shut_in, "has no way to the door")];
    notes
        .into_iter()
        .filter(|(share, _)| *share >= NOTABLE)
        .map(|(share, fate)| format!("Of the mass, {} {fate}.", percent(share)))
}
