//! The inner loop of validation. It takes no branch on a tag, so the shape of a tree costs nothing,
//! and it reads several values at once, so that none waits for its own last step.

use crate::file::description::{Description, Field, Scalar};
use crate::file::plan::{Place, Plan, Tag};
use crate::memory::NARROW_TAGS;

/// The most inline fields of a node that the loop passes.
pub(super) const KIDS: usize = 8;
const TAGS: usize = 256;

/// What to do at a node.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Step {
    /// The types of the inline fields, last first.
    kids: [u16; KIDS],
    /// So large that it never fits, if the loop cannot pass this node.
    size: u32,
    count: u16,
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
    count: 0,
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
}

/// The state of reading one value.
#[derive(Default)]
pub(super) struct Lane<'f> {
    /// The bytes up to the next place that needs care. There are fewer than `u32::MAX`.
    pub(super) rest: &'f [u8],
    /// The types that are due, up to and including `top`, with room above. The lowest is no type.
    pub(super) stack: Vec<u16>,
    pub(super) top: usize,
}

impl Table {
    pub(super) fn new(description: &Description, plan: &Plan) -> Table {
        let mut steps = vec![STOP; plan.forms.len() * TAGS];
        for (id, form) in plan
            .forms
            .iter()
            .enumerate()
            .filter(|(_, form)| form.fixed.is_none())
        {
            for number in 0..form.variants.len().min(NARROW_TAGS.into()) {
                steps[id * TAGS + number] = step(description, plan, id, number).unwrap_or(STOP);
            }
        }
        let has_checks = steps.iter().any(|step| step.check.mask != 0);
        Table { steps, has_checks }
    }

    /// Advances all the lanes until one stops, and tells which.
    pub(super) fn run<const N: usize>(&self, lanes: [&mut Lane<'_>; N]) -> usize {
        if self.has_checks {
            self.run_with::<N, true>(lanes)
        } else {
            self.run_with::<N, false>(lanes)
        }
    }

    #[inline(never)]
    fn run_with<const N: usize, const CHECKS: bool>(&self, mut lanes: [&mut Lane<'_>; N]) -> usize {
        let mut rests = lanes.each_ref().map(|lane| lane.rest);
        let mut tops = lanes.each_ref().map(|lane| lane.top);
        let stacks = lanes.each_mut().map(|lane| lane.stack.as_mut_slice());
        let steps = self.steps.as_slice();
        let stopped = 'run: loop {
            for lane in 0..N {
                if pass::<CHECKS>(steps, &mut rests[lane], stacks[lane], &mut tops[lane]).is_none()
                {
                    break 'run lane;
                }
            }
        };
        for (index, lane) in lanes.into_iter().enumerate() {
            (lane.rest, lane.top) = (rests[index], tops[index]);
        }
        stopped
    }
}

/// Passes one node, or changes nothing.
#[inline(always)]
fn pass<const CHECKS: bool>(
    steps: &[Step],
    rest: &mut &[u8],
    stack: &mut [u16],
    top: &mut usize,
) -> Option<()> {
    let due: &mut [u16; KIDS] = stack.get_mut(*top..)?.first_chunk_mut()?;
    let step = steps.get(usize::from(due[0]) * TAGS + usize::from(*rest.first()?))?;
    if CHECKS {
        let word = u32::from_le_bytes(*rest.get(step.check.at.into()..)?.first_chunk()?);
        if word & step.check.mask > step.check.most.into() {
            return None;
        }
    }
    *rest = rest.get(step.size as usize..)?;
    *due = step.kids;
    *top = *top + usize::from(step.count) - 1;
    Some(())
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
            *step.kids.get_mut(usize::from(step.count))? = field.type_id()? as u16;
            step.count += 1;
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
