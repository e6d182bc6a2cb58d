//! `explore`.

use cltl::{Focus, Limits};

use super::setup;
use crate::args::ExploreArgs;
use crate::failure::{Outcome, Status};
use crate::formats::{Format, Reading, Switch, Visitor, for_each_model};
use crate::output::{Destination, Output, json, text};
use crate::{input, paths, supervise};

pub(crate) fn explore(args: &ExploreArgs, out: &mut Output) -> Outcome {
    let limits = &supervise::limits(&args.limits)?;
    let export = args.export.as_deref().map(|path| Destination::new(path, Some(&args.model))).transpose()?;
    let reading = Reading { options: &args.options, switches: &Switch::given(&args.options), limits };
    for_each_model(&args.model, &reading, &mut Explore { args, limits, export, out })
}

struct Explore<'a> {
    args: &'a ExploreArgs,
    limits: &'a Limits,
    export: Option<Destination<'a>>,
    out: &'a mut Output,
}

impl Visitor for Explore<'_> {
    fn visit<F: Format>(&mut self, model: &F) -> Outcome {
        let (args, origin) = (self.args, paths::name(&self.args.model));
        setup::warn_of_model(model, &origin, false);
        let definitions = setup::definitions(model, &args.define)?;
        let names = if self.export.is_some() { exported(args, model)? } else { Vec::new() };
        let used = setup::underlying(names.iter().map(|&name| name.to_owned()), &definitions);
        let focus = Focus::new(used).keeping_states(true);
        setup::warn_of_expressions(model, &focus);
        let analysis = setup::analysis(model, &args.options, self.limits).definitions(definitions);
        let failure = |error| setup::sized_failure(model, &focus, error).within(&origin);
        let statistics = if let Some(export) = &mut self.export {
            let exported = analysis.export(&names).map_err(failure)?;
            export.write(self.out, |file| cltl::hoa::write(exported.automaton(), file))?;
            if export.is_standard_output() {
                return Ok(Status::Answered);
            }
            exported.statistics()
        } else {
            analysis.explore().map_err(failure)?
        };
        if args.json {
            self.out.json(&json::Counts::from(statistics))?;
        } else {
            self.out.line(text::counts(statistics))?;
        }
        Ok(Status::Answered)
    }
}

/// The names that are defined or given, or else the model's own.
fn exported<'a>(args: &'a ExploreArgs, model: &'a impl Format) -> Outcome<Vec<&'a str>> {
    let defined = args.define.iter().map(|argument| Ok(input::split(argument)?.0));
    let mut names = Vec::new();
    for name in defined.chain(args.proposition.iter().map(|name| Outcome::Ok(name.as_str()))) {
        let name = name?;
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() {
        names.extend(model.exported_propositions().iter().map(String::as_str));
    }
    Ok(names)
}
