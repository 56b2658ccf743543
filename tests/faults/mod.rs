//! Real processes under real faults.

mod crash;
mod full_disk;
mod interleaving;
mod outage;
mod overload;
mod strangers;
mod wrong_results;
