//! The inner loop of validation. It takes no branch on a tag, so the shape of a tree costs nothing,
//! and it reads several values at once, so that none waits for its own last step.

use super::count::Counting;
use crate::file::description::{Description, Field, ROOT, Scalar};
use crate::file::plan::{Place, Plan, Tag};
use crate::memory::NARROW_TAGS;

/// The most inline fields of a node that the loop passes.
const KIDS: usize = 8;
const TAGS: usize = 256;
/// The nodes that a lane passes between looks at the room on its stack.
const BURST: usize = 64;
/// A check reads a word, which may reach this far past its node.
const SPARE: usize = 3;

/// What to do at a node.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Step {
    /// The rows of the inline fields, last first.
    kids: [u16; KIDS],
    /// So large that it never fits, if the loop cannot pass this node.
    size: u32,
    /// One less than the number of inline fields.
    growth: i16,
    check: Check,
}

/// The bits of `mask`, in the word at `at`, are at most `most`.
#[derive(Clone, Copy, Default)]
struct Check {
    at: u16,
    most: u16,
    mask: u32,
}

const STOP: Step = Step {
    kids: [0; KIDS],
    size: u32::MAX,
    growth: -1,
    check: Check {
        at: 0,
        most: 0,
        mask: 0,
    },
};

/// A step for each type and tag.
pub(super) struct Table {
    steps: Vec<Step>,
    has_checks: bool,
    /// If all nodes but the root have one type, a count of those due can stand for the stack.
    only: Option<Box<Counting>>,
}

/// The state of reading one value.
pub(super) struct Lane<'f> {
    /// The bytes up to the next place that needs care.
    pub(super) rest: &'f [u8],
    /// The rows of the types that are due, up to and including `top`. The lowest is `NOTHING`.
    stack: Vec<u16>,
    top: usize,
    /// The number of rows in the table that this lane is for.
    rows: usize,
}

impl Lane<'_> {
    /// How many values are due.
    pub(super) fn due(&self) -> usize {
        self.top
    }

    pub(super) fn next_is(&self, id: usize) -> bool {
        self.stack[self.top] == row(id)
    }

    /// For a lane in which every value that is due has this type.
    pub(super) fn set_due(&mut self, id: usize, due: usize) {
        self.top = self.top.min(due);
        self.push(id, due - self.top);
    }

    pub(super) fn push(&mut self, id: usize, count: usize) {
        assert!(id + 1 < self.rows);
        self.make_room(count);
        self.stack[self.top + 1..][..count].fill(row(id));
        self.top += count;
    }

    pub(super) fn pop(&mut self) -> Option<usize> {
        let id = self.stack[self.top].checked_sub(1)?;
        self.top -= 1;
        Some(id.into())
    }

    fn make_room(&mut self, count: usize) {
        if self.stack.len() <= self.top + count {
            self.stack.resize(self.top + 2 * count + 1, NOTHING);
        }
    }
}

/// The row of no type, at which every lane stops.
const NOTHING: u16 = 0;

fn row(id: usize) -> u16 {
    id as u16 + 1
}

impl Table {
    pub(super) fn new(description: &Description, plan: &Plan) -> Table {
        let mut steps = vec![STOP; (plan.forms.len() + 1) * TAGS];
        for (id, form) in plan
            .forms
            .iter()
            .enumerate()
            .filter(|(_, form)| form.fixed.is_none())
        {
            for number in 0..form.variants.len().min(NARROW_TAGS.into()) {
                steps[usize::from(row(id)) * TAGS + number] =
                    step(description, plan, id, number).unwrap_or(STOP);
            }
        }
        let has_checks = steps.iter().any(|step| step.check.mask != 0);
        let nodes: Vec<usize> = (ROOT + 1..plan.forms.len())
            .filter(|&id| plan.forms[id].fixed.is_none())
            .collect();
        let only = (nodes.len() == 1 && !has_checks).then(|| {
            let step = |tag: usize| steps[usize::from(row(nodes[0])) * TAGS + tag];
            let steps = std::array::from_fn(step).map(|step| (step.size, step.growth));
            Box::new(Counting::new(nodes[0], steps))
        });
        Table {
            steps,
            has_checks,
            only,
        }
    }

    /// How many lanes suit the processor's registers.
    pub(super) fn lanes(&self) -> usize {
        if self.only.is_some() { 8 } else { 4 }
    }

