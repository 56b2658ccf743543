use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::time::{format, parse_end, parse_start};

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_time_that_is_read_can_be_written_and_read_again(
        text in "\\PC{0,30}|[-+]?(0000|9999|[0-9]{1,6})-[01]?[0-9]-[0-3]?[0-9]([T ][0-2][0-9]:[0-5][0-9]:[0-6][0-9](\\.[0-9]{1,12})?(Z|[-+][0-2][0-9]:00)?)?",
    ) {
        if let (Ok(start), Ok(end)) = (parse_start("time", &text), parse_end("time", &text)) {
            prop_assert!([0, 86_399].contains(&(end - start).num_seconds()));
            prop_assert_eq!(parse_start("time", &format(end)), Ok(end));
        }
    }
}
