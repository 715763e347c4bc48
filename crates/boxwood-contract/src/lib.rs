//! Interval contractors: HC4, box consistency, shaving, Newton and linear relaxation.