    /// Advances all the lanes until one stops, and tells which.
    pub(super) fn run<const N: usize>(&self, lanes: [&mut Lane<'_>; N]) -> usize {
        if let Some(only) = &self.only {
            only.run(lanes)
        } else if self.has_checks {
            self.run_with::<N, true>(lanes)
        } else {
            self.run_with::<N, false>(lanes)
        }
    }

    pub(super) fn lane<'f>(&self) -> Lane<'f> {
        Lane {
            rest: &[],
            stack: vec![NOTHING],
            top: 0,
            rows: self.steps.len() / TAGS,
        }
    }

    #[inline(never)]
    fn run_with<const N: usize, const CHECKS: bool>(&self, mut lanes: [&mut Lane<'_>; N]) -> usize {
        for (index, lane) in lanes.iter().enumerate() {
            assert!(lane.rows * TAGS == self.steps.len() && lane.rest.len() < STOP.size as usize);
            if lane.rest.len() <= SPARE {
                return index;
            }
        }
        loop {
            lanes
                .iter_mut()
                .for_each(|lane| lane.make_room((BURST + 1) * KIDS));
            let starts = lanes.each_ref().map(|lane| lane.rest.as_ptr());
            let limits = lanes
                .each_ref()
                .map(|lane| lane.rest.as_ptr_range().end.addr() - SPARE);
            let mut nodes = starts;
            let mut tops = lanes
                .each_mut()
                .map(|lane| lane.stack.as_mut_ptr().wrapping_add(lane.top));
            let stopped = (0..BURST).find_map(|_| {
                // SAFETY: each node starts before its limit, and each stack has room for a whole burst.
                (0..N).find(|&lane| unsafe {
                    !self.pass::<CHECKS>(&mut nodes[lane], limits[lane], &mut tops[lane])
                })
            });
            for (index, lane) in lanes.iter_mut().enumerate() {
                lane.rest = &lane.rest[nodes[index].addr() - starts[index].addr()..];
                lane.top = (tops[index].addr() - lane.stack.as_ptr().addr()) / size_of::<u16>();
            }
            if let Some(lane) = stopped {
                return lane;
            }
        }
    }

    /// Passes one node if the next starts before `limit`, and otherwise changes nothing.
    ///
    /// # Safety
    /// The bytes from `node`, which is before `limit`, to `SPARE` past that can be read. `top` points
    /// into the stack of a lane for this table, with room for `KIDS` rows.
    #[inline(always)]
    unsafe fn pass<const CHECKS: bool>(
        &self,
        node: &mut *const u8,
        limit: usize,
        top: &mut *mut u16,
    ) -> bool {
        // SAFETY: a stack holds only our rows, and nothing is popped from the row `NOTHING`, whose
        // steps never fit. A check starts within its node, which ends before the limit.
        unsafe {
            let step = self
                .steps
                .get_unchecked(usize::from(**top) * TAGS + usize::from(**node));
            if node.addr() as u64 + u64::from(step.size) >= limit as u64 {
                return false;
            }
            let Check { at, most, mask } = step.check;
            if CHECKS && node.add(at.into()).cast::<u32>().read_unaligned() & mask > most.into() {
                return false;
            }
            *node = node.add(step.size as usize);
            top.cast::<[u16; KIDS]>().write(step.kids);
            *top = top.offset(step.growth.into());
        }
        true
    }
}

fn step(description: &Description, plan: &Plan, id: usize, number: usize) -> Option<Step> {
    let variant = &plan.forms[id].variants[number];
    let mut step = Step {
        size: variant.size.try_into().ok()?,
        ..STOP
    };
    let fields = description.types[id].constructors[number]
        .fields
        .iter()
        .zip(&variant.places);
    for (&field, &place) in fields.rev() {
        if let Place::Head(at) = place {
            add_check(description, plan, field, at, &mut step.check)?;
        } else {
            step.growth += 1;
            *step.kids.get_mut(step.growth as usize)? = row(field.type_id()?);
        }
    }
    Some(step)
}

/// `None` if one check is not enough.
fn add_check(
    description: &Description,
    plan: &Plan,
    field: Field,
    at: usize,
    check: &mut Check,
) -> Option<()> {
    let (mask, most) = match field {
        Field::Scalar(Scalar::Char) => (u32::MAX, 0xd7ff),
        Field::Scalar(_) => return Some(()),
        Field::Type(id, _) => {
            let (form, constructors) = (&plan.forms[id], &description.types[id].constructors);
            for (constructor, variant) in constructors.iter().zip(&form.variants) {
                for (&field, place) in constructor.fields.iter().zip(&variant.places) {
                    let Place::Head(at) = place.moved(at) else {
                        return None;
                    };
                    add_check(description, plan, field, at, check)?;
                }
            }
            if form.tag == Tag::None {
                return Some(());
            }
            (u8::MAX.into(), constructors.len() as u16 - 1)
        }
    };
    let at = at.try_into().ok()?;
    (check.mask == 0).then(|| *check = Check { at, most, mask })
}
