use cltl_promela::{Model, Options};
use cltl_system::System;

use crate::space::first_run;

#[test]
fn a_step_is_told_in_the_terms_of_the_model() {
    let text = "#define FIRST 7
        mtype = { ping }
        chan c = [1] of { mtype, byte }, r = [0] of { byte };
        inline post(v) { c!ping, v }
        proctype Echo(chan from) { byte got; from?got }
        init {
            post(FIRST);
            atomic { run Echo(r); c?_, _ }
            r!3
        }";
    let model = Model::parse_with(text, &Options::new().with_path("models/echo.pml")).unwrap();
    let run = first_run(&model);
    let story: Vec<_> =
        run.iter().map(|(state, action, next)| model.describe_step(state, action, next)).collect();
    assert_eq!(
        story,
        [
            "init[0] echo.pml:4: c!ping, FIRST  c = [{ping, 7}]",
            "init[0] echo.pml:8: run Echo(r); c?_, _  c = [], Echo[1] starts, Echo[1]:from = r, Echo[1]:got = 0",
            "init[0] echo.pml:9: r!3 | Echo[1] echo.pml:5: from?got  Echo[1]:got = 3",
            "Echo[1] echo.pml:5: ends",
            "init[0] echo.pml:10: ends"
        ]
    );
    assert_eq!(model.describe_state(&run[0].2), "init[0] at echo.pml:8  c = [{ping, 7}]");
}
