//! The inner loop of validation for a tree of one type, which needs no stack.
//!
//! A lane's state is one word, to which each node adds: the position is in its low 16 bits, and
//! one less than the number of values due lies above `REFUSED`.

use super::scan::Lane;

/// A position is biased to reach this bit just as the largest node may no longer fit.
const NEAR_END: i64 = 1 << 15;
/// The step of a tag that the loop cannot pass.
const REFUSED: i64 = 1 << 16;
const DUE_SHIFT: u32 = 17;
/// The sign tells that nothing is due.
const STOPPED: i64 = NEAR_END | REFUSED | i64::MIN;
const LARGEST_NODE: u32 = 1 << 10;

pub(super) struct Counting {
    id: usize,
    steps: [i64; 256],
    largest_step: usize,
}

fn position(state: i64) -> usize {
    usize::from(state as u16)
}

impl Counting {
    /// Takes the size of each tag's node, and how many more values are due after it.
    pub(super) fn new(id: usize, nodes: [(u32, i16); 256]) -> Counting {
        let steps = nodes.map(|(size, growth)| match size {
            ..=LARGEST_NODE => (i64::from(growth) << DUE_SHIFT) + i64::from(size),
            _ => REFUSED,
        });
        let largest_step = steps.map(position).into_iter().fold(0, usize::max);
        Counting {
            id,
            steps,
            largest_step,
        }
    }

    /// Advances all the lanes until one stops, and tells which.
    #[inline(never)]
    pub(super) fn run<const N: usize>(&self, mut lanes: [&mut Lane<'_>; N]) -> usize {
        if let Some(idle) = lanes.iter().position(|lane| !lane.next_is(self.id)) {
            return idle;
        }
        let start = |lane: &Lane<'_>| {
            (NEAR_END as usize + self.largest_step).saturating_sub(lane.rest.len())
        };
        let origins = lanes
            .each_ref()
            .map(|lane| lane.rest.as_ptr().wrapping_sub(start(lane)));
        let mut states = lanes
            .each_ref()
            .map(|lane| ((lane.due() as i64 - 1) << DUE_SHIFT) + start(lane) as i64);
        while states.iter().fold(0, |any, state| any | state) & STOPPED == 0 {
            for (state, origin) in states.iter_mut().zip(origins) {
                // SAFETY: a position starts at the lane's first byte and only grows, and some bytes remain until it is near the end.
                let tag = unsafe { *origin.wrapping_add(position(*state)) };
                *state += self.steps[usize::from(tag)];
            }
        }
        for (lane, state) in lanes.iter_mut().zip(states) {
            lane.rest = &lane.rest[position(state) - start(lane)..];
            lane.set_due(self.id, ((state >> DUE_SHIFT) + 1) as usize);
        }
        let stopped = states
            .iter()
            .take_while(|&state| state & STOPPED == 0)
            .count();
        self.pass_last_nodes(lanes[stopped]);
        stopped
    }

    fn pass_last_nodes(&self, lane: &mut Lane<'_>) {
        while (1..=self.largest_step).contains(&lane.rest.len()) && lane.due() > 0 {
            let step = self.steps[usize::from(lane.rest[0])];
            let Some(rest) = lane.rest.get(position(step)..).filter(|_| step != REFUSED) else {
                return;
            };
            lane.rest = rest;
            lane.set_due(self.id, (lane.due() as i64 + (step >> DUE_SHIFT)) as usize);
        }
    }
}
