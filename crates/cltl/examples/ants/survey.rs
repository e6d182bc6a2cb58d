//! The questions about a colony, and their answers.

use std::fmt;

use cltl::{Analysis, BoundOf, BoxError, Formula, Question};

use crate::colony::Colony;

/// The paper's formula for a step after which the edge gains more pheromone before it loses any.
const ACC: &str = "!(add -> (!add U rm))";

/// Each question in words, and its formula. Those marked "paper" are as the paper prints them.
const QUESTIONS: [(&str, &str); 14] = [
    ("longest trip of ant 0 (paper)", "G F<= home0"),
    ("longest trip of any ant (paper)", "G(G F<= home0 & G F<= home1 & G F<= home2)"),
    ("time to the first solution", "F<= delivers"),
    ("longest gap between two solutions", "wait(delivers & X F delivers, X delivers)"),
    ("time until all the food is in", "F<= G !delivers"),
    ("longest way out of ant 0, in edges", "between_weak(advances, true, at_food)"),
    ("nodes it visits until it has food", "!advances U<= at_food"),
    ("visits of ant 0 to B (paper)", "at_b U<= G !at_b"),
    ("  sign fixed: time spent at B", "count(at_b)"),
    ("  visits", "rises(at_b)"),
    ("pheromone on A->Food (paper)", "ACC U<= G !ACC"),
    ("  sign fixed: deposits in all", "count(ACC)"),
    ("  X added: reinforcements in all", "count(add & X(!rm U add))"),
    ("  peak amount", "between_weak(add, true, rm)"),
];

/// The question in which a step weighs the length of its edge.
const DISTANCE: (&str, &str) = ("distance walked in all, in cm", "F<= G !delivers");

pub(crate) struct Answer {
    pub(crate) question: &'static str,
    pub(crate) formula: &'static str,
    pub(crate) inf: BoundOf<Colony>,
    pub(crate) sup: BoundOf<Colony>,
}

/// It prints as a table.
pub(crate) struct Survey(pub(crate) Vec<Answer>);

impl Survey {
    pub(crate) fn of(colony: &Colony) -> Result<Self, BoxError> {
        let in_steps = Analysis::new(colony).witnesses(false);
        let mut answers = ask(&in_steps, &QUESTIONS)?;
        answers.extend(ask(&in_steps.weigh(|_, turn| turn.length()), &[DISTANCE])?);
        Ok(Self(answers))
    }
}

/// The least and the most for each question, from one exploration.
fn ask(
    analysis: &Analysis<'_, Colony>,
    asked: &[(&'static str, &'static str)],
) -> Result<Vec<Answer>, BoxError> {
    let formulas = asked.iter().map(|(_, text)| text.replace("ACC", ACC).parse());
    let formulas: Vec<Formula> = formulas.collect::<Result<_, _>>()?;
    let bounds = analysis
        .bounds(formulas.iter().flat_map(|formula| [Question::inf(formula), Question::sup(formula)]))?;
    let answers = asked.iter().zip(bounds.chunks(2)).map(|(&(question, formula), pair)| Answer {
        question,
        formula,
        inf: pair[0].clone(),
        sup: pair[1].clone(),
    });
    Ok(answers.collect())
}

impl fmt::Display for Survey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(first) = self.0.first() {
            writeln!(f, "{} states\n", first.sup.statistics().states())?;
        }
        writeln!(f, "{:36} least  most  formula", "question")?;
        for Answer { question, formula, inf, sup } in &self.0 {
            writeln!(f, "{question:36} {:>5} {:>5}  {formula}", inf.to_string(), sup.to_string())?;
        }
        writeln!(f, "\nACC is {ACC}")
    }
}
