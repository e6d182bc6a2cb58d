//! `explore`.

use super::{Searchable, analysis};
use crate::args::ExploreArgs;
use crate::failure::{Outcome, Status, Within};
use crate::input::{self, Model, Subject};
use crate::output::{Destination, Output, json, text};
use crate::supervise;

pub(crate) fn explore(args: &ExploreArgs, out: &mut Output) -> Outcome {
    let limits = supervise::limits(&args.limits);
    let mut export =
        args.export.as_deref().map(|path| Destination::new(path, Some(&args.model))).transpose()?;
    input::for_each_model(&args.model, &args.options, &limits, |model| match &model {
        Model::Dve(model) => run(model, &Subject::Dve(model), &[], args, &limits, export.as_mut(), out),
        Model::Hoa(model) => {
            run(model, &Subject::Other, model.propositions(), args, &limits, export.as_mut(), out)
        }
    })
}

/// `own` are the propositions to export if the arguments name none.
fn run<S: Searchable>(
    system: &S,
    subject: &Subject<'_>,
    own: &[String],
    args: &ExploreArgs,
    limits: &cltl::Limits,
    export: Option<&mut Destination<'_>>,
    out: &mut Output,
) -> Outcome {
    let analysis =
        analysis(system, &args.options, limits).definitions(input::definitions(&args.define, subject)?);
    let origin = input::name(&args.model);
    let statistics = if let Some(export) = export {
        let defined = args.define.iter().filter_map(|define| Some(define.split_once('=')?.0.trim()));
        let mut names: Vec<&str> = Vec::new();
        for name in defined.chain(args.proposition.iter().map(String::as_str)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        if names.is_empty() {
            names.extend(own.iter().map(String::as_str));
        }
        let exported = analysis.export(&names).within(origin)?;
        export.write(out, |file| cltl::hoa::write(exported.automaton(), file))?;
        if export.is_standard_output() {
            return Ok(Status::Answered);
        }
        exported.statistics()
    } else {
        analysis.explore().within(origin)?
    };
    if args.json { out.json(&json::Counts::from(statistics)) } else { out.line(text::counts(statistics)) }?;
    Ok(Status::Answered)
}
